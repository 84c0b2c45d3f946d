import { Appliance, type Surroundings } from '../asm/appliance.js';
import type { Account } from '../asm/login.js';
import { type Profile, parseProfile } from '../asm/profile.js';
import { DEFAULT_KEY } from '../asm/resources/appliance.js';
import { inEntryWords } from './appliances.js';
import type { Settings } from './definitions.js';
import { parseJson, readPemFile, readTextFile } from './files.js';
import { applianceOrigin, SettingsError } from './read.js';

function readProfile(path: string, origin: string, key: string): Profile {
  return readTextFile('ASM_PROFILE', path, (text) => {
    const profile = parseProfile(parseJson(text));
    // Appliances of a list may differ only in their ports, as tunnels do.
    const part = key === DEFAULT_KEY ? 'hostname' : 'host';
    if (new URL(profile.appliance)[part] === new URL(origin)[part]) return profile;
    throw new Error(
      `it was proven on ${profile.appliance}, not on ${origin}. Run \`asm-gateway doctor\` again`,
    );
  });
}

function readFiles({ asmCaFile, asmProfile }: Settings, origin: string, key = DEFAULT_KEY) {
  try {
    return {
      ca: asmCaFile && readPemFile('ASM_CA_FILE', asmCaFile),
      profile: asmProfile ? readProfile(asmProfile, origin, key) : undefined,
    };
  } catch (error) {
    if (key === DEFAULT_KEY || !(error instanceof SettingsError)) throw error;
    throw new SettingsError(`Appliance ${key}: ${inEntryWords(error.message)}`);
  }
}

export function openAppliance(
  settings: Settings,
  surroundings: Surroundings = { observer: {} },
): Appliance {
  const origin = applianceOrigin(settings);
  const { ca, profile } = readFiles(settings, origin, surroundings.key);
  return new Appliance({
    origin,
    ...surroundings,
    proxy: settings.asmProxy,
    login: settings.asmLogin,
    format: settings.asmFormat,
    timeoutMs: settings.asmTimeoutMs,
    retries: settings.asmRetries,
    maxConcurrency: settings.asmMaxConcurrency,
    maxQueue: settings.asmMaxQueue,
    maxBodyBytes: settings.asmMaxBodyBytes,
    tls: {
      ca,
      fingerprint: settings.asmTlsFingerprint,
      legacy: settings.asmTlsLegacy,
    },
    cache: { ttlMs: settings.cacheTtlMs, maxBytes: settings.cacheMaxBytes },
    profile,
  });
}

export function serviceAccount({
  asmUsername,
  asmPassword,
  asmDomain,
}: Settings): Account | undefined {
  if (!asmUsername || !asmPassword) return undefined;
  return { username: asmUsername, password: asmPassword, domain: asmDomain, owner: 'service' };
}

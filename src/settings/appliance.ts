import { Appliance, type Surroundings } from '../asm/appliance.js';
import type { Account } from '../asm/login.js';
import { type Profile, parseProfile } from '../asm/profile.js';
import type { Settings } from './definitions.js';
import { parseJson, readPemFile, readTextFile } from './files.js';
import { applianceOrigin } from './read.js';

function readProfile(path: string, origin: string): Profile {
  return readTextFile('ASM_PROFILE', path, (text) => {
    const profile = parseProfile(parseJson(text));
    if (new URL(profile.appliance).hostname === new URL(origin).hostname) return profile;
    throw new Error(
      `it was proven on ${profile.appliance}, not on ${origin}. Run \`asm-gateway doctor\` again`,
    );
  });
}

export function openAppliance(
  settings: Settings,
  surroundings: Surroundings = { observer: {} },
): Appliance {
  const origin = applianceOrigin(settings);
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
      ca: settings.asmCaFile && readPemFile('ASM_CA_FILE', settings.asmCaFile),
      fingerprint: settings.asmTlsFingerprint,
      legacy: settings.asmTlsLegacy,
    },
    cache: { ttlMs: settings.cacheTtlMs, maxBytes: settings.cacheMaxBytes },
    profile: settings.asmProfile ? readProfile(settings.asmProfile, origin) : undefined,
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

import { BlockList, isIP } from 'node:net';
import { inspect } from 'node:util';
import { limitExceeded, toError } from '../base/errors.js';
import { nearestName } from '../base/nearest.js';
import type { Definition } from './define.js';
import { DEFINITIONS, type LimitName, type SettingName, type Settings } from './definitions.js';
import { SettingsError } from './error.js';
import { readSecretFile } from './files.js';
import { historyClashes, withHistoryDefaults } from './history.js';
import { SECRET_FILES, type SecretFiles } from './secret-files.js';

export { SettingsError };

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export function isLoopback(host: string): boolean {
  if (host === '127.0.0.1' || host.toLowerCase() === 'localhost') return true;
  const address = host.replace(/^\[|]$/g, '');
  const family = isIP(address);
  return family !== 0 && LOOPBACK.check(address, family === 6 ? 'ipv6' : 'ipv4');
}

/** Whether nobody on the way can change what is read from it. */
export function isSafeUrl(text: string): boolean {
  if (!URL.canParse(text)) return false;
  const { protocol, hostname } = new URL(text);
  return protocol === 'https:' || (protocol === 'http:' && isLoopback(hostname));
}

export const definitions = Object.entries<Definition>(DEFINITIONS) as [SettingName, Definition][];

const shown = (value: unknown) =>
  typeof value === 'string' ? JSON.stringify(value) : inspect(value, { breakLength: Infinity });

/** Settings as they were given, before any is checked or any secret's file is read. */
export type GivenSettings = Partial<Record<SettingName | keyof SecretFiles, unknown>>;

const OPTIONS = [
  ...Object.keys(DEFINITIONS),
  ...[...SECRET_FILES.values()].map(({ option }) => option),
];

/** A secret's value, given itself or by its file. */
export function secretFrom(
  { env, fromFile }: Pick<Definition, 'env' | 'fromFile'>,
  value: unknown,
  path: unknown,
): unknown {
  if (path === undefined || path === '') return value;
  if (value !== undefined && value !== '')
    throw new SettingsError(`Set ${env} or ${env}_FILE, not both.`);
  if (typeof path !== 'string') throw new SettingsError(`${env}_FILE must be a path.`);
  try {
    return readSecretFile(path, '.', fromFile);
  } catch (error) {
    throw new SettingsError(`${env}_FILE ${toError(error).message}.`);
  }
}

function readSetting(name: SettingName, definition: Definition, given: GivenSettings): unknown {
  const { env, schema, secret, holdsSecrets = secret } = definition;
  const file = SECRET_FILES.get(name);
  const path = file && given[file.option];
  const value = secretFrom(definition, given[name], path);
  // Spaces can be a password. As a host they would be no address, which means every address.
  const isBlank = typeof value === 'string' && (secret ? value : value.trim()) === '';
  const { data, error } = schema.safeParse(isBlank ? undefined : value);
  if (!error) return data;
  const subject = file && path ? `What ${file.env} holds` : env;
  const actual = holdsSecrets ? '' : `, but is ${shown(value)}`;
  throw new SettingsError(`${subject} ${error.issues[0]?.message}${actual}.`);
}

/**
 * Checks all settings, and reports every fault at once. An empty text counts as not set. Each call
 * reads the secrets' files anew.
 */
export function readSettings(given: GivenSettings): Settings {
  const faults = Object.keys(given).flatMap((name) => {
    if (OPTIONS.includes(name)) return [];
    const meant = nearestName(name, OPTIONS);
    return `There is no setting ${name}.${meant ? ` Did you mean ${meant}?` : ''}`;
  });
  const values = definitions.map(([name, definition]) => {
    try {
      return [name, readSetting(name, definition, given)];
    } catch (error) {
      if (!(error instanceof SettingsError)) throw error;
      faults.push(error.message);
      return [name, undefined];
    }
  });
  const settings = withHistoryDefaults(Object.fromEntries(values), given);
  if (faults.length === 0) faults.push(...clashes(settings));
  if (faults.length > 0) throw new SettingsError(faults.join('\n'));
  return settings;
}

export const hasTokens = (settings: Settings) =>
  settings.readTokens.length + settings.writeTokens.length > 0;

function* oidcClashes({ oidcIssuer, oidcAudience, oidcWriteScope }: Settings, lacksLogin: boolean) {
  if (!oidcIssuer !== !oidcAudience || (oidcWriteScope && !oidcIssuer))
    yield 'OIDC needs both GATEWAY_OIDC_ISSUER and GATEWAY_OIDC_AUDIENCE.';
  if (!oidcIssuer) return;
  if (!isSafeUrl(oidcIssuer))
    yield 'GATEWAY_OIDC_ISSUER must be an https URL, just as the tokens name it.';
  if (lacksLogin)
    yield "GATEWAY_OIDC_ISSUER's tokens act through the service account. Set ASM_USERNAME and ASM_PASSWORD.";
}

export function* applianceClashes(settings: Settings): Generator<string> {
  if (!settings.asmUsername !== !settings.asmPassword)
    yield 'Set both ASM_USERNAME and ASM_PASSWORD, or neither.';
  if (settings.asmCaFile && settings.asmTlsFingerprint)
    yield 'Set ASM_CA_FILE or ASM_TLS_FINGERPRINT, not both: a fingerprint replaces all other checks.';
}

function* clashes(settings: Settings): Generator<string> {
  // Otherwise the appliances are those of the config, which checks their logins when it is read.
  const hasDefault = !!settings.asmUrl || !settings.config;
  const lacksLogin = hasDefault && !settings.asmUsername;
  yield* oidcClashes(settings, lacksLogin);
  if (hasDefault) yield* applianceClashes(settings);
  if (hasTokens(settings) && lacksLogin && !settings.asmPassword) {
    yield 'GATEWAY_READ_TOKENS and GATEWAY_WRITE_TOKENS act through the service account. Set ASM_USERNAME and ASM_PASSWORD.';
  }
  if (settings.readTokens.some((token) => settings.writeTokens.includes(token))) {
    yield 'A token is in both GATEWAY_READ_TOKENS and GATEWAY_WRITE_TOKENS. A write token reads too, so list it once.';
  }
  if (settings.historyUrl) yield* historyClashes(settings, lacksLogin);
  else if (settings.mirrorIntervalMs > 0 && lacksLogin)
    yield 'The mirror holds what the service account reads. Set ASM_USERNAME and ASM_PASSWORD, or leave GATEWAY_MIRROR_INTERVAL_MS out.';
  if (settings.mirrorPreload.length > 0 && settings.mirrorIntervalMs === 0 && !settings.historyUrl)
    yield 'GATEWAY_MIRROR_PRELOAD needs the mirror, which is off. Set GATEWAY_MIRROR_INTERVAL_MS too.';
  if (settings.mirrorIntervalMs >= settings.mirrorMaxAgeMs)
    yield 'GATEWAY_MIRROR_INTERVAL_MS must be less than GATEWAY_MIRROR_MAX_AGE_MS, or lists would be too old before they were refreshed.';
  if (!settings.tlsCertFile !== !settings.tlsKeyFile)
    yield 'Set both GATEWAY_TLS_CERT_FILE and GATEWAY_TLS_KEY_FILE, or neither.';
}

/** The appliance's origin, from any of the ways in which people write its address. */
export function applianceOrigin({ asmUrl, asmAllowHttp }: Settings): string {
  if (!asmUrl) {
    throw new SettingsError(
      'ASM_URL is not set. Name your appliance, as in ASM_URL=asm.example.com, or try `asm-gateway demo`.',
    );
  }
  if (asmUrl.includes('@'))
    throw new SettingsError('ASM_URL must not hold a login. Use ASM_USERNAME and ASM_PASSWORD.');
  const text = asmUrl.includes('://')
    ? asmUrl
    : `https://${isIP(asmUrl) === 6 ? `[${asmUrl}]` : asmUrl}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new SettingsError(
      `ASM_URL must be a host or an https URL, but is ${JSON.stringify(asmUrl)}.`,
    );
  }
  if (!/^(\/api\/v1)?\/*$/i.test(url.pathname) || url.search || url.hash) {
    throw new SettingsError(
      `ASM_URL has the path ${url.pathname}${url.search || url.hash ? ' and more' : ''}, but ASM's API is at /Api/V1. Use ${url.origin}.`,
    );
  }
  if (url.protocol === 'http:' && !isLoopback(url.hostname) && !asmAllowHttp) {
    throw new SettingsError(
      'ASM_URL is plain HTTP, which would send passwords in clear. Use https, or set ASM_ALLOW_HTTP=true.',
    );
  }
  return url.origin;
}

export const overLimit = (
  settings: Settings,
  name: LimitName,
  problem: string,
  retryAfterSeconds?: number,
) => limitExceeded(DEFINITIONS[name].env, settings[name], problem, retryAfterSeconds);

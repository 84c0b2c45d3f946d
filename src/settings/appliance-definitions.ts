import { z } from 'zod';
import { isProxyUrl } from '../asm/http/tunnel.js';
import {
  type Definition,
  define,
  file,
  integer,
  oneOf,
  secret,
  shared,
  text,
  toggle,
} from './define.js';

/** How to reach and log in to the appliance. */
export const APPLIANCE_DEFINITIONS = {
  asmUrl: define('ASM_URL', text.optional(), "The appliance's host name or URL"),
  asmPreviousUrl: define(
    'ASM_PREVIOUS_URL',
    text.optional(),
    "The appliance's former address, used only to find its history",
  ),
  asmUsername: define('ASM_USERNAME', text.optional(), 'The service account'),
  asmPassword: secret('ASM_PASSWORD', z.string().optional(), "The service account's password"),
  asmDomain: define('ASM_DOMAIN', text.default('ASMLOCAL'), 'The default login domain'),
  asmLogin: define(
    'ASM_LOGIN',
    oneOf('auto', 'signed', 'bearer'),
    'How to log in: signed, bearer, or auto to find out',
  ),
  asmFormat: define('ASM_FORMAT', oneOf('json', 'xml'), 'What to ask ASM for: json or xml'),
  asmProfile: file('ASM_PROFILE', 'The profile that doctor wrote'),
  asmAllowHttp: define('ASM_ALLOW_HTTP', toggle, 'Allow plain HTTP to a remote appliance'),
  asmCaFile: file('ASM_CA_FILE', "The CA of ASM's certificate, as PEM"),
  asmTlsFingerprint: define(
    'ASM_TLS_FINGERPRINT',
    text
      .regex(/^([\da-f]{2}:?){32}$/i, {
        error: 'must be a SHA-256 fingerprint of 64 hex digits, as `asm-gateway doctor` prints it',
      })
      .optional(),
    'Trust only the certificate with this SHA-256 fingerprint',
  ),
  asmTlsLegacy: define('ASM_TLS_LEGACY', toggle, 'Allow TLS 1.0 and old ciphers'),
  asmProxy: secret(
    'ASM_PROXY',
    text
      .refine(isProxyUrl, {
        error: 'must be the URL of a proxy, as in http://user:password@proxy.example.com:3128',
      })
      .optional(),
    'An HTTP proxy for calls to ASM',
  ),
  asmTimeoutMs: shared('ASM_TIMEOUT_MS', integer(30_000), 'Timeout of one ASM call'),
  asmRetries: shared(
    'ASM_RETRIES',
    integer(2, 0, 10),
    'Retries of a read after a temporary failure',
  ),
  asmMaxConcurrency: shared(
    'ASM_MAX_CONCURRENCY',
    integer(8, 1, 1000),
    'Concurrent ASM calls; with Redis, for all replicas together',
  ),
  asmMaxQueue: shared('ASM_MAX_QUEUE', integer(2000), 'ASM calls that one caller may have waiting'),
  asmMaxBodyBytes: shared(
    'ASM_MAX_BODY_BYTES',
    integer(128 << 20, 1, 500 << 20),
    'Size of one ASM reply',
  ),
  asmPollIntervalMs: shared(
    'ASM_POLL_INTERVAL_MS',
    integer(5000),
    'How often subscriptions poll ASM',
  ),
};

export type ApplianceSettingName = keyof typeof APPLIANCE_DEFINITIONS;
export type ApplianceValues = {
  [Name in ApplianceSettingName]: z.output<(typeof APPLIANCE_DEFINITIONS)[Name]['schema']>;
};

/** Each `ASM_` setting, with the name that it has in an entry of `appliances`. */
export const ENTRY_SETTINGS = Object.entries<Definition>(APPLIANCE_DEFINITIONS).map(
  ([name, definition]) => ({
    ...definition,
    name: name as ApplianceSettingName,
    option: name.replace(/^asm(.)/, (_, first: string) => first.toLowerCase()),
  }),
);

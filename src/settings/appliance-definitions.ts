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
  asmUrl: define(
    'ASM_URL',
    text.optional(),
    'The appliance: a host or URL, with or without /Api/V1',
  ),
  asmPreviousUrl: define(
    'ASM_PREVIOUS_URL',
    text.optional(),
    'The address that it had before, to keep its history. It is never called',
  ),
  asmUsername: define('ASM_USERNAME', text.optional(), 'The service account'),
  asmPassword: secret('ASM_PASSWORD', z.string().optional(), 'Its password'),
  asmDomain: define(
    'ASM_DOMAIN',
    text.default('ASMLOCAL'),
    'Its domain, and that of callers who name none',
  ),
  asmLogin: define(
    'ASM_LOGIN',
    oneOf('auto', 'signed', 'bearer'),
    'How to log in: signed (ASM, PowerFlex Manager 3), bearer (4 and later), or auto to find out',
  ),
  asmFormat: define('ASM_FORMAT', oneOf('json', 'xml'), 'What to ask ASM for: json or xml'),
  asmProfile: file('ASM_PROFILE', 'The file that doctor wrote'),
  asmAllowHttp: define(
    'ASM_ALLOW_HTTP',
    toggle,
    'Allow plain HTTP to an appliance that is not on loopback',
  ),
  asmCaFile: file('ASM_CA_FILE', "A PEM file with the issuer of ASM's certificate"),
  asmTlsFingerprint: define(
    'ASM_TLS_FINGERPRINT',
    text
      .regex(/^([\da-f]{2}:?){32}$/i, {
        error: 'must be a SHA-256 fingerprint of 64 hex digits, as `asm-gateway doctor` prints it',
      })
      .optional(),
    "The SHA-256 fingerprint of ASM's certificate, trusted in place of the usual checks",
  ),
  asmTlsLegacy: define('ASM_TLS_LEGACY', toggle, 'Allow TLS 1.0 and old ciphers, to ASM only'),
  asmProxy: secret(
    'ASM_PROXY',
    text
      .refine(isProxyUrl, {
        error: 'must be the URL of a proxy, as in http://user:password@proxy.example.com:3128',
      })
      .optional(),
    'An HTTP proxy through which to reach the appliance',
  ),
  asmTimeoutMs: shared('ASM_TIMEOUT_MS', integer(30_000), 'Time for one ASM call'),
  asmRetries: shared(
    'ASM_RETRIES',
    integer(2, 0, 10),
    'Repeats of a read that failed in a way that may pass',
  ),
  asmMaxConcurrency: shared(
    'ASM_MAX_CONCURRENCY',
    integer(8, 1, 1000),
    'ASM calls in flight, for the process or, with Redis, for all replicas',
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
    'Pause between the polls behind a subscription',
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

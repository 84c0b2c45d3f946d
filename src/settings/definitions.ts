import { z } from 'zod';

export interface Definition<Value = unknown> {
  env: string;
  description: string;
  /** Takes the value itself, or its text from the environment. */
  schema: z.ZodType<Value>;
  /** It has no flag, and is never shown. */
  secret?: boolean;
}

const MAX_TIMER_MS = 2 ** 31 - 1;
const fromText = (convert: (text: string) => unknown) => (value: unknown) =>
  typeof value === 'string' ? convert(value.trim()) : value;

function whole(fallback: number, least = 1, most = MAX_TIMER_MS) {
  const error = `must be a whole number from ${least} to ${most}`;
  const toNumber = fromText((text) => (/^\d+$/.test(text) ? Number(text) : text));
  return z
    .preprocess(toNumber, z.int({ error }).min(least, { error }).max(most, { error }))
    .default(fallback);
}

const oneOf = <const Value extends string>(fallback: Value, ...others: Value[]) =>
  z
    .preprocess(
      fromText((text) => text.toLowerCase()),
      z.enum([fallback, ...others], {
        error: `must be one of ${[fallback, ...others].join(', ')}`,
      }),
    )
    .default(fallback);

const TRUTH: Record<string, boolean> = {
  true: true,
  1: true,
  yes: true,
  false: false,
  0: false,
  no: false,
};
const toggle = z
  .preprocess(
    fromText((text) => TRUTH[text.toLowerCase()] ?? text),
    z.boolean({ error: 'must be true or false' }),
  )
  .default(false);

const listOf = (item: z.ZodType<string>) =>
  z
    .preprocess(
      fromText((text) =>
        text
          .split(',')
          .map((part) => part.trim())
          .filter(Boolean),
      ),
      z.array(item),
    )
    .default([]);

const text = z.string().trim();
const MIN_TOKEN_LENGTH = 16;
const MIN_SECRET_LENGTH = 32;
const HOW_TO_MAKE = 'make one with `openssl rand -hex 32`';

const tokens = listOf(
  z
    .string()
    .min(MIN_TOKEN_LENGTH, {
      error: `has a token of under ${MIN_TOKEN_LENGTH} characters; ${HOW_TO_MAKE}`,
    })
    .regex(/^[\x21-\x7e]*$/, {
      error: 'has a token with a space or a character outside ASCII; separate tokens with commas',
    }),
);

const origin = z
  .string()
  .regex(/^https?:\/\/[^\s/*?#@]+\/?$/i, {
    error: 'must list exact origins, such as https://app.example.com',
  })
  .refine(URL.canParse, { error: 'has an origin that is not a URL' })
  .transform((value) => new URL(value).origin);

const define = <Value>(
  env: string,
  schema: z.ZodType<Value>,
  description: string,
): Definition<Value> => ({ env, schema, description });
const secret = <Value>(...args: Parameters<typeof define<Value>>) => ({
  ...define(...args),
  secret: true,
});

/** Every setting, under the name that `createGateway` takes. Its flag is that name in kebab case. */
export const DEFINITIONS = {
  asmUrl: define(
    'ASM_URL',
    text.optional(),
    'The appliance: a host or URL, with or without /Api/V1',
  ),
  asmUsername: define('ASM_USERNAME', text.optional(), 'The service account'),
  asmPassword: secret('ASM_PASSWORD', z.string().optional(), 'Its password'),
  asmDomain: define(
    'ASM_DOMAIN',
    text.default('ASMLOCAL'),
    'Its domain, and that of callers who name none',
  ),
  asmFormat: define('ASM_FORMAT', oneOf('json', 'xml'), 'What to ask ASM for: json or xml'),
  asmProfile: define('ASM_PROFILE', text.optional(), 'The file that doctor wrote'),
  asmAllowHttp: define(
    'ASM_ALLOW_HTTP',
    toggle,
    'Allow plain HTTP to an appliance that is not on loopback',
  ),
  asmCaFile: define(
    'ASM_CA_FILE',
    text.optional(),
    "A PEM file with the issuer of ASM's certificate",
  ),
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
  asmTimeoutMs: define('ASM_TIMEOUT_MS', whole(30_000), 'Time for one ASM call'),
  asmRetries: define(
    'ASM_RETRIES',
    whole(2, 0, 10),
    'Repeats of a read that failed in a way that may pass',
  ),
  asmMaxConcurrency: define(
    'ASM_MAX_CONCURRENCY',
    whole(8, 1, 1000),
    'ASM calls in flight, for the whole process',
  ),
  asmMaxQueue: define('ASM_MAX_QUEUE', whole(2000), 'ASM calls that one caller may have waiting'),
  asmMaxBodyBytes: define(
    'ASM_MAX_BODY_BYTES',
    whole(128 << 20, 1, 500 << 20),
    'Size of one ASM reply',
  ),
  asmPollIntervalMs: define(
    'ASM_POLL_INTERVAL_MS',
    whole(5000),
    'Pause between the polls behind a subscription',
  ),

  host: define('GATEWAY_HOST', text.default('127.0.0.1'), 'The address to listen on'),
  port: define('GATEWAY_PORT', whole(4000, 0, 65_535), 'The port to listen on; 0 takes a free one'),
  tlsCertFile: define(
    'GATEWAY_TLS_CERT_FILE',
    text.optional(),
    'A PEM certificate with which to serve HTTPS',
  ),
  tlsKeyFile: define('GATEWAY_TLS_KEY_FILE', text.optional(), 'Its PEM key'),
  readTokens: secret(
    'GATEWAY_READ_TOKENS',
    tokens,
    'Bearer tokens that read through the service account',
  ),
  writeTokens: secret(
    'GATEWAY_WRITE_TOKENS',
    tokens,
    'Bearer tokens that read and write through it',
  ),
  sessionSecret: secret(
    'GATEWAY_SESSION_SECRET',
    z
      .string()
      .min(MIN_SECRET_LENGTH, {
        error: `must have at least ${MIN_SECRET_LENGTH} characters; ${HOW_TO_MAKE}`,
      })
      .optional(),
    'Seals login tokens, so that they work on every replica and after a restart',
  ),
  sessionTtlSeconds: define(
    'GATEWAY_SESSION_TTL_SECONDS',
    whole(3600, 1, 7 * 86_400),
    'Life of a login token',
  ),
  allowedHosts: define(
    'GATEWAY_ALLOWED_HOSTS',
    listOf(z.string().toLowerCase()),
    'Host names to answer to, besides loopback',
  ),
  corsOrigins: define(
    'GATEWAY_CORS_ORIGINS',
    listOf(origin),
    'Origins whose pages may call the gateway',
  ),
  persistedOperations: define(
    'GATEWAY_PERSISTED_OPERATIONS',
    text.optional(),
    'A JSON file of the only operations to run',
  ),
  cacheTtlMs: define(
    'GATEWAY_CACHE_TTL_MS',
    whole(0, 0),
    "How long to keep ASM's replies, for each ASM user; 0 keeps none",
  ),
  cacheMaxBytes: define(
    'GATEWAY_CACHE_MAX_BYTES',
    whole(64 << 20),
    'Size of that cache, in bytes as ASM sent them',
  ),
  compile: define(
    'GATEWAY_COMPILE',
    oneOf('repeated', 'always', 'never'),
    'Which queries to compile with graphql-jit: repeated, always or never',
  ),
  logLevel: define(
    'GATEWAY_LOG_LEVEL',
    oneOf('info', 'debug', 'warn', 'error', 'silent'),
    'debug, info, warn, error or silent',
  ),
  drainMs: define('GATEWAY_DRAIN_MS', whole(25_000, 0), 'Time for running requests after SIGTERM'),

  maxRequestBytes: define('GATEWAY_MAX_REQUEST_BYTES', whole(1 << 20), 'Size of a request body'),
  maxTokens: define('GATEWAY_MAX_TOKENS', whole(10_000), 'Tokens in a GraphQL document'),
  maxDepth: define('GATEWAY_MAX_DEPTH', whole(15), 'Depth of fields'),
  maxAliases: define('GATEWAY_MAX_ALIASES', whole(100), 'Aliased or repeated fields'),
  maxFilterDepth: define('GATEWAY_MAX_FILTER_DEPTH', whole(12), 'Nesting of a filter'),
  maxFilterConditions: define(
    'GATEWAY_MAX_FILTER_CONDITIONS',
    whole(2000),
    'Objects in the filters of a request',
  ),
  maxCost: define(
    'GATEWAY_MAX_COST',
    whole(1_000_000),
    'Values in an answer, estimated from page sizes and then counted',
  ),
  maxAsmCalls: define(
    'GATEWAY_MAX_ASM_CALLS',
    whole(1500),
    'ASM calls for a request, an event or a batch of an export',
  ),
  deadlineMs: define(
    'GATEWAY_DEADLINE_MS',
    whole(120_000),
    'Time for a request, or for a batch of an export',
  ),
  maxRequestsPerMinute: define(
    'GATEWAY_MAX_REQUESTS_PER_MINUTE',
    whole(12_000),
    'Requests from one caller',
  ),
  maxStreams: define(
    'GATEWAY_MAX_STREAMS',
    whole(250),
    'Open subscriptions and exports of one caller',
  ),
  maxFailedLogins: define(
    'GATEWAY_MAX_FAILED_LOGINS',
    whole(5),
    'Failed logins a minute for one user from one address; ten times that for the address',
  ),
};

type Definitions = typeof DEFINITIONS;
export type SettingName = keyof Definitions;
export type Settings = { [Name in SettingName]: z.output<Definitions[Name]['schema']> };
export type LimitName = {
  [Name in SettingName]: Settings[Name] extends number ? Name : never;
}[SettingName];

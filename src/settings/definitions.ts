import { z } from 'zod';
import { isRow } from '../asm/wire/value.js';
import { APPLIANCE_DEFINITIONS } from './appliance-definitions.js';
import type { ConfigFile } from './config/form.js';
import type { ListedAppliance } from './config.js';
import { define, integer, listOf, oneOf, secret, text } from './define.js';
import { historyUrl } from './history-url.js';
import { preloadNames } from './mirror.js';
import { redisUrl } from './redis.js';
import { HOW_TO_MAKE, MIN_TOKEN_LENGTH, TOKEN_CHARACTERS, tokensIn } from './token.js';

const MIN_SECRET_LENGTH = 32;

const tokens = listOf(
  z
    .string()
    .min(MIN_TOKEN_LENGTH, {
      error: `has a token of under ${MIN_TOKEN_LENGTH} characters; ${HOW_TO_MAKE}`,
    })
    .regex(TOKEN_CHARACTERS, {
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

const subnet = z.union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()], {
  error: 'must list addresses or subnets, such as 127.0.0.1 or 10.0.0.0/8',
});

const NOT_A_PATH = { error: 'must be the path of a YAML or JSON file' };
/** The object is checked when the config is read. */
const pathOrConfig = z.union(
  [text.regex(/^(?!\{|\w+: ).*$/, NOT_A_PATH), z.custom<ConfigFile>(isRow)],
  NOT_A_PATH,
);

/** Every setting, under the name that `createGateway` takes. Its flag is that name in kebab case. */
export const DEFINITIONS = {
  ...APPLIANCE_DEFINITIONS,

  host: define('GATEWAY_HOST', text.default('127.0.0.1'), 'The address to listen on'),
  port: define(
    'GATEWAY_PORT',
    integer(4000, 0, 65_535),
    'The port to listen on; 0 takes a free one',
  ),
  tlsCertFile: define(
    'GATEWAY_TLS_CERT_FILE',
    text.optional(),
    'A PEM certificate for serving HTTPS',
  ),
  tlsKeyFile: define('GATEWAY_TLS_KEY_FILE', text.optional(), "The certificate's PEM key"),
  config: {
    ...define(
      'GATEWAY_CONFIG',
      pathOrConfig.optional(),
      'A YAML file of appliances, roles, named tokens and webhooks',
    ),
    holdsSecrets: true,
  },
  readTokens: secret('GATEWAY_READ_TOKENS', tokens, 'Bearer tokens that may read', tokensIn),
  writeTokens: secret(
    'GATEWAY_WRITE_TOKENS',
    tokens,
    'Bearer tokens that may read and write',
    tokensIn,
  ),
  sessionSecret: secret(
    'GATEWAY_SESSION_SECRET',
    z
      .string()
      .min(MIN_SECRET_LENGTH, {
        error: `must have at least ${MIN_SECRET_LENGTH} characters; ${HOW_TO_MAKE}`,
      })
      .optional(),
    'Encrypts login tokens, so that they work across replicas and restarts',
    // Long base64 comes in several lines.
    (lines) => lines,
  ),
  sessionTtlSeconds: define(
    'GATEWAY_SESSION_TTL_SECONDS',
    integer(3600, 1, 7 * 86_400),
    'Lifetime of a login token',
  ),
  redisUrl: secret('GATEWAY_REDIS_URL', redisUrl.optional(), 'The Redis that replicas share'),
  oidcIssuer: define(
    'GATEWAY_OIDC_ISSUER',
    text.optional(),
    'The OpenID Connect issuer whose JWTs are accepted',
  ),
  oidcAudience: define(
    'GATEWAY_OIDC_AUDIENCE',
    text.optional(),
    'The audience that a JWT must name',
  ),
  oidcWriteScope: define(
    'GATEWAY_OIDC_WRITE_SCOPE',
    text.regex(/^\S+$/, { error: 'must be one scope' }).optional(),
    'The scope that lets a JWT write',
  ),
  trustedProxies: define(
    'GATEWAY_TRUSTED_PROXIES',
    listOf(subnet),
    'Addresses or subnets of your reverse proxies',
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
    integer(0, 0),
    "How long to keep ASM's replies, for each ASM user; 0 keeps none",
  ),
  cacheMaxBytes: define('GATEWAY_CACHE_MAX_BYTES', integer(64 << 20), 'Memory for cached replies'),
  mirrorIntervalMs: define(
    'GATEWAY_MIRROR_INTERVAL_MS',
    integer(0, 0),
    'Minimum pause between refreshes of a mirrored list; 0 means no mirror',
  ),
  mirrorMaxAgeMs: define(
    'GATEWAY_MIRROR_MAX_AGE_MS',
    integer(900_000),
    'Age beyond which a mirrored list is not served',
  ),
  mirrorMaxBytes: define(
    'GATEWAY_MIRROR_MAX_BYTES',
    integer(1 << 30, 1, Number.MAX_SAFE_INTEGER),
    'Memory for the mirror, capped at 40% of the heap',
  ),
  mirrorPreload: define(
    'GATEWAY_MIRROR_PRELOAD',
    preloadNames,
    'Lists to load at start and never drop, such as DEVICE,SERVER, or all',
  ),
  mirrorAnswersMaxBytes: define(
    'GATEWAY_MIRROR_ANSWERS_MAX_BYTES',
    integer(64 << 20, 0, Number.MAX_SAFE_INTEGER),
    'Memory for cached answers from the mirror; 0 keeps none',
  ),
  historyUrl: secret(
    'GATEWAY_HISTORY_URL',
    historyUrl.optional(),
    'A SQLite path or postgres:// URL for the history; it turns the mirror on',
  ),
  historyDays: define('GATEWAY_HISTORY_DAYS', integer(90, 1, 36_500), 'Days of history to keep'),
  historyMaxBytes: define(
    'GATEWAY_HISTORY_MAX_BYTES',
    integer(4 * 2 ** 30, 1, Number.MAX_SAFE_INTEGER),
    'Size beyond which the oldest history is pruned',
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
  drainMs: define(
    'GATEWAY_DRAIN_MS',
    integer(25_000, 0),
    'Time for running requests after SIGTERM',
  ),

  maxRequestBytes: define('GATEWAY_MAX_REQUEST_BYTES', integer(1 << 20), 'Size of a request body'),
  maxBatchSize: define('GATEWAY_MAX_BATCH_SIZE', integer(50), 'Operations in a batch'),
  maxTokens: define('GATEWAY_MAX_TOKENS', integer(10_000), 'Tokens in a GraphQL document'),
  maxDepth: define('GATEWAY_MAX_DEPTH', integer(15), 'Depth of fields'),
  maxAliases: define('GATEWAY_MAX_ALIASES', integer(100), 'Aliased or repeated fields'),
  maxFilterDepth: define('GATEWAY_MAX_FILTER_DEPTH', integer(12), 'Nesting of a filter'),
  maxFilterConditions: define(
    'GATEWAY_MAX_FILTER_CONDITIONS',
    integer(2000),
    'Objects in the filters of a request',
  ),
  maxCost: define(
    'GATEWAY_MAX_COST',
    integer(1_000_000),
    'Values in an answer, estimated from page sizes and then counted',
  ),
  maxHeldBytes: define(
    'GATEWAY_MAX_HELD_BYTES',
    integer(0, 0, Number.MAX_SAFE_INTEGER),
    'Memory for the rows of running requests; 0 means a quarter of the heap',
  ),
  maxAsmCalls: define(
    'GATEWAY_MAX_ASM_CALLS',
    integer(1500),
    'ASM calls for a request, an event or a batch of an export',
  ),
  deadlineMs: define(
    'GATEWAY_DEADLINE_MS',
    integer(120_000),
    'Time for a request, or for a batch of an export',
  ),
  maxRequestsPerMinute: define(
    'GATEWAY_MAX_REQUESTS_PER_MINUTE',
    integer(12_000),
    'Requests a minute from one caller',
  ),
  maxStreams: define(
    'GATEWAY_MAX_STREAMS',
    integer(250),
    'Open subscriptions and exports of one caller',
  ),
  maxUnreadBytes: define(
    'GATEWAY_MAX_UNREAD_BYTES',
    integer(128 << 20),
    'Output that clients have yet to read; beyond it, the slowest are disconnected',
  ),
  maxIdempotencyKeys: define(
    'GATEWAY_MAX_IDEMPOTENCY_KEYS',
    integer(100_000),
    'Idempotency keys of the last 24 hours',
  ),
  maxIdempotencyBytes: define(
    'GATEWAY_MAX_IDEMPOTENCY_BYTES',
    integer(64 << 20),
    'Size of the answers kept for idempotency keys',
  ),
  maxFailedLogins: define(
    'GATEWAY_MAX_FAILED_LOGINS',
    integer(5),
    'Failed logins a minute for one user from one address; ten times that for the address',
  ),
};

type Definitions = typeof DEFINITIONS;
export type SettingName = keyof Definitions;
export type Settings = { [Name in SettingName]: z.output<Definitions[Name]['schema']> } & {
  /** Only a demo has them. They take the place of the config's `appliances`. */
  simulatedAppliances?: readonly ListedAppliance[];
};
export type LimitName = {
  [Name in SettingName]: Settings[Name] extends number ? Name : never;
}[SettingName];

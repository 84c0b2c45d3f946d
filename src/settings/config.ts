import type { Resource } from '../asm/model/resource.js';
import type { Row } from '../asm/wire/value.js';
import type { ApplianceValues } from './appliance-definitions.js';

export interface Role {
  mutations: readonly string[] | 'all';
  hide: readonly Resource[];
  /** The keys of the only appliances that it may use. Absent for all. */
  appliances?: readonly string[] | undefined;
}

export interface ListedAppliance {
  key: string;
  /** What its entry sets, with secrets read and paths made absolute. */
  own: Partial<ApplianceValues>;
}

export interface NamedToken {
  name: string;
  role: string;
  secret: string;
  /** In epoch milliseconds. */
  expiresAt?: number | undefined;
}

export const CHANGE_KINDS = ['ADDED', 'CHANGED', 'REMOVED'] as const;

/** Where and how a webhook's events are sent. All but the timeout may hold secrets. */
export interface Endpoint {
  url: string;
  headers: Readonly<Record<string, string>>;
  /** Each signs every request. */
  keys: readonly Buffer[];
  timeoutMs: number;
}

export interface Webhook {
  name: string;
  /** As the file has it, to tell whether a reload has changed it. */
  definition: unknown;
  endpoint: Endpoint;
  /** The wait after each failure in a row. The last is repeated. */
  retryMs: readonly number[];
  /** The keys of those that it tells of. */
  appliances: readonly string[];
  /** Undefined for every entity that is recorded. */
  types: readonly Resource[] | undefined;
  kinds: readonly (typeof CHANGE_KINDS)[number][];
  /** A CHANGED record must have one of these. */
  fields: readonly string[] | undefined;
  /** The filter, for each of `types`. Empty without one. */
  filters: ReadonlyMap<Resource, (row: Row, appliance: string) => boolean>;
}

/** The config file, checked, with its secrets read. Every role that it names is in `roles`. */
export interface Config {
  roles: ReadonlyMap<string, Role>;
  tokens: readonly NamedToken[];
  oidc: {
    /** A claim's name, or a path such as `realm_access.roles`. */
    rolesClaim: string;
    /** Our roles, by the issuer's. */
    roles: ReadonlyMap<string, readonly string[]>;
    /** For a token that has none of those. */
    defaultRole: string;
  };
  /** Without that of `ASM_URL`. `appliancesOf` gives all. */
  appliances: readonly ListedAppliance[];
  webhooks: readonly Webhook[];
}

export const BUILT_IN_ROLES: Config['roles'] = new Map<string, Role>([
  ['read', { mutations: [], hide: [] }],
  ['write', { mutations: 'all', hide: [] }],
]);

export const NO_CONFIG: Config = {
  roles: BUILT_IN_ROLES,
  tokens: [],
  oidc: { rolesClaim: 'roles', roles: new Map(), defaultRole: 'read' },
  appliances: [],
  webhooks: [],
};

import type { Resource } from '../asm/model/resource.js';

export interface Role {
  mutations: readonly string[] | 'all';
  hide: readonly Resource[];
}

export interface NamedToken {
  name: string;
  role: string;
  secret: string;
  /** In epoch milliseconds. */
  expiresAt?: number | undefined;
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
}

export const BUILT_IN_ROLES: Config['roles'] = new Map<string, Role>([
  ['read', { mutations: [], hide: [] }],
  ['write', { mutations: 'all', hide: [] }],
]);

export const NO_CONFIG: Config = {
  roles: BUILT_IN_ROLES,
  tokens: [],
  oidc: { rolesClaim: 'roles', roles: new Map(), defaultRole: 'read' },
};

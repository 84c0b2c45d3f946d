import type { JWTPayload } from 'jose';
import type { Config } from '../../settings/config.js';

/** RFC 9068 has `scope`. Entra ID and Okta have `scp`, as text and as a list. */
const SCOPE_CLAIMS = ['scope', 'scp'];

/** A dot may be a step or part of a name, as in Auth0's URLs. The longest name that fits wins. */
function valueAt(holder: unknown, path: string): unknown {
  if (typeof holder !== 'object' || holder === null) return undefined;
  const [found] = Object.entries(holder)
    .filter(([name]) => `${path}.`.startsWith(`${name}.`))
    .sort(([a], [b]) => b.length - a.length);
  if (!found) return undefined;
  const [name, value] = found;
  return name === path ? value : valueAt(value, path.slice(name.length + 1));
}

function namesIn(claims: JWTPayload, claim: string): string[] {
  // AD FS gives a lone role as text. Only scopes are split, since a role's name may have spaces.
  const names = [valueAt(claims, claim)].flat().filter((name) => typeof name === 'string');
  return SCOPE_CLAIMS.includes(claim) ? names.flatMap((name) => name.split(' ')) : names;
}

/** Our roles for a verified token: at least one, and in one order. */
export function rolesOf(
  claims: JWTPayload,
  { rolesClaim, roles, defaultRole }: Config['oidc'],
  writeScope: string | undefined,
): string[] {
  const granted = new Set(namesIn(claims, rolesClaim).flatMap((name) => roles.get(name) ?? []));
  // An Entra ID application token has no scopes: its permissions are in `roles`.
  const permissions = [...SCOPE_CLAIMS, 'roles'].flatMap((claim) => namesIn(claims, claim));
  if (writeScope !== undefined && permissions.includes(writeScope)) granted.add('write');
  return granted.size > 0 ? [...granted].sort() : [defaultRole];
}

import { LRUCache } from 'lru-cache';
import { atMost } from '../../base/bounded.js';
import { GatewayError } from '../../base/errors.js';
import type { Invalidations, Logout } from '../../coordination/coordination.js';
import type { Lifetime } from '../request/lifetime.js';
import type { Caller } from './callers.js';

/** A logout must be kept until its token expires, so memory is bounded by refusing further ones. */
const MAX_PER_USER = 1000;
const SWEEP_MS = 60_000;

export const loggedOut = () =>
  new GatewayError('UNAUTHENTICATED', 'This token has been logged out. Log in again.');

/** The login tokens that were ended before their time. Every replica keeps them all. */
export class Logouts {
  readonly #expiries = new Map<string, number>();
  readonly #streams = new Map<Lifetime, string>();
  readonly #counts: LRUCache<string, number>;
  #sweptAt = 0;

  constructor(
    private readonly invalidations: Invalidations,
    tokenTtlMs: number,
  ) {
    this.#counts = new LRUCache({ ...atMost(100_000), ttl: tokenTtlMs, noUpdateTTL: true });
  }

  has({ tokenId }: Caller): boolean {
    return tokenId !== undefined && this.#expiries.has(tokenId);
  }

  async logOut({ tokenId, expiresAt = 0, account, appliance }: Caller): Promise<void> {
    if (!tokenId || !account)
      throw new GatewayError(
        'FORBIDDEN',
        '`logout` ends a token from `login`, and this request carries none.',
      );
    const user = `${appliance}/${account.username.toLowerCase()}`;
    const count = this.#counts.get(user) ?? 0;
    if (count >= MAX_PER_USER)
      throw new GatewayError(
        'LIMIT_EXCEEDED',
        `You have logged out ${count} tokens that would still be valid. Use fewer.`,
      );
    await this.invalidations.tellLogout({ tokenId, expiresAt });
    this.#counts.set(user, count + 1);
    this.note({ tokenId, expiresAt });
  }

  note({ tokenId, expiresAt }: Logout): void {
    const now = Date.now();
    if (expiresAt <= now) return;
    this.#expiries.set(tokenId, expiresAt);
    for (const [lifetime, id] of this.#streams) if (id === tokenId) lifetime.stop(loggedOut());
    if (now - this.#sweptAt < SWEEP_MS) return;
    this.#sweptAt = now;
    for (const [id, expiry] of this.#expiries) if (expiry <= now) this.#expiries.delete(id);
  }

  /** Stops a stream when its caller logs out. */
  watch(caller: Caller, lifetime: Lifetime): void {
    if (caller.tokenId === undefined) return;
    if (this.has(caller)) lifetime.stop(loggedOut());
    this.#streams.set(lifetime, caller.tokenId);
    lifetime.onEnd(() => this.#streams.delete(lifetime));
  }
}

import { LRUCache } from 'lru-cache';
import type { AsmClient } from '../../asm/client.js';
import { atMost } from '../../base/bounded.js';
import { hasCode, hasStatus } from '../../base/errors.js';
import { remember } from '../../base/remember.js';
import type { SharedLimits } from '../../coordination/coordination.js';
import type { Settings } from '../../settings/definitions.js';
import { overLimit } from '../../settings/read.js';
import { type Allowances, SharedThrottle } from './shared-throttle.js';

const WINDOW_MS = 60_000;
const USERS_PER_ADDRESS = 10;

interface Tally {
  failures: number;
  /** Sessions whose login is under way. They count, so that parallel guesses gain nothing. */
  pending: Set<string>;
}

/** The status of a failed login is not established, and might be 500. */
const mayBeWrongPassword = (error: unknown) =>
  hasCode(error, 'UNAUTHENTICATED') || hasStatus(error, 500);

/** Slows the guessing of passwords, which could also lock accounts in ASM. */
export class LoginThrottle {
  readonly #tallies = new LRUCache<string, Tally>({ ...atMost(100_000), ttl: WINDOW_MS });

  readonly #shared: SharedThrottle | undefined;
  /** Requests that share one login make one guess. */
  readonly #attempts = new Map<string, Promise<unknown>>();

  constructor(
    private readonly settings: Settings,
    limits: SharedLimits | undefined,
  ) {
    this.#shared = limits && new SharedThrottle(limits);
  }

  /**
   * While it holds, it refuses a right password too, or it would tell which one is right. One from a
   * login token is no guess, so only its own failures count against it.
   */
  async logIn(client: AsmClient, address: string, isFromToken: boolean): Promise<void> {
    const { id, account, isLoggedIn } = client.session;
    const max = this.settings.maxFailedLogins;
    // A bearer login ignores the domain, so naming others must not give more tries.
    const user = JSON.stringify([address, account.username.trim()]).toLowerCase();
    const allowances: Allowances = isFromToken
      ? [[id, max]]
      : [
          [user, max],
          [address, max * USERS_PER_ADDRESS],
        ];
    const tallies = allowances.map(([key, most]) => this.#check(key, most, id));
    const shared = isFromToken ? undefined : this.#shared;
    if (isLoggedIn) return this.#refuseFor((await shared?.check(allowances)) ?? 0);
    for (const { pending } of tallies) pending.add(id);
    try {
      await (shared ? this.#logInCounted(client, shared, allowances) : client.login());
    } catch (error) {
      // Requests that shared one login made one guess.
      for (const tally of tallies)
        if (mayBeWrongPassword(error) && tally.pending.has(id)) tally.failures += 1;
      throw error;
    } finally {
      for (const { pending } of tallies) pending.delete(id);
    }
  }

  #logInCounted(
    client: AsmClient,
    shared: SharedThrottle,
    allowances: Allowances,
  ): Promise<unknown> {
    const { id } = client.session;
    const attempt = async () => {
      this.#refuseFor(await shared.reserve(allowances));
      await client.login().catch(async (error) => {
        if (!mayBeWrongPassword(error)) await shared.refund(allowances);
        throw error;
      });
      await shared.refund(allowances);
    };
    return remember(this.#attempts, id, () => attempt().finally(() => this.#attempts.delete(id)));
  }

  #refuseFor(waitMs: number): void {
    if (waitMs > 0) throw this.#tooMany(waitMs);
  }

  #tooMany(waitMs: number): Error {
    const wait = Math.max(1, Math.ceil(waitMs / 1000));
    return overLimit(
      this.settings,
      'maxFailedLogins',
      `Too many logins have failed. Wait ${wait} s`,
      wait,
    );
  }

  #check(key: string, max: number, sessionId: string): Tally {
    const tally = this.#tallies.get(key) ?? { failures: 0, pending: new Set() };
    if (tally.failures === 0) this.#tallies.set(key, tally);
    const others = tally.pending.size - Number(tally.pending.has(sessionId));
    if (tally.failures + others < max) return tally;
    if (tally.failures < max)
      throw overLimit(
        this.settings,
        'maxFailedLogins',
        'Too many logins are under way. Try again',
        1,
      );
    throw this.#tooMany(this.#tallies.getRemainingTTL(key));
  }
}

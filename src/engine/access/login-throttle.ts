import { LRUCache } from 'lru-cache';
import type { AsmClient } from '../../asm/client.js';
import { hasCode, hasStatus } from '../../base/errors.js';
import type { Settings } from '../../settings/definitions.js';
import { overLimit } from '../../settings/read.js';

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
  readonly #tallies = new LRUCache<string, Tally>({ max: 100_000, ttl: WINDOW_MS });

  constructor(private readonly settings: Settings) {}

  /**
   * While it holds, it refuses a right password too, or it would tell which one is right. One from a
   * login token is no guess, so only its own failures count against it.
   */
  async logIn(client: AsmClient, address: string, isFromToken: boolean): Promise<void> {
    const { id, account, isLoggedIn } = client.session;
    const max = this.settings.maxFailedLogins;
    // A bearer login ignores the domain, so naming others must not give more tries.
    const user = JSON.stringify([address, account.username.trim()]).toLowerCase();
    const tallies = isFromToken
      ? [this.#check(id, max, id)]
      : [this.#check(user, max, id), this.#check(address, max * USERS_PER_ADDRESS, id)];
    if (isLoggedIn) return;
    for (const { pending } of tallies) pending.add(id);
    try {
      await client.login();
    } catch (error) {
      // Requests that shared one login made one guess.
      for (const tally of tallies)
        if (mayBeWrongPassword(error) && tally.pending.has(id)) tally.failures += 1;
      throw error;
    } finally {
      for (const { pending } of tallies) pending.delete(id);
    }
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
    const wait = Math.max(1, Math.ceil(this.#tallies.getRemainingTTL(key) / 1000));
    throw overLimit(
      this.settings,
      'maxFailedLogins',
      `Too many logins have failed. Wait ${wait} s`,
      wait,
    );
  }
}

import type { AsmClient } from '../../asm/client.js';
import { DEFAULT_KEY } from '../../asm/resources/appliance.js';
import { hasCode, hasStatus } from '../../base/errors.js';
import { remember } from '../../base/remember.js';
import type { SharedLimits } from '../../coordination/coordination.js';
import type { Settings } from '../../settings/definitions.js';
import { overLimit } from '../../settings/read.js';
import { type Allowance, RateLimiter, type Refusal } from '../limits/rate-limiter.js';

const USERS_PER_ADDRESS = 10;

/** The status of a failed login is not established, and might be 500. */
const mayBeWrongPassword = (error: unknown) =>
  hasCode(error, 'UNAUTHENTICATED') || hasStatus(error, 500);

/** Slows the guessing of passwords, which could also lock accounts in ASM. */
export class LoginThrottle {
  readonly #passwords: RateLimiter;
  readonly #tokens: RateLimiter;
  /** Requests that share one login make one guess. */
  readonly #attempts = new Map<string, Promise<void>>();
  readonly #underWay = new Set<Allowance[]>();

  constructor(
    private readonly settings: Settings,
    shared: SharedLimits | undefined,
  ) {
    this.#passwords = new RateLimiter(this.#refusal, shared);
    this.#tokens = new RateLimiter(this.#refusal);
  }

  /**
   * Past the limit a right password is refused too, or the refusal would tell which one is right. A
   * password from a login token is no guess, so only its own failures count against it.
   */
  logIn(client: AsmClient, address: string, isFromToken: boolean): Promise<void> {
    const { account, isLoggedIn } = client.session;
    // Each appliance has its own accounts. `default` keeps the names that other replicas count under.
    const at = client.appliance.key === DEFAULT_KEY ? '' : `${client.appliance.key}/`;
    const id = at + client.session.id;
    const max = this.settings.maxFailedLogins;
    // A bearer login ignores the domain, so naming others must not give more tries.
    const user = JSON.stringify([address, account.username.trim()]).toLowerCase();
    const limiter = isFromToken ? this.#tokens : this.#passwords;
    const allowances: Allowance[] = isFromToken
      ? [[id, max]]
      : [
          [`${at}failed logins ${user}`, max],
          [`${at}failed logins ${address}`, max * USERS_PER_ADDRESS],
        ];
    if (isLoggedIn) return limiter.check(...allowances);
    const key = isFromToken ? id : `${id} ${address}`;
    return remember(this.#attempts, key, () =>
      this.#attempt(client, limiter, allowances).finally(() => this.#attempts.delete(key)),
    );
  }

  /** A login counts as failed until it has succeeded, so that parallel guesses gain nothing. */
  async #attempt(client: AsmClient, limiter: RateLimiter, allowances: Allowance[]): Promise<void> {
    const refund = await limiter.take(...allowances);
    this.#underWay.add(allowances);
    try {
      await client.login();
      await refund();
    } catch (error) {
      if (!mayBeWrongPassword(error)) await refund();
      throw error;
    } finally {
      this.#underWay.delete(allowances);
    }
  }

  /** A login that is under way may yet succeed, and so end the wait early. */
  readonly #refusal: Refusal = (wait, name) =>
    [...this.#underWay].flat().some(([counted]) => counted === name)
      ? overLimit(this.settings, 'maxFailedLogins', 'Too many logins are under way. Try again', 1)
      : overLimit(
          this.settings,
          'maxFailedLogins',
          `Too many logins have failed. Wait ${wait} s`,
          wait,
        );
}

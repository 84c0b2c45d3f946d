import type { SharedLimits } from '../../coordination/coordination.js';

/** The names under which a login is counted, each with the most failures that it may have. */
export type Allowances = [name: string, max: number][];

/** The failed logins of all replicas. Each method gives the milliseconds to wait, or 0. */
export class SharedThrottle {
  constructor(private readonly limits: SharedLimits) {}

  check(allowances: Allowances): Promise<number> {
    return this.#waitAfter(allowances, 0);
  }

  /** Counts a login as failed before it is tried, so that parallel guesses gain nothing. */
  async reserve(allowances: Allowances): Promise<number> {
    const wait = await this.#waitAfter(allowances, 1);
    if (wait > 0) await this.refund(allowances);
    return wait;
  }

  async refund(allowances: Allowances): Promise<void> {
    await this.#waitAfter(allowances, -1);
  }

  async #waitAfter(allowances: Allowances, change: -1 | 0 | 1): Promise<number> {
    const waits = allowances.map(async ([name, max]) => {
      const { count, msLeft } = await this.limits.tally(`failed logins ${name}`, change);
      return count - change >= max ? Math.max(1, msLeft) : 0;
    });
    return Math.max(0, ...(await Promise.all(waits)));
  }
}

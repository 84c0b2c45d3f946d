import { hash } from 'node:crypto';
import { RateLimiterMemory } from 'rate-limiter-flexible';
import type { SharedLimits } from '../../coordination/coordination.js';
import { tally, WINDOW } from '../../coordination/tally.js';

/** A name, and the most that may be counted under it in a minute. */
export type Allowance = [name: string, max: number];
export type Refusal = (waitSeconds: number, name: string) => Error;

/** A name may hold whatever a caller typed as a user name. */
const shortened = (name: string) => (name.length > 200 ? hash('sha256', name) : name);
const seconds = (ms: number) => Math.max(1, Math.ceil(ms / 1000));

/** Counts in this process and, if there is one, in Redis. Each count must be within the limit. */
export class RateLimiter {
  readonly #counters: SharedLimits['tally'][];

  constructor(
    private readonly refusal: Refusal,
    shared?: SharedLimits,
  ) {
    const memory = new RateLimiterMemory(WINDOW);
    this.#counters = [(name, change) => tally(memory, shortened(name), change)];
    if (shared) this.#counters.push((name, change) => shared.tally(name, change));
  }

  /** Rejects if `take` would, and counts nothing. */
  async check(...allowances: Allowance[]): Promise<void> {
    await Promise.all(allowances.map((allowance) => this.#add([allowance], 0)));
  }

  /** Counts one under each name, or rejects and counts none. The result takes them back. */
  take(...allowances: Allowance[]): Promise<() => Promise<unknown>> {
    return this.#add(allowances, 1);
  }

  async #add(allowances: Allowance[], change: 0 | 1): Promise<() => Promise<unknown>> {
    const refunds: (() => unknown)[] = [];
    const refund = () => Promise.all(refunds.map((one) => one()));
    for (const counter of this.#counters) {
      for (const [name, max] of allowances) {
        const askedAt = Date.now();
        const { count, msLeft } = await counter(name, change);
        // A refund in the next window would raise that window's limit.
        if (change) refunds.push(() => Date.now() < askedAt + msLeft && counter(name, -1));
        if (count - change < max) continue;
        const error = this.refusal(seconds(msLeft), name);
        await refund();
        throw error;
      }
    }
    return refund;
  }
}

import type { RateLimiterAbstract } from 'rate-limiter-flexible';

export type Change = -1 | 0 | 1;

export interface Tally {
  count: number;
  /** Until the count starts again. */
  msLeft: number;
}

/** A fixed window of a minute. The library only counts: each user of a count has its own limit. */
export const WINDOW = { keyPrefix: 'tally', duration: 60, points: Number.MAX_SAFE_INTEGER };

export async function tally(store: RateLimiterAbstract, key: string, change: Change) {
  const found = await store[change === 0 ? 'get' : change > 0 ? 'penalty' : 'reward'](key);
  return { count: found?.consumedPoints ?? 0, msLeft: found?.msBeforeNext ?? 0 };
}

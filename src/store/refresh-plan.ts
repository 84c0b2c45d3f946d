import { MAX_TIMER_MS } from '../base/bounded.js';
export interface Timing {
  intervalMs: number;
  maxAgeMs: number;
}

/** A list rests for this many times as long as it took to read, unless it would then expire. */
export const REST_FACTOR = 4;
const LEAST_RETRY_MS = 1000;
const MAX_RETRY_MS = 30_000;

/** When a list is read next. Times are epoch milliseconds. */
export class RefreshPlan {
  #tookMs = 0;

  constructor(private readonly timing: Timing) {}

  /** One quick reading does not show that the next will be quick. */
  noteReading(tookMs: number): void {
    this.#tookMs = Math.max(tookMs, this.#tookMs / 2);
  }

  expiresAt(readAt: number): number {
    return readAt + this.timing.maxAgeMs;
  }

  /** Early enough for a reading that takes three times as long as the last. */
  startAt(readAt: number): number {
    const latest = this.expiresAt(readAt) - Math.max(3 * this.#tookMs, this.timing.maxAgeMs / 4);
    return Math.min(this.#restEndsAt(this.#tookMs), latest);
  }

  /** From then on a reading leaves the background, so as to end in time. */
  hurryAt(readAt: number): number {
    return this.expiresAt(readAt) - Math.max(2 * this.#tookMs, this.timing.maxAgeMs / 8);
  }

  /** After a failure: several tries fit in the time that the list has left. */
  retryAt(readAt: number | undefined, failedAfterMs: number): number {
    const left = readAt === undefined ? 0 : this.expiresAt(readAt) - Date.now();
    const wait = left > 0 ? Math.max(left / 4, LEAST_RETRY_MS) : MAX_RETRY_MS;
    return Math.min(this.#restEndsAt(failedAfterMs), Date.now() + wait);
  }

  #restEndsAt(tookMs: number): number {
    return Date.now() + Math.max(this.timing.intervalMs, REST_FACTOR * tookMs);
  }
}

/** A timer that is set for a time, and does not keep the process alive. */
export class Alarm {
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly ring: () => void) {}

  set(time: number): void {
    this.clear();
    const wait = Math.min(Math.max(0, time - Date.now()), MAX_TIMER_MS);
    this.#timer = setTimeout(this.ring, wait).unref();
  }

  clear(): void {
    clearTimeout(this.#timer);
  }
}

import { LRUCache } from 'lru-cache';
import { atMost } from '../../base/bounded.js';
import type { SharedLimits } from '../../coordination/coordination.js';
import type { Settings } from '../../settings/definitions.js';
import { overLimit } from '../../settings/read.js';

const MINUTE_MS = 60_000;

/** What each caller may use: a bucket of requests that refills over a minute, and open streams. */
export class Quotas {
  readonly #buckets = new LRUCache<string, { left: number; at: number }>(atMost(100_000));
  readonly #streams = new Map<string, number>();

  constructor(
    private readonly settings: Settings,
    private readonly shared: SharedLimits | undefined,
  ) {}

  /** Against this process's bucket, and against the count that all replicas keep for the minute. */
  async countRequest(caller: string): Promise<void> {
    this.#takeFromBucket(caller);
    if (!this.shared) return;
    const { count, msLeft } = await this.shared.tally(`requests ${caller}`, 1);
    if (count > this.settings.maxRequestsPerMinute) throw this.#tooMany(msLeft);
  }

  #tooMany(waitMs: number): Error {
    const wait = Math.max(1, Math.ceil(waitMs / 1000));
    return overLimit(
      this.settings,
      'maxRequestsPerMinute',
      'You have sent too many requests',
      wait,
    );
  }

  #takeFromBucket(caller: string): void {
    const size = this.settings.maxRequestsPerMinute;
    const now = performance.now();
    const bucket = this.#buckets.get(caller) ?? { left: size, at: now };
    const left = Math.min(size, bucket.left + ((now - bucket.at) * size) / MINUTE_MS);
    if (left < 1) throw this.#tooMany(((1 - left) * MINUTE_MS) / size);
    this.#buckets.set(caller, { left: left - 1, at: now });
  }

  /** Returns the way to give the place back. */
  openStream(caller: string): () => void {
    const open = this.#streams.get(caller) ?? 0;
    if (open >= this.settings.maxStreams)
      throw overLimit(
        this.settings,
        'maxStreams',
        'You have too many open subscriptions and exports',
        1,
      );
    this.#streams.set(caller, open + 1);
    return () => {
      const left = (this.#streams.get(caller) ?? 1) - 1;
      if (left > 0) this.#streams.set(caller, left);
      else this.#streams.delete(caller);
    };
  }
}

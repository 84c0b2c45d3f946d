import type { SharedLimits } from '../../coordination/coordination.js';
import type { Settings } from '../../settings/definitions.js';
import { overLimit } from '../../settings/read.js';
import { RateLimiter } from './rate-limiter.js';

/** What each caller may use: requests in a minute, and open streams. */
export class Quotas {
  readonly #requests: RateLimiter;
  readonly #streams = new Map<string, number>();

  constructor(
    private readonly settings: Settings,
    shared: SharedLimits | undefined,
  ) {
    const tooMany = (wait: number) =>
      overLimit(settings, 'maxRequestsPerMinute', 'You have sent too many requests', wait);
    this.#requests = new RateLimiter(tooMany, shared);
  }

  countRequest(caller: string): Promise<unknown> {
    return this.#requests.take([`requests ${caller}`, this.settings.maxRequestsPerMinute]);
  }

  /** Counts a stream as open until the returned function is called. */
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

import { RateLimiterRedis } from 'rate-limiter-flexible';
import type { SharedLimits, Tally } from '../coordination.js';
import { Lease, type Leases } from './leases.js';
import type { Link } from './link.js';

export class RedisLimits implements SharedLimits {
  readonly #tallies: RateLimiterRedis;

  constructor(
    private readonly link: Link,
    private readonly leases: Leases,
    private readonly slots: number,
  ) {
    // Whoever counts has a limit of their own to compare with.
    const options = { keyPrefix: 'tally', duration: 60, points: Number.MAX_SAFE_INTEGER };
    this.#tallies = new RateLimiterRedis({ storeClient: link.redis, ...options });
  }

  async takeSlot(signal: AbortSignal | undefined): Promise<() => void> {
    const lease = new Lease('calls', this.slots);
    const leave = () => void this.leases.release(lease);
    // A call that begins while Redis is down is counted once it is back.
    await this.leases.take(lease, signal).catch(() => undefined);
    if (!signal?.aborted) return leave;
    leave();
    throw signal.reason;
  }

  async tally(name: string, change: -1 | 0 | 1): Promise<Tally> {
    const key = this.link.hidden(name);
    const method = change === 0 ? 'get' : change > 0 ? 'penalty' : 'reward';
    const found = await this.link.ask(() => this.#tallies[method](key)).catch(() => null);
    return { count: found?.consumedPoints ?? 0, msLeft: found?.msBeforeNext ?? 0 };
  }
}

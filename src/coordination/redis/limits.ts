import { RateLimiterRedis } from 'rate-limiter-flexible';
import type { SharedLimits } from '../coordination.js';
import { type Change, type Tally, tally, WINDOW } from '../tally.js';
import { Lease, type Leases } from './leases.js';
import type { Link } from './link.js';

export class RedisLimits implements SharedLimits {
  readonly #tallies: RateLimiterRedis;

  constructor(
    private readonly link: Link,
    private readonly leases: Leases,
    private readonly slots: number,
    private readonly prefix: string,
  ) {
    this.#tallies = new RateLimiterRedis({ storeClient: link.redis, ...WINDOW });
  }

  async takeSlot(signal: AbortSignal | undefined): Promise<() => void> {
    const lease = new Lease(`${this.prefix}calls`, this.slots);
    const leave = () => void this.leases.release(lease);
    // A call that begins while Redis is down is counted once it is back.
    await this.leases.take(lease, signal).catch(() => undefined);
    if (!signal?.aborted) return leave;
    leave();
    throw signal.reason;
  }

  tally(name: string, change: Change): Promise<Tally> {
    const ask = () => tally(this.#tallies, this.link.hidden(name), change);
    return this.link.ask(ask).catch(() => ({ count: 0, msLeft: 0 }));
  }
}

import { unavailable } from '../../base/errors.js';
import type { Lock, Locks } from '../coordination.js';
import { LocalLocks } from '../memory.js';
import { Lease, type Leases } from './leases.js';
import type { Link } from './link.js';

const lostLock = () =>
  unavailable(
    'REDIS',
    'This replica lost its turn to edit the object, so the write was not sent. Try again.',
    { retryAfterSeconds: 1 },
  );

/** A replica's own requests queue in memory, and only the first of them asks Redis. */
export class RedisLocks implements Locks {
  readonly #local = new LocalLocks();

  constructor(
    private readonly link: Link,
    private readonly leases: Leases,
    private readonly prefix: string,
  ) {}

  async take(name: string, signal: AbortSignal | undefined): Promise<Lock> {
    const { link, leases } = this;
    const local = await this.#local.take(name, signal);
    const lease = new Lease(this.prefix + link.hidden(name));
    const release = () => leases.release(lease).then(local.release);
    const confirm = async () => {
      await link.ask((redis) => leases.renew(lease, redis));
      if (lease.wasLost) throw lostLock();
    };
    await leases.take(lease, signal).catch(async (error) => {
      await release();
      throw error;
    });
    return { confirm, release };
  }
}

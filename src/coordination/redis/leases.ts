import { randomUUID } from 'node:crypto';
import type { Redis } from 'ioredis';
import { LRUCache } from 'lru-cache';
import { Mutex, Semaphore } from 'redis-semaphore';
import { sleep } from '../../base/abort.js';
import type { Link } from './link.js';

/** What a replica held is free this long after it has died. */
const LEASE_MS = 5000;
const POLL_MS = 5;
/** A lock can be held for long, and have many who wait for it. */
const MAX_BACKOFF_MS = 40;
const WANTED_MS = 100;

/** The library's own timer would throw where no one can catch it, so the link's beat renews leases. */
const OPTIONS = {
  lockTimeout: LEASE_MS,
  refreshInterval: 0,
  acquireAttemptsLimit: 1,
  retryInterval: POLL_MS,
};

/** A lock, or one slot of a semaphore that has `slots`. */
export class Lease {
  /** It has lapsed in Redis at least once, so another replica may have held it in between. */
  wasLost = false;
  isInRedis = false;
  readonly #identifier = randomUUID();

  constructor(
    readonly name: string,
    readonly slots?: number,
  ) {}

  acquire(redis: Redis, slots = this.slots): Promise<boolean> {
    this.isInRedis = true;
    return this.#lock(redis, slots, false).tryAcquire();
  }

  /** A lapsed lease is taken again. A slot is taken even over the limit, since its call is in flight. */
  async renew(redis: Redis, isStillHeld: () => boolean): Promise<void> {
    if ((await this.#lock(redis, this.slots, true).tryAcquire()) || !isStillHeld()) return;
    this.wasLost = true;
    await this.acquire(redis, this.slots && Number.MAX_SAFE_INTEGER);
  }

  release(redis: Redis): Promise<void> {
    return this.#lock(redis, this.slots, true).release();
  }

  #lock(redis: Redis, slots: number | undefined, isHeld: boolean): Mutex {
    const options = {
      ...OPTIONS,
      identifier: this.#identifier,
      ...(isHeld && { acquiredExternally: isHeld }),
    };
    return slots
      ? new Semaphore(redis, this.name, slots, options)
      : new Mutex(redis, this.name, options);
  }
}

/** The leases of one replica, which last for as long as it lives. */
export class Leases {
  readonly #replica = randomUUID();
  readonly #held = new Set<Lease>();
  /** Those that another replica waits for. */
  readonly #wanted = new LRUCache<string, true>({ max: 1000, ttl: WANTED_MS });

  constructor(private readonly link: Link) {
    link.onBeat((redis) => Promise.all([...this.#held].map((lease) => this.renew(lease, redis))));
  }

  /** Holds the lease from now on even if this rejects, so it must be released either way. */
  async take(lease: Lease, signal: AbortSignal | undefined): Promise<void> {
    const { link } = this;
    try {
      // A replica that takes a lease again as soon as it frees it would never let another in.
      if (this.#wanted.has(lease.name)) await sleep(2 * POLL_MS * Math.random(), signal);
      for (let attempt = 0; ; attempt += 1) {
        await link.settle(signal);
        signal?.throwIfAborted();
        if (await link.ask((redis) => lease.acquire(redis))) return;
        await link.ask((redis) =>
          redis.set(`wanted:${lease.name}`, this.#replica, 'PX', WANTED_MS),
        );
        if (!lease.slots) await sleep(Math.min(attempt, MAX_BACKOFF_MS), signal);
      }
    } finally {
      this.#held.add(lease);
    }
  }

  renew(lease: Lease, redis: Redis): Promise<void> {
    return lease.renew(redis, () => this.#held.has(lease));
  }

  async release(lease: Lease): Promise<void> {
    this.#held.delete(lease);
    if (!lease.isInRedis) return;
    await this.link.insist(async (redis) => {
      const [waiter] = await Promise.all([redis.get(`wanted:${lease.name}`), lease.release(redis)]);
      if (waiter && waiter !== this.#replica) this.#wanted.set(lease.name, true);
    });
  }
}

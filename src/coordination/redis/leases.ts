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

/** One place in a lock, or in a semaphore of `places`. */
export class Lease {
  /** Redis has been without it, so another replica may have had the place in between. */
  wasLost = false;
  isInRedis = false;
  readonly #identifier = randomUUID();

  constructor(
    readonly name: string,
    readonly places?: number,
  ) {}

  acquire(redis: Redis, places = this.places): Promise<boolean> {
    this.isInRedis = true;
    return this.#lock(redis, places, false).tryAcquire();
  }

  /** A lost one is taken again, so that others wait for what is in flight. A call cannot be denied its place. */
  async renew(redis: Redis, isStillHeld: () => boolean): Promise<void> {
    if ((await this.#lock(redis, this.places, true).tryAcquire()) || !isStillHeld()) return;
    this.wasLost = true;
    await this.acquire(redis, this.places && Number.MAX_SAFE_INTEGER);
  }

  release(redis: Redis): Promise<void> {
    return this.#lock(redis, this.places, true).release();
  }

  #lock(redis: Redis, places: number | undefined, isHeld: boolean): Mutex {
    const options = {
      ...OPTIONS,
      identifier: this.#identifier,
      ...(isHeld && { acquiredExternally: isHeld }),
    };
    return places
      ? new Semaphore(redis, this.name, places, options)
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
      // A replica that takes a place again as it leaves it would never let another in.
      if (this.#wanted.has(lease.name)) await sleep(2 * POLL_MS * Math.random(), signal);
      for (let attempt = 0; ; attempt += 1) {
        await link.settle(signal);
        signal?.throwIfAborted();
        if (await link.ask((redis) => lease.acquire(redis))) return;
        await link.ask((redis) =>
          redis.set(`wanted:${lease.name}`, this.#replica, 'PX', WANTED_MS),
        );
        if (!lease.places) await sleep(Math.min(attempt, MAX_BACKOFF_MS), signal);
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

import { LRUCache } from 'lru-cache';
import { untilAborted } from './abort.js';
import type { WireDocument } from './wire/document.js';

export interface Reply {
  document: WireDocument;
  bytes: number;
  /** From the total-count header, where ASM sends one. */
  total: number | null;
}

export interface CacheOptions {
  /** 0 keeps nothing. */
  ttlMs: number;
  maxBytes: number;
}

interface Flight {
  reply: Promise<Reply>;
  controller: AbortController;
  waiters: number;
}

/** Lets identical reads share a call, and keeps replies if asked to. Keys name the ASM user. */
export class SharedReads {
  /** Counts writes, so that what was read before one can be told apart. */
  generation = 0;
  readonly #flights = new Map<string, Flight>();
  readonly #cache: LRUCache<string, Reply> | undefined;

  constructor({ ttlMs, maxBytes }: CacheOptions) {
    this.#cache =
      ttlMs > 0
        ? new LRUCache({
            ttl: ttlMs,
            maxSize: maxBytes,
            sizeCalculation: (reply, key) => reply.bytes + key.length,
          })
        : undefined;
  }

  cached(key: string): Reply | undefined {
    return this.#cache?.get(key);
  }

  /** The call is cancelled once all who wait for it have left. */
  async join(
    key: string,
    signal: AbortSignal | undefined,
    read: (signal: AbortSignal) => Promise<Reply>,
  ): Promise<Reply> {
    const flight = this.#flights.get(key) ?? this.#start(key, read);
    flight.waiters += 1;
    try {
      const reply = await untilAborted(flight.reply, signal);
      if (this.#flights.get(key) === flight) this.#cache?.set(key, reply);
      return reply;
    } finally {
      flight.waiters -= 1;
      const isAbandoned = signal?.aborted && flight.waiters === 0;
      const isOver = isAbandoned || !signal?.aborted;
      if (isOver && this.#flights.get(key) === flight) this.#flights.delete(key);
      if (isAbandoned) flight.controller.abort(signal.reason);
    }
  }

  /** After a write, no later read may get what was read, or began to be read, before it. */
  forget(): void {
    this.generation += 1;
    this.#flights.clear();
    this.#cache?.clear();
  }

  #start(key: string, read: (signal: AbortSignal) => Promise<Reply>): Flight {
    const controller = new AbortController();
    const flight = { reply: read(controller.signal), controller, waiters: 0 };
    this.#flights.set(key, flight);
    return flight;
  }
}

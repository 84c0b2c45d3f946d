import { untilAborted } from '../base/abort.js';
import type { Freshness } from './freshness.js';
import type { Sender } from './http/channel.js';
import type { FairQueue, Lane } from './http/fair-queue.js';
import { type KeptReplies, RECENT_MS, type Reply } from './kept-replies.js';

type Read = (sender: Sender) => Promise<Reply>;

class Flight {
  readonly controller = new AbortController();
  readonly lane: Lane;
  readonly reply: Promise<Reply>;
  readonly startedAt = Date.now();
  /** On the clock of `performance`, which no two events share. */
  readonly begunAt = performance.now();
  isSent = false;
  waiters = 0;

  constructor({ lane, onSent }: Sender, read: Read) {
    this.lane = lane;
    const markSent = () => {
      this.isSent = true;
      onSent();
    };
    this.reply = read({ lane, signal: this.controller.signal, onSent: markSent });
  }
}

/** Lets identical reads share a call, and keeps replies if asked to. Keys name the ASM user. */
export class SharedReads {
  /** Counts writes, so that what was read before one can be told apart. */
  generation = 0;
  #crowdedUntil = 0;
  readonly #flights = new Map<string, Flight[]>();

  constructor(
    private readonly kept: KeptReplies,
    /** Sets this appliance's replies apart among those that are kept. */
    private readonly prefix: string,
    private readonly queue: FairQueue,
  ) {}

  cached(key: string, freshness: Freshness): Reply | undefined {
    const kept = this.kept.cache?.get(this.prefix + key);
    if (!kept || !freshness.accepts(kept.readAt)) return undefined;
    freshness.note(kept.readAt);
    return kept.reply;
  }

  /** Another's reply, if it was asked for since a request began, and so is live to that one. */
  recent(key: string, since: number): Reply | undefined {
    const kept = this.kept.recent.get(this.prefix + key);
    return kept && kept.begunAt >= since ? kept.reply : undefined;
  }

  /** The call is cancelled once all who wait for it have left. */
  async join(key: string, sender: Sender, read: Read): Promise<Reply> {
    const { signal, lane } = sender;
    const flights = this.#flights.get(key) ?? [];
    // Joining a call in the background, or in another caller's backlog, would mean waiting behind that.
    const joined = flights.find(
      ({ isSent, lane: { caller, isBackground } }) =>
        isSent || (!isBackground && (caller === lane.caller || !this.queue.hasBacklog(caller))),
    );
    const flight = joined ?? new Flight(sender, read);
    if (!joined) this.#flights.set(key, [...flights, flight]);
    else this.#crowdedUntil = performance.now() + RECENT_MS;
    flight.waiters += 1;
    try {
      const reply = await untilAborted(flight.reply, signal);
      if (this.#flights.get(key)?.includes(flight)) {
        this.kept.cache?.set(this.prefix + key, { reply, readAt: flight.startedAt });
        // Keeping a reply costs memory, so it is done only while requests come together.
        if (performance.now() < this.#crowdedUntil)
          this.kept.recent.set(this.prefix + key, { reply, begunAt: flight.begunAt });
      }
      return reply;
    } finally {
      flight.waiters -= 1;
      const isAbandoned = signal?.aborted && flight.waiters === 0;
      if (isAbandoned || !signal?.aborted) this.#land(key, flight);
      if (isAbandoned) flight.controller.abort(signal.reason);
    }
  }

  /** After a write, no later read may get what was read, or began to be read, before it. */
  forget(): void {
    this.generation += 1;
    this.#flights.clear();
    this.kept.forget(this.prefix);
  }

  #land(key: string, flight: Flight): void {
    const others = this.#flights.get(key)?.filter((other) => other !== flight) ?? [];
    if (others.length > 0) this.#flights.set(key, others);
    else this.#flights.delete(key);
  }
}

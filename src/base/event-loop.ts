import { subscribe } from 'node:diagnostics_channel';
import { setImmediate as nextRound } from 'node:timers/promises';

// Work is measured in values: what it takes to put one field into an answer.

/** What may run in one turn of the event loop, before the network is heard again. */
export const SLICE_WORK = 16_000;
const SLICE_MS = 20;
/** Longer than a turn, since a small request may be behind a crowd of new connections. */
const ACCEPTING_MS = 150;
const IDLE_ROUND_MS = 0.02;
/** Reading the clock costs about as much as a value does. */
const WORK_BETWEEN_CLOCKS = 256;
/** Work of up to this size is taken before all that is larger. */
const SMALL_WORK = 12_000;
/** What looks small may grow, so one caller's many requests must not all be begun for that. */
const SMALL_WORK_OF_A_CALLER = 100_000;

/** The work of one request that waits for a turn. */
export interface Backlog {
  readonly caller: string;
  /** Lower for an older request. */
  readonly rank: number;
  /** All the work that it has asked for so far. */
  readonly demand: number;
  /** Lets a slice of its work go, and tells how much that is. */
  release(): number;
  /** Told once a released slice has run. Returns whether more can go now. */
  hasMore(): boolean;
}

/** Only a tick that a microtask asks for comes after the other microtasks. Any other comes before. */
export const afterMicrotasks = (callback: () => void): void =>
  void Promise.resolve().then(() => process.nextTick(callback));

let acceptedAt = 0;
subscribe('net.server.socket', () => {
  acceptedAt = performance.now();
});

/** Node accepts one connection in each round of its loop, so rounds go on until one is idle. */
async function networkHeard(): Promise<void> {
  const startedAt = performance.now();
  await nextRound();
  for (let last = 0; ; await nextRound()) {
    const now = performance.now();
    const limit = acceptedAt > last ? ACCEPTING_MS : SLICE_MS;
    if (now - last <= IDLE_ROUND_MS || now - startedAt >= limit) return;
    last = now;
  }
}

function least(backlogs: Iterable<Backlog>, measure: 'rank' | 'demand'): Backlog | undefined {
  let found: Backlog | undefined;
  for (const backlog of backlogs) if (!found || backlog[measure] < found[measure]) found = backlog;
  return found;
}

/**
 * Shares the process's one thread. Small requests go first. For large ones callers take turns, and
 * each caller's oldest goes first, so that few half-built answers are in memory at once.
 */
class EventLoop {
  /** All the work that has been let run. */
  work = 0;
  #slices = 0;
  #left = 0;
  #nextClockAt = 0;
  #endsAt = 0;
  #isSliceOpen = false;
  readonly #callers = new Map<string, Set<Backlog>>();

  /** Whether this much work may run at once. */
  take(work: number): boolean {
    if (!this.#isSliceOpen) this.#openSlice();
    if (this.#left <= this.#nextClockAt) this.#readClock();
    if (this.#left <= 0) return false;
    this.#count(work);
    return true;
  }

  enqueue(backlog: Backlog): void {
    const own = this.#callers.get(backlog.caller) ?? new Set();
    this.#callers.set(backlog.caller, own.add(backlog));
    if (!this.#isSliceOpen) this.#openSlice();
  }

  #count(work: number): void {
    this.#left -= work;
    this.work += work;
  }

  #readClock(): void {
    if (performance.now() > this.#endsAt) this.#left = 0;
    this.#nextClockAt = this.#left - WORK_BETWEEN_CLOCKS;
  }

  #refill(): void {
    this.#left = SLICE_WORK;
    this.#nextClockAt = SLICE_WORK - WORK_BETWEEN_CLOCKS;
    this.#endsAt = performance.now() + SLICE_MS;
  }

  #openSlice(): void {
    this.#isSliceOpen = true;
    this.#refill();
    setImmediate(() => void this.#serve());
  }

  async #serve(): Promise<void> {
    while (this.#callers.size > 0) {
      await this.#runSlice();
      // What arrives meanwhile need not queue.
      this.#refill();
      await networkHeard();
    }
    this.#isSliceOpen = false;
  }

  async #runSlice(): Promise<void> {
    this.#slices += 1;
    this.#refill();
    // Every other turn begins with large work, so that a stream of small requests cannot starve it.
    let backlog = (this.#slices % 2 === 0 ? undefined : this.#smallest()) ?? this.#nextInRotation();
    while (backlog) {
      this.#count(backlog.release());
      await new Promise<void>(afterMicrotasks);
      if (!backlog.hasMore()) this.#remove(backlog);
      this.#readClock();
      backlog = this.#left > 0 ? (this.#smallest() ?? this.#nextInRotation()) : undefined;
    }
  }

  #smallest(): Backlog | undefined {
    const small = [...this.#callers.values()].flatMap((own) => {
      const found = least(own, 'demand');
      const most = Math.min(SMALL_WORK, SMALL_WORK_OF_A_CALLER / own.size);
      return found && found.demand <= most ? found : [];
    });
    return least(small, 'demand');
  }

  #nextInRotation(): Backlog | undefined {
    const [first] = this.#callers;
    if (!first) return undefined;
    this.#callers.delete(first[0]);
    this.#callers.set(...first);
    return least(first[1], 'rank');
  }

  #remove(backlog: Backlog): void {
    const own = this.#callers.get(backlog.caller);
    if (own?.delete(backlog) && own.size === 0) this.#callers.delete(backlog.caller);
  }
}

export const eventLoop = new EventLoop();

import { subscribe } from 'node:diagnostics_channel';
import { setImmediate as nextRound } from 'node:timers/promises';

// One unit of work is the CPU time that it takes to put one field into an answer.

/** A slice is the work that may run before the event loop polls for I/O again. */
export const SLICE_WORK = 16_000;
const SLICE_MS = 20;
/** How long to go on accepting connections between slices. A small request may be the last of many. */
const ACCEPTING_MS = 150;
const IDLE_ROUND_MS = 0.02;
/** Reading the clock costs about a unit of work, so it is done only this often. */
const WORK_BETWEEN_CLOCKS = 256;
/** A request that has asked for no more work than this goes before larger ones. */
const SMALL_WORK = 12_000;
/** Caps that priority for each caller: every request looks small at first, and may then grow. */
const SMALL_WORK_OF_A_CALLER = 100_000;
/** When half-built answers hold more than this together, the large ones are finished one by one. */
export const BUILT_BY_ALL = 2_000_000;
const BUILT_BY_A_LARGE_ONE = 100_000;

/** The work of one request that waits for a slice. */
export interface Backlog {
  readonly caller: string;
  /** Lower for an older request. */
  readonly rank: number;
  /** All the work that it has asked for so far. */
  readonly demand: number;
  /** The work that has gone into an answer which it still holds. */
  readonly built: number;
  /** Resumes some of the waiting work, and returns how much. */
  release(): number;
  /** Called after the released work has run. Returns whether more is ready. */
  hasMore(): boolean;
}

/** Runs once pending promises have settled. A bare `nextTick` might run before them. */
export const afterMicrotasks = (callback: () => void): void =>
  void Promise.resolve().then(() => process.nextTick(callback));

let acceptedAt = 0;
subscribe('net.server.socket', () => {
  acceptedAt = performance.now();
});

/** Lets I/O run until the loop is idle, because Node accepts only one connection in each round. */
async function pollNetwork(): Promise<void> {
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
 * Shares the process's one thread. Small requests go first. Large ones go round robin by caller, and
 * each caller's oldest goes first, so that few half-built answers are in memory at once.
 */
class EventLoop {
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
    this.#left -= work;
    return true;
  }

  enqueue(backlog: Backlog): void {
    const own = this.#callers.get(backlog.caller) ?? new Set();
    this.#callers.set(backlog.caller, own.add(backlog));
    if (!this.#isSliceOpen) this.#openSlice();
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
      // A fresh allowance lets requests that arrive between slices start without queueing.
      this.#refill();
      await pollNetwork();
    }
    this.#isSliceOpen = false;
  }

  async #runSlice(): Promise<void> {
    this.#slices += 1;
    this.#refill();
    // Every other slice begins with large work, so that a stream of small requests cannot starve it.
    let backlog = (this.#slices % 2 === 0 ? undefined : this.#smallest()) ?? this.#nextInRotation();
    while (backlog) {
      const released = backlog.release();
      this.#left -= released;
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
    const mayGo = this.#memoryRule();
    for (const [caller, own] of this.#callers) {
      const next = least([...own].filter(mayGo), 'rank');
      if (!next) continue;
      this.#callers.delete(caller);
      this.#callers.set(caller, own);
      return next;
    }
    return undefined;
  }

  /** The largest may always go on, so that it ends and makes room. */
  #memoryRule(): (backlog: Backlog) => boolean {
    let [sum, most] = [0, 0];
    for (const own of this.#callers.values()) {
      for (const { built } of own) {
        sum += built;
        most = Math.max(most, built);
      }
    }
    return ({ built }) => sum <= BUILT_BY_ALL || built <= BUILT_BY_A_LARGE_ONE || built === most;
  }

  #remove(backlog: Backlog): void {
    const own = this.#callers.get(backlog.caller);
    if (own?.delete(backlog) && own.size === 0) this.#callers.delete(backlog.caller);
  }
}

export const eventLoop = new EventLoop();

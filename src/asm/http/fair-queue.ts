import { limitExceeded } from '../../base/errors.js';

/** Whose turn a call takes: callers rotate, and so do the requests of one caller. */
export interface Lane {
  caller: string;
  request: object;
}

interface Waiting {
  count: number;
  requests: Map<object, Set<() => void>>;
}

/** Caps the calls in flight, and shares the slots so that a heavy caller cannot starve the rest. */
export class FairQueue {
  inFlight = 0;
  queued = 0;
  readonly #callers = new Map<string, Waiting>();

  constructor(
    private readonly slots: number,
    private readonly maxQueuedPerCaller: number,
  ) {}

  /** Waits for a slot, which must be given back with `release`. */
  async acquire(lane: Lane, signal: AbortSignal | undefined): Promise<void> {
    signal?.throwIfAborted();
    if (this.inFlight < this.slots) {
      this.inFlight += 1;
      return;
    }
    const waiting: Waiting = this.#callers.get(lane.caller) ?? { count: 0, requests: new Map() };
    if (waiting.count >= this.maxQueuedPerCaller) {
      const problem = 'Too many of your calls are waiting for ASM';
      throw limitExceeded('ASM_MAX_QUEUE', this.maxQueuedPerCaller, problem, 1);
    }
    const calls = waiting.requests.get(lane.request) ?? new Set();
    this.#callers.set(lane.caller, waiting);
    waiting.requests.set(lane.request, calls);
    waiting.count += 1;
    this.queued += 1;

    return new Promise((resolve, reject) => {
      const leave = () => {
        signal?.removeEventListener('abort', cancel);
        calls.delete(start);
        waiting.count -= 1;
        this.queued -= 1;
        if (calls.size === 0) waiting.requests.delete(lane.request);
        if (waiting.count === 0) this.#callers.delete(lane.caller);
      };
      const start = () => {
        leave();
        resolve();
      };
      const cancel = () => {
        leave();
        reject(signal?.reason);
      };
      calls.add(start);
      signal?.addEventListener('abort', cancel);
    });
  }

  /** Whether a caller has more calls waiting than can start in one turn of the slots. */
  hasBacklog(caller: string): boolean {
    return (this.#callers.get(caller)?.count ?? 0) > this.slots;
  }

  release(): void {
    const waiting = rotate(this.#callers);
    const [start] = (waiting && rotate(waiting.requests)) ?? [];
    if (start) start();
    else this.inFlight -= 1;
  }
}

/** Moves a map's first entry to its end, and returns its value. */
function rotate<Key, Value>(map: Map<Key, Value>): Value | undefined {
  const [first] = map;
  if (!first) return undefined;
  map.delete(first[0]);
  map.set(...first);
  return first[1];
}

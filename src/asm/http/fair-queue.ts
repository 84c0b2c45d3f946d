import { limitExceeded } from '../../base/errors.js';

/** Whose slot a call takes: callers rotate, and so do the requests of one caller. */
export interface Lane {
  caller: string;
  request: object;
  /** No one waits for its calls. They go one at a time, until `promote`. */
  isBackground?: boolean;
}

interface Call {
  lane: Lane;
  start(): void;
}

interface Waiting {
  count: number;
  requests: Map<object, Set<Call>>;
}

/** Caps the calls in flight, and shares the slots so that a heavy caller cannot starve the rest. */
export class FairQueue {
  inFlight = 0;
  /** Callers' calls that wait for a slot. */
  queued = 0;
  readonly #callers = new Map<string, Waiting>();
  readonly #background = new Set<Call>();
  #hasBackgroundInFlight = false;

  constructor(
    private readonly slots: number,
    private readonly maxQueuedPerCaller: number,
  ) {}

  /** Waits for a slot. The returned function gives it back. */
  async acquire(lane: Lane, signal: AbortSignal | undefined): Promise<() => void> {
    signal?.throwIfAborted();
    if (this.inFlight < this.slots && this.#mayStart(lane)) return this.#take(lane);
    return new Promise((resolve, reject) => {
      const cancel = () => {
        leave();
        reject(signal?.reason);
      };
      const start = () => {
        signal?.removeEventListener('abort', cancel);
        leave();
        resolve(this.#take(lane));
      };
      const leave = this.#enqueue({ lane, start });
      signal?.addEventListener('abort', cancel);
    });
  }

  /** Someone has come to wait for a background lane, which from now on counts as a caller's. */
  promote(lane: Lane): void {
    lane.isBackground = false;
    this.#dispatch(false);
  }

  /** Whether a caller has more calls waiting than there are slots. */
  hasBacklog(caller: string): boolean {
    return (this.#callers.get(caller)?.count ?? 0) > this.slots;
  }

  #mayStart({ isBackground }: Lane): boolean {
    return !isBackground || !this.#hasBackgroundInFlight;
  }

  #take({ isBackground = false }: Lane): () => void {
    this.inFlight += 1;
    this.#hasBackgroundInFlight ||= isBackground;
    return () => {
      this.inFlight -= 1;
      if (isBackground) this.#hasBackgroundInFlight = false;
      this.#dispatch(isBackground);
    };
  }

  /** The background gets any free slot but the one that it has just left, so neither side starves. */
  #dispatch(callersFirst: boolean): void {
    const ofBackground = () => [...this.#background].find(({ lane }) => this.#mayStart(lane));
    const ofCallers = () => {
      const waiting = rotate(this.#callers);
      const [call] = (waiting && rotate(waiting.requests)) ?? [];
      return call;
    };
    while (this.inFlight < this.slots) {
      const call = callersFirst ? (ofCallers() ?? ofBackground()) : (ofBackground() ?? ofCallers());
      if (!call) return;
      call.start();
    }
  }

  /** Returns the way to take the call out again. */
  #enqueue(call: Call): () => void {
    const { caller, request, isBackground } = call.lane;
    if (isBackground) {
      this.#background.add(call);
      return () => this.#background.delete(call);
    }
    const waiting: Waiting = this.#callers.get(caller) ?? { count: 0, requests: new Map() };
    if (waiting.count >= this.maxQueuedPerCaller) {
      const problem = 'Too many of your calls are waiting for ASM';
      throw limitExceeded('ASM_MAX_QUEUE', this.maxQueuedPerCaller, problem, 1);
    }
    const calls = (waiting.requests.get(request) ?? new Set()).add(call);
    this.#callers.set(caller, waiting);
    waiting.requests.set(request, calls);
    waiting.count += 1;
    this.queued += 1;
    return () => {
      calls.delete(call);
      waiting.count -= 1;
      this.queued -= 1;
      if (calls.size === 0) waiting.requests.delete(request);
      if (waiting.count === 0) this.#callers.delete(caller);
    };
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

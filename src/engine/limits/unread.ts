import type { Settings } from '../../settings/definitions.js';
import { overLimit } from '../../settings/read.js';

/** Every client gets this long to read, however much else is waiting. */
const GRACE_MS = 1000;
const SWEEP_MS = 100;

/** An answer or event that is ready, and waits for its client to read it. */
export interface Parcel {
  /** The next chunk. Asking for it says that the one before has been sent. */
  take(): Uint8Array | undefined;
  release(): void;
}

interface Held {
  caller: string;
  bytes: number;
  since: number;
  movedAt: number;
  drop(reason: Error): void;
}

/** Counts and bounds the bytes that clients have yet to read, for the whole process. */
export class Unread {
  bytes = 0;
  readonly #held = new Set<Held>();
  #sweeper: NodeJS.Timeout | undefined;

  constructor(private readonly settings: Settings) {}

  /** Takes `chunks` over. `onDrop` must end the connection, since part of them may have been sent. */
  hold(caller: string, chunks: Uint8Array[], onDrop: (reason: Error) => void): Parcel {
    const { settings } = this;
    const since = performance.now();
    let lent = 0;
    const count = (bytes: number) => {
      held.bytes += bytes;
      this.bytes += bytes;
    };
    const release = () => {
      clearTimeout(deadline);
      count(-held.bytes);
      chunks.length = 0;
      lent = 0;
      this.#held.delete(held);
    };
    const drop = (reason: Error) => {
      release();
      onDrop(reason);
    };
    const held: Held = { caller, bytes: 0, since, movedAt: since, drop };
    const deadline = setTimeout(
      () => drop(overLimit(settings, 'deadlineMs', 'The answer was not read in time')),
      settings.deadlineMs,
    );
    this.#held.add(held);
    for (const chunk of chunks) count(chunk.length);
    this.#sweep();
    return {
      release,
      take() {
        count(-lent);
        held.movedAt = performance.now();
        const chunk = chunks.shift();
        lent = chunk?.length ?? 0;
        if (!chunk) release();
        return chunk;
      },
    };
  }

  /** Counts an answer that is still being made. It has no deadline, and is dropped like any other. */
  reserve(caller: string, onDrop: (reason: Error) => void) {
    const since = performance.now();
    const release = () => {
      if (this.#held.delete(held)) this.bytes -= held.bytes;
    };
    const drop = (reason: Error) => {
      release();
      onDrop(reason);
    };
    const held: Held = { caller, bytes: 0, since, movedAt: since, drop };
    this.#held.add(held);
    const grow = (bytes: number) => {
      if (!this.#held.has(held)) return;
      held.bytes += bytes;
      held.movedAt = performance.now();
      this.bytes += bytes;
      this.#sweep();
    };
    return { grow, release };
  }

  #sweep(): void {
    clearTimeout(this.#sweeper);
    while (this.bytes > this.settings.maxUnreadBytes && this.#held.size > 1) {
      const slowest = this.#slowestOfLargestCaller();
      if (!slowest) {
        this.#sweeper = setTimeout(() => this.#sweep(), SWEEP_MS).unref();
        return;
      }
      slowest.drop(overLimit(this.settings, 'maxUnreadBytes', 'Too many answers wait to be read'));
    }
  }

  #slowestOfLargestCaller(): Held | undefined {
    const totals = new Map<string, number>();
    for (const { caller, bytes } of this.#held)
      totals.set(caller, (totals.get(caller) ?? 0) + bytes);
    const largest = Math.max(...totals.values());
    const now = performance.now();
    return [...this.#held]
      .filter(({ caller, since }) => totals.get(caller) === largest && now - since > GRACE_MS)
      .sort((one, other) => one.movedAt - other.movedAt)[0];
  }
}

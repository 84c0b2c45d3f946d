import { sharedController } from '../../base/abort.js';
import { unavailable } from '../../base/errors.js';
import type { Settings } from '../../settings/definitions.js';
import { overLimit } from '../../settings/read.js';

const ENDED = unavailable('CANCELLED', 'The request was cancelled.');

/** How long a request's work may go on, and the clean-ups that run afterwards. */
export class Lifetime {
  readonly #controller = sharedController();
  readonly #cleanUps: (() => void)[] = [];
  #deadline: NodeJS.Timeout | undefined;
  #endsAt: number | undefined;
  #holds = 0;
  #isOver = false;

  constructor(private readonly settings: Settings) {}

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** The time to its deadline, or a whole one if none is running. */
  get remainingMs(): number {
    return this.#endsAt === undefined
      ? this.settings.deadlineMs
      : Math.max(0, this.#endsAt - performance.now());
  }

  startDeadline(): void {
    this.stopDeadline();
    if (this.#isOver) return;
    const expire = () =>
      this.stop(overLimit(this.settings, 'deadlineMs', 'The request took too long'));
    this.#endsAt = performance.now() + this.settings.deadlineMs;
    this.#deadline = setTimeout(expire, this.settings.deadlineMs);
  }

  stopDeadline(): void {
    clearTimeout(this.#deadline);
    this.#endsAt = undefined;
  }

  /** Fails the work that is left. The request is still answered. */
  stop(reason: Error): void {
    this.#controller.abort(reason);
  }

  onEnd(cleanUp: () => void): void {
    if (this.#isOver && this.#holds === 0) cleanUp();
    else this.#cleanUps.push(cleanUp);
  }

  /** Ends when the client's own signal aborts. */
  endWith(signal: AbortSignal | undefined): void {
    const end = () => this.end();
    if (signal?.aborted) end();
    signal?.addEventListener('abort', end);
    this.onEnd(() => signal?.removeEventListener('abort', end));
  }

  /** Puts `end` off until the returned function is called, so that a write outlives its client. */
  hold(): () => void {
    this.#holds += 1;
    return () => {
      this.#holds -= 1;
      if (this.#isOver) this.end();
    };
  }

  /** The request is answered, or its client has gone. Cancels whatever is still being read. */
  end(): void {
    this.#isOver = true;
    if (this.#holds > 0) return;
    this.stopDeadline();
    this.stop(ENDED);
    for (const cleanUp of this.#cleanUps.splice(0)) cleanUp();
  }
}

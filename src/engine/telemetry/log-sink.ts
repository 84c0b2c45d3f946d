import { Writable } from 'node:stream';
import { untilAborted } from '../../base/abort.js';
import { toError } from '../../base/errors.js';

export interface LogStream {
  /** Throwing, or a promise that rejects, says that the line was not taken. */
  write(line: string): unknown;
}

/** Past this, a reader has stalled, and lines are dropped to keep the process alive. */
const MAX_WAITING_BYTES = 4 << 20;
const RECEIPT_MS = 2000;

const ignore = () => undefined;

/** Passes lines on without ever blocking or throwing, and can tell whether one arrived. */
export class LogSink {
  lostLines = 0;
  #onReceipt: ((error?: unknown) => void) | undefined;

  constructor(private readonly stream: LogStream = process.stdout) {
    // A failed write is handled in its callback. Without a listener, the event would end the process.
    if (stream instanceof Writable && !stream.listeners('error').includes(ignore))
      stream.on('error', ignore);
  }

  write(line: string): void {
    const { stream } = this;
    const onReceipt = this.#onReceipt;
    const done = (error?: unknown) => {
      if (error) this.#lose(error);
      onReceipt?.(error);
    };
    try {
      if (!(stream instanceof Writable))
        Promise.resolve(stream.write(line)).then(
          () => done(),
          (error) => done(toError(error)),
        );
      else if (stream.writableLength < MAX_WAITING_BYTES) stream.write(line, done);
      else done(new Error('its reader has stalled'));
    } catch (error) {
      done(toError(error));
    }
  }

  /** Whether the line that `log` writes is taken. */
  async takes(log: () => void): Promise<boolean> {
    const receipt = new Promise<unknown>((resolve) => {
      this.#onReceipt = resolve;
    });
    log();
    this.#onReceipt = undefined;
    return !(await untilAborted(receipt, AbortSignal.timeout(RECEIPT_MS)).catch(toError));
  }

  #lose(error: unknown): void {
    this.lostLines += 1;
    if (this.lostLines > 1) return;
    console.error(
      `asm-gateway cannot write its log (${toError(error).message}), and refuses writes to ASM until it can.`,
    );
  }
}

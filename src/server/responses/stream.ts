import { formatError } from '../../engine/answers/errors.js';
import type { Parcel } from '../../engine/limits/unread.js';
import type { RequestState } from '../../engine/request/state.js';

/** Below the idle time of common proxies. */
export const HEARTBEAT_MS = 12_000;

/** Tells nginx and compressing middleware to pass each chunk on as it comes. */
export const UNBUFFERED = { 'cache-control': 'no-store, no-transform', 'x-accel-buffering': 'no' };

export function reportBreak(error: unknown, state: RequestState): void {
  const formatted = formatError(error, state);
  state.runtime.log.warn({ ...state.ids, error: formatted }, 'stream broken off');
}

/**
 * A body that asks its source for more only when the client has read all before it, and counts what
 * waits in between. It ends with the request.
 */
export function bodyFrom(
  source: AsyncIterator<Uint8Array[]> | Iterator<Uint8Array[]>,
  state: RequestState,
  heartbeat?: string,
): ReadableStream<Uint8Array> {
  let parcel: Parcel | undefined;
  let isOver = false;
  let breakOff: (error: unknown) => void;

  function start(controller: ReadableStreamDefaultController<Uint8Array>): void {
    breakOff = (error) => {
      if (isOver) return;
      isOver = true;
      reportBreak(error, state);
      controller.error(error);
    };
    const beat = () => {
      if (!isOver && !parcel && controller.desiredSize === 0)
        controller.enqueue(Buffer.from(heartbeat ?? ''));
    };
    const timer = heartbeat ? setInterval(beat, HEARTBEAT_MS) : undefined;
    state.lifetime.onEnd(() => {
      clearInterval(timer);
      parcel?.release();
      if (!isOver) controller.error(state.signal.reason);
      isOver = true;
      Promise.resolve(source.return?.()).catch(() => undefined);
    });
  }

  async function pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    for (;;) {
      const chunk = parcel?.take();
      if (chunk?.length === 0) continue;
      if (chunk) return controller.enqueue(chunk);
      parcel = undefined;
      const { done, value } = await source.next();
      if (isOver) return;
      if (done) {
        isOver = true;
        return controller.close();
      }
      parcel = state.runtime.unread.hold(state.caller.name, value, breakOff);
    }
  }

  return new ReadableStream(
    { start, pull: (controller) => pull(controller).catch(breakOff) },
    { highWaterMark: 0 },
  );
}

import { isAsyncIterable } from '@graphql-tools/utils';
import { type ExecutionResult, locatedError } from 'graphql';
import { MAX_TIMER_MS } from '../../base/bounded.js';
import { hasCode } from '../../base/errors.js';
import { Pace } from '../../base/pace.js';
import type { Results } from '../executor/executor.js';
import { shuttingDown } from '../runtime.js';
import type { RequestState } from './state.js';

const OPENING_WORK = 1000;

/** Waits for a slice of the event loop, since hundreds of clients can reconnect at once. */
export const sliceToOpen = ({ caller, signal }: RequestState): Promise<void> =>
  new Pace(caller.name, signal).later(OPENING_WORK);

/** Stops the request when its token expires or is logged out, or a reload takes it or its rights away. */
export function stopWithToken({ caller, lifetime, runtime }: RequestState): void {
  runtime.logouts.watch(caller, lifetime);
  let timer: NodeJS.Timeout | undefined;
  const check = () => {
    clearTimeout(timer);
    const { callers } = runtime;
    const end = callers.stillHolds(caller);
    if (end) return lifetime.stop(end);
    const expiresAt = callers.expiryOf(caller);
    if (expiresAt === undefined) return;
    timer = setTimeout(check, Math.max(1, Math.min(expiresAt - Date.now(), MAX_TIMER_MS)));
  };
  // A reload may have come since the caller was admitted.
  check();
  runtime.tokenChecks.add(check);
  lifetime.onEnd(() => {
    clearTimeout(timer);
    runtime.tokenChecks.delete(check);
  });
}

async function* untilRefused(parts: AsyncIterable<ExecutionResult>, { signal }: RequestState) {
  for await (const part of parts) {
    // Parts that are already made would go on, for as long as the client takes to read them.
    if (hasCode(signal.reason, 'UNAUTHENTICATED', 'FORBIDDEN')) {
      yield { errors: [locatedError(signal.reason, undefined)], hasNext: false };
      return;
    }
    yield part;
  }
}

/** Ends an answer in parts with its token. Its last part then says why. */
export function partsWithToken(results: Results, request: RequestState): Results {
  if (!isAsyncIterable(results)) return results;
  stopWithToken(request);
  return untilRefused(results, request);
}

/** Counts against the caller's open streams, until the request or its token ends. */
export function openStream(request: RequestState): void {
  stopWithToken(request);
  request.signal.throwIfAborted();
  request.lifetime.onEnd(request.runtime.quotas.openStream(request.caller.name));
}

/** A stream with no deadline, which a shutdown does not wait for. */
export function openSubscription(request: RequestState): void {
  const { lifetime, runtime } = request;
  request.isSubscription = true;
  if (runtime.isDraining) throw shuttingDown();
  openStream(request);
  lifetime.stopDeadline();
  runtime.subscriptions.add(lifetime);
  lifetime.onEnd(() => runtime.subscriptions.delete(lifetime));
}

/** A subscription that a shutdown ended or refused is not complete: its client should open it again. */
export const isInterrupted = ({ isSubscription, runtime }: RequestState): boolean =>
  isSubscription && runtime.isDraining;

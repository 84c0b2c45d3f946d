import { Pace } from '../../base/pace.js';
import { tokenExpired } from '../access/login-tokens.js';
import { shuttingDown } from '../runtime.js';
import type { RequestState } from './state.js';

const MAX_TIMER_MS = 2 ** 31 - 1;
const OPENING_WORK = 1000;

/** Waits for a slice of the event loop, since hundreds of clients can reconnect at once. */
export const sliceToOpen = ({ caller, signal }: RequestState): Promise<void> =>
  new Pace(caller.name, signal).later(OPENING_WORK);

/** Stops the request when its token expires or is logged out. */
export function stopWithToken({ caller, lifetime, runtime }: RequestState): void {
  const { expiresAt } = caller;
  runtime.logouts.watch(caller, lifetime);
  if (expiresAt === undefined) return;
  let timer: NodeJS.Timeout | undefined;
  const check = () => {
    const left = expiresAt - Date.now();
    if (left > 0) timer = setTimeout(check, Math.min(left, MAX_TIMER_MS));
    else lifetime.stop(tokenExpired());
  };
  check();
  lifetime.onEnd(() => clearTimeout(timer));
}

/** Counts against the caller's open streams, until the request or its token ends. */
export function openStream(request: RequestState): void {
  request.signal.throwIfAborted();
  request.lifetime.onEnd(request.runtime.quotas.openStream(request.caller.name));
  stopWithToken(request);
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

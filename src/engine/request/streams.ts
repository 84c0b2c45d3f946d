import { Pace } from '../../base/pace.js';
import { tokenExpired } from '../access/login-tokens.js';
import { shuttingDown } from '../runtime.js';
import type { Visit } from './state.js';

const MAX_TIMER_MS = 2 ** 31 - 1;
const OPENING_VALUES = 1000;

/** Streams are opened by the hundred, as when their clients reconnect. */
export const turnToOpen = ({ caller, signal }: Visit): Promise<void> =>
  new Pace(caller.name, signal).later(OPENING_VALUES);

/** Stops what would outlast the token that let it in. */
export function stopWithToken({ caller, lifetime, runtime }: Visit): void {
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

/** Takes one of the caller's places for streams, until the request or its token ends. */
export function openStream(visit: Visit): void {
  visit.signal.throwIfAborted();
  visit.lifetime.onEnd(visit.runtime.quotas.openStream(visit.caller.name));
  stopWithToken(visit);
}

/** A stream with no deadline, which a shutdown does not wait for. */
export function openSubscription(visit: Visit): void {
  const { lifetime, runtime } = visit;
  if (runtime.isDraining) throw shuttingDown();
  openStream(visit);
  visit.isSubscription = true;
  lifetime.stopDeadline();
  runtime.subscriptions.add(lifetime);
  lifetime.onEnd(() => runtime.subscriptions.delete(lifetime));
}

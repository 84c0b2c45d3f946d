import type { Account } from '../../asm/login.js';
import { untilAborted } from '../../base/abort.js';
import { codeOf } from '../../base/errors.js';
import type { RequestState } from '../request/state.js';
import { asUser } from './callers.js';
import { loggedOut } from './logouts.js';

/** Has ASM check a caller's own account, unless it has lately. */
export async function checkPassword(
  request: RequestState,
  account: Account,
  isFromToken = false,
): Promise<void> {
  const { throttle, quotas, auditLog } = request.runtime;
  const estate = request.estate();
  const { appliance } = estate;
  const { address } = request.caller;
  const session = appliance.sessions.of(account);
  const wasLoggedIn = session.isLoggedIn;
  // It has no signal: hanging up early must not keep a wrong guess from being counted.
  const client = request.clientFor(estate, session);
  const audit = (caller: string, outcome: string) =>
    auditLog.info({ ...request.ids, caller, address, outcome }, 'login');
  try {
    if (!wasLoggedIn) await quotas.countRequest(`logins ${address}`);
    await untilAborted(throttle.logIn(client, address, isFromToken), request.signal);
    if (!wasLoggedIn) audit(asUser(account, address).name, 'done');
  } catch (error) {
    // Failed sessions are dropped, or guesses would evict real ones. One with a Retry-After to obey stays.
    if (!session.isLoggedIn && !appliance.pauseOf(session).isLong)
      appliance.sessions.forget(session);
    // The user name stays out, since it may be a password typed into the wrong field.
    audit(request.caller.name, codeOf(error));
    throw error;
  }
}

/** Finds out who is calling, and counts the request against them or, if that fails, their address. */
export async function admit(request: RequestState, incoming: Request): Promise<void> {
  const { callers, quotas, logouts } = request.runtime;
  request.trace.begin();
  let catchingUp: Promise<void> | undefined;
  try {
    const caller = await callers.identify(incoming, request.caller.address);
    catchingUp = request.catchUp();
    if (caller.account?.owner === 'caller') {
      await catchingUp;
      if (logouts.has(caller)) throw loggedOut();
      await checkPassword(request, caller.account, caller.tokenId !== undefined);
    }
    request.caller = caller;
  } finally {
    // Together, they are one round trip to Redis.
    await Promise.all([catchingUp, quotas.countRequest(request.caller.name)]);
  }
}

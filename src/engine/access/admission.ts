import type { Account } from '../../asm/login.js';
import { untilAborted } from '../../base/abort.js';
import { codeOf } from '../../base/errors.js';
import type { Visit } from '../request/state.js';
import { asUser } from './callers.js';
import { loggedOut } from './logouts.js';

/** Has ASM check a caller's own account, unless it has lately. */
export async function checkPassword(
  visit: Visit,
  account: Account,
  isFromToken = false,
): Promise<void> {
  const { appliance, throttle, quotas, auditLog } = visit.runtime;
  const { address } = visit.caller;
  const session = appliance.sessions.of(account);
  const wasLoggedIn = session.isLoggedIn;
  // It has no signal: hanging up early must not keep a wrong guess from being counted.
  const client = visit.clientFor(session);
  const audit = (caller: string, outcome: string) =>
    auditLog.info({ ...visit.ids, caller, address, outcome }, 'login');
  try {
    if (!wasLoggedIn) await quotas.countRequest(`logins ${address}`);
    await untilAborted(throttle.logIn(client, address, isFromToken), visit.signal);
    if (!wasLoggedIn) audit(asUser(account, address).name, 'done');
  } catch (error) {
    // Guesses must not crowd real sessions out. One that ASM has told to wait must remember that.
    if (!session.isLoggedIn && !appliance.pauseOf(session).isLong)
      appliance.sessions.forget(session);
    // The user name stays out, since it may be a password typed into the wrong field.
    audit(visit.caller.name, codeOf(error));
    throw error;
  }
}

/** Finds out who is calling, and counts the request against them or, if that fails, their address. */
export async function admit(visit: Visit, request: Request): Promise<void> {
  const { callers, quotas, logouts } = visit.runtime;
  visit.trace.begin();
  let catchingUp: Promise<void> | undefined;
  try {
    const caller = await callers.identify(request, visit.caller.address);
    catchingUp = visit.catchUp();
    if (caller.account?.owner === 'caller') {
      await catchingUp;
      if (logouts.has(caller)) throw loggedOut();
      await checkPassword(visit, caller.account, caller.tokenId !== undefined);
    }
    visit.caller = caller;
  } finally {
    // Together, they are one round trip to Redis.
    await Promise.all([catchingUp, quotas.countRequest(visit.caller.name)]);
  }
}

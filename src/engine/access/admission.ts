import type { Account } from '../../asm/login.js';
import { untilAborted } from '../../base/abort.js';
import { codeOf } from '../../base/errors.js';
import type { Estate } from '../estate.js';
import type { RequestState } from '../request/state.js';
import { applianceInLine } from '../telemetry/audit.js';
import { asUser } from './callers.js';
import { applianceNamedIn, estateForLogin } from './login-appliance.js';
import { loggedOut } from './logouts.js';

/** Has ASM check a caller's own account, unless it has lately. */
export async function checkPassword(
  request: RequestState,
  estate: Estate,
  account: Account,
  isFromToken = false,
): Promise<void> {
  const { throttle, quotas, auditLog } = request.runtime;
  const { appliance } = estate;
  const { address } = request.caller;
  const session = appliance.sessions.of(account);
  const wasLoggedIn = session.isLoggedIn;
  // It has no signal: hanging up early must not keep a wrong guess from being counted.
  const client = request.clientFor(estate, session);
  const audit = (caller: string, outcome: string) =>
    auditLog.info(
      { ...request.ids, caller, address, ...applianceInLine(request, estate.key), outcome },
      'login',
    );
  try {
    if (!wasLoggedIn) await quotas.countRequest(`logins ${address}`);
    await untilAborted(throttle.logIn(client, address, isFromToken), request.signal);
    if (!wasLoggedIn) audit(asUser(account, estate.key, address).name, 'done');
  } catch (error) {
    // Failed sessions are dropped, or guesses would evict real ones. One with a Retry-After to obey stays.
    if (!session.isLoggedIn && !appliance.pauseOf(session).isLong)
      appliance.sessions.forget(session);
    // The user name stays out, since it may be a password typed into the wrong field.
    audit(request.caller.name, codeOf(error));
    throw error;
  }
}

/**
 * Finds out who is calling, and counts the request against them or, if that fails, their address.
 * `readBody` is called only to learn which of several appliances a password is for.
 */
export async function admit(
  request: RequestState,
  incoming: Request,
  readBody?: () => Promise<string>,
): Promise<void> {
  const { callers, quotas, logouts, estates } = request.runtime;
  const chooseEstate = async () => {
    const key =
      estates.length > 1
        ? applianceNamedIn(incoming.url, await readBody?.())
        : (new URL(incoming.url).searchParams.get('appliance') ?? undefined);
    return estateForLogin(estates, key);
  };
  request.trace.begin();
  let catchingUp: Promise<void> | undefined;
  try {
    const caller = await callers.identify(incoming, request.caller.address, chooseEstate);
    catchingUp = request.catchUp();
    if (caller.account?.owner === 'caller') {
      await catchingUp;
      if (logouts.has(caller)) throw loggedOut();
      const estate = estateForLogin(estates, caller.appliance);
      await checkPassword(request, estate, caller.account, caller.tokenId !== undefined);
    }
    request.caller = caller;
  } finally {
    // Together, they are one round trip to Redis.
    await Promise.all([catchingUp, quotas.countRequest(request.caller.name)]);
  }
}

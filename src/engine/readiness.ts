import { isInAsmsWords, MissingPath } from '../asm/absence.js';
import type { Appliance } from '../asm/appliance.js';
import { AsmClient } from '../asm/client.js';
import { statusError } from '../asm/http/status-errors.js';
import { BASE_PATH } from '../asm/paths.js';
import { devices } from '../asm/resources/device.js';
import { timeZone } from '../asm/resources/settings.js';
import { badResponse, hasCode, hasStatus } from '../base/errors.js';
import type { Estate } from './estate.js';

const CALLER = 'readiness';

/** With no account to log in as, a refusal from the API is the only sign that ASM is running. */
async function knock(appliance: Appliance): Promise<void> {
  const request = {
    method: 'GET',
    target: `${BASE_PATH}${devices.path}?limit=1`,
    headers: { accept: 'application/json' },
  } as const;
  const pause = appliance.pauseOf(appliance);
  const sender = {
    pause,
    lane: { caller: CALLER, request },
    signal: undefined,
    onSent: () => undefined,
  };
  const reply = await appliance.channel.send(() => request, sender, true);
  const { status } = reply;
  if (status === 401 || status === 403) return;
  if (status < 300) throw badResponse('The server at ASM_URL asks for no login, so it is not ASM.');
  if (status < 400 || status === 429 || status >= 500) throw pause.explain(statusError(reply, []));
  if (!isInAsmsWords(reply)) throw new MissingPath({ method: 'GET', path: devices.path });
}

/** Makes the smallest call there is, and throws unless ASM itself answers it. */
export async function checkReady({ appliance, account }: Estate): Promise<void> {
  if (!account) return knock(appliance);
  const client = new AsmClient(appliance, appliance.sessions.of(account), {
    caller: CALLER,
    fresh: true,
  });
  try {
    await client.get(timeZone.path);
  } catch (error) {
    const mayLackIt =
      hasStatus(error, 403, 404) ||
      error instanceof MissingPath ||
      hasCode(error, 'ASM_UNSUPPORTED');
    if (!mayLackIt) throw error;
    await client.get(devices.path, [['limit', '1']]);
  }
}

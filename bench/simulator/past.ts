import type { Simulator } from 'asm-gateway/simulator';
import { ENTITIES } from '../../dist/asm/resources/index.js';
import { type Reread, recordPast, type Step } from '../../dist/cli/demo/past.js';
import { readSettings } from '../../dist/settings/read.js';
import { SERVICE_ACCOUNT } from './accounts.js';

const DAY_MS = 86_400_000;
/** What happens to a server often makes two records: one of the device, and one of the server. */
const HAPPENINGS_PER_RECORD = 0.72;

export const driftBy = (simulator: Simulator, records: number, at?: number) =>
  simulator.drift(Math.ceil(records * HAPPENINGS_PER_RECORD), at);

/** After the baseline, the large lists come straight from the estate, which saves hours of reading. */
function dayOf(simulator: Simulator, records: number, at: number): Step {
  const happen = () => {
    const changed = new Set(driftBy(simulator, records, at));
    const { devices, servers, chassis } = simulator.estate;
    const lists: Record<string, Reread> = {
      Device: { rows: devices, changed },
      Server: { rows: servers, changed },
      Chassis: { rows: chassis, changed },
      DeviceGroup: undefined,
      Credential: undefined,
    };
    const drifting = ENTITIES.filter(({ name }) => name in lists);
    return new Map(drifting.map((resource) => [resource, lists[resource.name]]));
  };
  return { at, happen };
}

export interface Past {
  path: string;
  /** The origin that the history is tied to. */
  url: string;
  days: number;
  recordsADay: number;
}

export function buildPast(simulator: Simulator, { path, url, days, recordsADay }: Past) {
  const since = Date.now() - days * DAY_MS;
  const settings = readSettings({
    asmUrl: url,
    asmUsername: SERVICE_ACCOUNT.username,
    asmPassword: SERVICE_ACCOUNT.password,
    historyUrl: path,
  });
  const steps = Array.from({ length: days }, (_, day) =>
    dayOf(simulator, recordsADay, since + (day + 0.5) * DAY_MS),
  );
  return recordPast(settings, since, steps);
}

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ENTITIES } from '../../asm/resources/index.js';
import type { Settings } from '../../settings/definitions.js';
import type { Simulators } from './appliances.js';
import type { Step } from './past.js';

const DAY_MS = 86_400_000;
/** A day more than a month, so that `at=30d` has an answer. */
const DAYS = 31;
const CHANGES_A_DAY = 10;
const DRIFT_MS = 15_000;
export const DEMO_MIRROR_MS = 5000;

/** Groups and credentials say which devices they have. */
const DRIFTING = ['Device', 'Server', 'Chassis', 'DeviceGroup', 'Credential'];

/** A path for a history that ends with the process. */
export function temporaryHistory(): string {
  const folder = mkdtempSync(join(tmpdir(), 'asm-gateway-demo-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  return join(folder, 'history.db');
}

/** Records a month of the simulators' drift, which then goes on. */
export async function liveAMonth(simulators: Simulators, settings: Settings): Promise<void> {
  const { recordPast } = await import('./past.js');
  const since = Date.now() - DAYS * DAY_MS;
  const lists = ENTITIES.filter(({ name }) => DRIFTING.includes(name));
  const steps = [...simulators].flatMap(([appliance, simulator], index) =>
    Array.from({ length: DAYS }, (_, day): Step => {
      // At hours that vary from day to day, and from one appliance to the next.
      const at = since + Math.round((day + 0.2 + ((day * 0.618 + index * 0.27) % 0.7)) * DAY_MS);
      return {
        at,
        appliance,
        happen() {
          simulator.drift(CHANGES_A_DAY, at);
          return new Map(lists.map((resource) => [resource, undefined]));
        },
      };
    }),
  );
  steps.sort((one, other) => one.at - other.at);
  await recordPast(settings, since, steps);
  for (const simulator of simulators.values())
    setInterval(() => simulator.drift(), DRIFT_MS).unref();
}

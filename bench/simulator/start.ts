import { Child, type Remote } from '../processes/child.js';
import { ACCOUNTS } from './accounts.js';
import type { SimulatorMethods } from './process.js';

export type RowSize = 'lean' | 'real';

export const ESTATE = { devices: 5000, chassis: 300, deployments: 200 };

export interface Appliance {
  url: string;
  /** A device from the middle of the list. */
  deviceId: string;
  child: Child;
  control: Remote<SimulatorMethods>;
}

export async function startAppliance(
  rowSize: RowSize,
  { devices = ESTATE.devices, recordCalls = false } = {},
): Promise<Appliance> {
  const child = await Child.fromSource('The simulator', new URL('process.ts', import.meta.url));
  const control = child.remote<SimulatorMethods>();
  const started = await control.start({
    rowSize,
    recordCalls,
    accounts: ACCOUNTS,
    // Deployments stay as they are: no workload that varies the estate reads them.
    size: { ...ESTATE, devices, chassis: Math.round((ESTATE.chassis * devices) / ESTATE.devices) },
    behaviour: { staticEstate: true, jobStepMs: null },
  });
  return { ...started, child, control };
}

/** The calls that the simulator received while `work` ran. */
export async function countCalls({ control }: Appliance, work: () => Promise<unknown>) {
  await control.resetCalls();
  await work();
  return control.callCount();
}

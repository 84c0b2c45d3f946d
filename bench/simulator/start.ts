import { API } from '../contenders/rest/client.js';
import { readDirectly } from '../measure/known.js';
import { Child, type Remote } from '../processes/child.js';
import { figure } from '../report/output.js';
import { ACCOUNTS } from './accounts.js';
import type { SimulatorMethods } from './process.js';

export type RowSize = 'lean' | 'real';

export const ESTATE = { devices: 5000, chassis: 300, deployments: 200 };

export type Estate = typeof ESTATE;

/** The usual estate, with all its parts in proportion. */
export const estateOf = (devices: number): Estate => ({
  devices,
  chassis: Math.round((ESTATE.chassis * devices) / ESTATE.devices),
  deployments: Math.round((ESTATE.deployments * devices) / ESTATE.devices),
});

export interface Appliance extends Awaited<ReturnType<SimulatorMethods['start']>> {
  child: Child;
  control: Remote<SimulatorMethods>;
}

const SIMULATOR = new URL('process.ts', import.meta.url);
const LISTS = { ManagedDevice: 'devices', Server: 'servers', Deployment: 'deployments' } as const;
const WARMING_ROWS = 1000;

/** Has the simulator encode its rows now, so that no contender waits for that. */
export const warm = (appliance: Appliance) =>
  readDirectly(appliance, async (_, asm) => {
    for (const [path, list] of Object.entries(LISTS)) {
      for (let offset = 0; offset < appliance.size[list]; offset += WARMING_ROWS)
        await asm.drain(`${API}/${path}?offset=${offset}&limit=${WARMING_ROWS}`);
    }
  });

export async function startAppliance(rowSize: RowSize, size: Estate, seed = 1): Promise<Appliance> {
  const child = await Child.fromSource('The simulator', SIMULATOR, ['--max-old-space-size=8192']);
  const control = child.remote<SimulatorMethods>();
  const behaviour = {
    staticEstate: true,
    jobStepMs: null,
    wholeDeploymentLists: rowSize === 'real',
  };
  const started = await control.start({
    rowSize,
    seed,
    size,
    accounts: ACCOUNTS,
    behaviour,
    recordCalls: false,
  });
  const appliance = { ...started, child, control };
  await warm(appliance);
  return appliance;
}

export const describeEstate = ({ size }: Appliance) =>
  `${figure(size.devices)} devices, ${figure(size.servers)} servers, ${figure(size.chassis)} chassis and ${figure(size.deployments)} deployments`;

/** The calls that the simulator received while `work` ran, and the bytes that it sent. */
export async function trafficOf({ control }: Appliance, work: () => Promise<unknown>) {
  await control.resetCalls();
  await work();
  return control.traffic();
}

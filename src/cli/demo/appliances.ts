import { InvalidArgumentError } from 'commander';
import { DEFAULT_KEY } from '../../asm/resources/appliance.js';
import type { Simulator } from '../../simulator/index.js';
import { type EstateFlags, simulate } from '../estate-options.js';

const MAX_APPLIANCES = 20;
const KEYS = ['east', 'west', 'north', 'south'];
const DEVICES = [120, 80, 60];

/** The simulators of a demo, by key. */
export type Simulators = ReadonlyMap<string, Simulator>;

export function applianceCount(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MAX_APPLIANCES) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 1 to ${MAX_APPLIANCES}.`);
}

/** Unless the flags say otherwise, sizes differ and every third is a PowerFlex Manager. */
function estateAt(index: number, flags: EstateFlags): EstateFlags {
  const isMixedIn = !flags.product && index % 3 === 2;
  return {
    ...flags,
    ...(isMixedIn && { product: 'powerflex', chassis: undefined }),
    seed: (flags.seed ?? 1) + index,
    devices: flags.devices ?? DEVICES[index % DEVICES.length],
  };
}

export async function closeAll(simulators: Simulators): Promise<void> {
  await Promise.all([...simulators.values()].map((simulator) => simulator.close()));
}

/** Without a count, it is the one appliance that `ASM_URL` would name. */
export async function simulateAll(flags: EstateFlags, count?: number): Promise<Simulators> {
  if (count === undefined) return new Map([[DEFAULT_KEY, await simulate(flags)]]);
  const simulators = new Map<string, Simulator>();
  try {
    for (let index = 0; index < count; index++)
      simulators.set(KEYS[index] ?? `site-${index + 1}`, await simulate(estateAt(index, flags)));
    return simulators;
  } catch (error) {
    await closeAll(simulators);
    throw error;
  }
}

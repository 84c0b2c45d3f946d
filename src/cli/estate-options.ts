import { type Command, InvalidArgumentError, Option } from 'commander';
import { toError } from '../base/errors.js';
import { SettingsError } from '../settings/read.js';
import {
  type Product,
  type Simulator,
  type SimulatorOptions,
  startSimulator,
} from '../simulator/index.js';

export interface EstateFlags {
  product?: Product;
  seed?: number;
  devices?: number;
  chassis?: number;
  deployments?: number;
}

export function wholeNumber(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number.');
}

export const withEstateOptions = (command: Command) =>
  command
    .addOption(
      new Option('--product <name>', 'the appliance to simulate (default: asm)').choices([
        'asm',
        'powerflex',
      ]),
    )
    .option(
      '--seed <number>',
      'the same seed and sizes give the same simulated estate (default: 1)',
      wholeNumber,
    )
    .option('--devices <count>', 'simulated devices (default: 120)', wholeNumber)
    .option('--chassis <count>', 'simulated chassis, for asm (default: in proportion)', wholeNumber)
    .option('--deployments <count>', 'simulated deployments (default: in proportion)', wholeNumber);

export async function simulate(
  { product, seed, devices, chassis, deployments }: EstateFlags,
  options: SimulatorOptions = {},
): Promise<Simulator> {
  try {
    return await startSimulator({
      product,
      seed,
      size: { devices, chassis, deployments },
      recordCalls: false,
      ...options,
    });
  } catch (error) {
    throw new SettingsError(`Cannot start the simulator: ${toError(error).message}`);
  }
}

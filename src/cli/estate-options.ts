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
  from?: string;
  product?: Product;
  seed?: number;
  devices?: number;
  chassis?: number;
  deployments?: number;
}

const DECIDED_BY_RECORDING = [
  'product',
  'seed',
  'devices',
  'chassis',
  'deployments',
  'rowSize',
  'history',
  'appliances',
];

export function wholeNumber(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number.');
}

export const withEstateOptions = (command: Command) =>
  command
    .addOption(
      new Option('--from <folder>', 'serve a recording in place of a made-up estate').conflicts(
        DECIDED_BY_RECORDING,
      ),
    )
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

/** Lines that say what is being replayed, and whether it is partial. */
export function recordingNotice({ recording }: Simulator): string[] {
  if (!recording) return [];
  const { recordedAt, gaps } = recording;
  if (gaps.length === 0) return [`Replaying a recording of ${recordedAt}.`];
  return [
    `Replaying a partial recording of ${recordedAt}. What it does not hold answers with an error.`,
    ...gaps.map((gap) => `  ${gap}`),
  ];
}

export async function simulate(
  { from, product, seed, devices, chassis, deployments }: EstateFlags,
  options: SimulatorOptions = {},
): Promise<Simulator> {
  try {
    return await startSimulator({
      ...(from === undefined
        ? { product, seed, size: { devices, chassis, deployments } }
        : { from }),
      recordCalls: false,
      ...options,
    });
  } catch (error) {
    throw new SettingsError(`Cannot start the simulator: ${toError(error).message}`);
  }
}

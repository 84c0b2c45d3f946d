import { fileURLToPath } from 'node:url';
import { Command, InvalidArgumentError, Option } from 'commander';
import type { RowSize } from './simulator/start.js';

export interface Options {
  sections: string[];
  cases: string[];
  rowSize: RowSize;
  quick: boolean;
  /** Only the contenders that a target needs. */
  brief: boolean;
  mesh: boolean;
  profileDir: string | undefined;
  rounds: number;
  /** For each contender in a round. */
  roundMs: number;
  warmUpMs: number;
  soakSeconds: number;
  historyDevices: number;
}

interface Flags {
  only?: string[];
  case?: string[];
  rows: RowSize;
  rounds?: number;
  soak: number;
  historyDevices?: string;
  quick?: boolean;
  brief?: boolean;
  mesh: boolean;
  cpuProf?: string | true;
}

const PROFILES = fileURLToPath(new URL('profiles', import.meta.url));

function count(text: string): number {
  if (/^[1-9]\d?$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 1 to 99.');
}

const listOf = (choices: string[]) => (text: string) => {
  const words = text.split(',');
  if (words.every((word) => choices.includes(word))) return words;
  throw new InvalidArgumentError(`Choose from ${choices.join(', ')}.`);
};

export function readOptions(sections: string[], cases: string[]): Options {
  const flags = new Command('npm run bench --')
    .option('--only <list>', `sections: ${sections.join(', ')}`, listOf(sections))
    .option('--case <list>', `only these cases of stress: ${cases.join(', ')}`, listOf(cases))
    .addOption(
      new Option('--rows <size>', 'the size of rows').choices(['lean', 'real']).default('real'),
    )
    .option('--rounds <count>', 'interleaved rounds (default: 3)', count)
    .option('--soak <minutes>', 'length of the run with faults', count, 1)
    .addOption(
      new Option('--history-devices <count>', 'the full size of `history` (default: 5000)').choices(
        ['500', '5000', '50000'],
      ),
    )
    .option('--quick', 'one short round and smaller estates, to check the harness')
    .option('--brief', 'run only the contenders that the targets are judged against')
    .option('--no-mesh', 'leave out GraphQL Mesh, and do not install it')
    .option('--cpu-prof [folder]', 'profile each gateway process (default: bench/profiles)')
    .parse()
    .opts<Flags>();
  const quick = flags.quick ?? false;
  return {
    sections: flags.only ?? (flags.case ? ['stress'] : sections),
    cases: flags.case ?? cases,
    rowSize: flags.rows,
    quick,
    brief: flags.brief ?? false,
    mesh: flags.mesh,
    profileDir: flags.cpuProf === true ? PROFILES : flags.cpuProf,
    rounds: flags.rounds ?? (quick ? 1 : 3),
    roundMs: quick ? 150 : 400,
    warmUpMs: quick ? 100 : 600,
    soakSeconds: quick ? 12 : flags.soak * 60,
    historyDevices: Number(flags.historyDevices ?? (quick ? 500 : 5000)),
  };
}

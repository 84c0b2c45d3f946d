import { fileURLToPath } from 'node:url';
import { Command, InvalidArgumentError, Option } from 'commander';
import type { RowSize } from './simulator/start.js';

export interface Options {
  sections: string[];
  rowSizes: RowSize[];
  quick: boolean;
  /** Only the contenders that a target needs. */
  brief: boolean;
  mesh: boolean;
  profileDir: string | undefined;
  rounds: number;
  /** For each contender in a round. */
  roundMs: number;
  warmUpMs: number;
}

interface Flags {
  only?: string[];
  rows?: RowSize;
  rounds?: number;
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

export function readOptions(sections: Record<string, { targets: number[] }>): Options {
  const entries = Object.entries(sections);
  const choices = entries
    .map(([name, { targets }]) => (targets.length > 0 ? `${name} (${targets.join(', ')})` : name))
    .join(', ');
  const pick = (list: string) =>
    list.split(',').map((word) => {
      const found = entries.find(
        ([name, { targets }]) => name === word || targets.includes(Number(word)),
      );
      if (!found) throw new InvalidArgumentError(`Choose from ${choices}.`);
      return found[0];
    });
  const flags = new Command('npm run bench --')
    .option('--only <list>', `sections, by name or by target: ${choices}`, pick)
    .addOption(new Option('--rows <size>', 'only this size of row').choices(['lean', 'real']))
    .option('--rounds <count>', 'interleaved rounds (default: 3)', count)
    .option('--quick', 'one short round and smaller estates, to check the harness')
    .option('--brief', 'run only the contenders that the targets are judged against')
    .option('--no-mesh', 'leave out GraphQL Mesh, and do not install it')
    .option('--cpu-prof [folder]', 'profile each gateway process (default: bench/profiles)')
    .parse()
    .opts<Flags>();
  const quick = flags.quick ?? false;
  return {
    sections: flags.only ?? Object.keys(sections),
    rowSizes: flags.rows ? [flags.rows] : ['lean', 'real'],
    quick,
    brief: flags.brief ?? false,
    mesh: flags.mesh,
    profileDir: flags.cpuProf === true ? PROFILES : flags.cpuProf,
    rounds: flags.rounds ?? (quick ? 1 : 3),
    roundMs: quick ? 150 : 400,
    warmUpMs: quick ? 100 : 600,
  };
}

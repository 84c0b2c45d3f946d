import { GATEWAY } from '../contenders/gateway.js';
import { FLOOR } from '../contenders/scripts.js';
import { type Standing, standingOf } from '../measure/field.js';
import type { Options } from '../options.js';
import { megabytes, percent, printTable, range } from '../report/output.js';
import { atLeast, type Target } from '../report/targets.js';
import { CLIENTS } from '../simulator/accounts.js';
import type { Stage } from './stage.js';

function assertNothingShared({ name, rounds, callsAlone }: Standing): void {
  const calls = Math.min(...rounds.map((round) => round.calls));
  if (calls >= callsAlone) return;
  throw new Error(`${name} shared calls: ${calls} a request under load, and ${callsAlone} alone.`);
}

export async function throughput(options: Options, stage: Stage): Promise<Target[]> {
  const field = await stage.field();
  const entrants = await field.enter('nested', CLIENTS);
  const load = { clients: CLIENTS, durationMs: options.roundMs * 4 };
  const standings = await field.race(entrants, 'nested', 0, load);
  standings.forEach(assertNothingShared);
  printTable(
    'Live throughput',
    `The nested query from ${CLIENTS} clients, at 0 ms a call. A request makes as many calls as it does alone, so none was shared.`,
    standings.map(({ name, sample, rounds }) => ({
      Contender: name,
      'Requests a second': sample.perSecond,
      Rounds: range(rounds.map((round) => round.perSecond)),
      'ASM calls': sample.calls,
      'MB from ASM': megabytes(sample.bytes),
      'CPU ms': sample.cpuMs,
      'Simulator CPU': percent(sample.simulatorLoad),
    })),
  );
  const rate = (name: string) => standingOf(standings, name).sample.perSecond;
  return [
    atLeast("Live throughput over the floor's, nested", rate(GATEWAY) / rate(FLOOR), 0.8, '×'),
  ];
}

import { GATEWAY } from '../contenders/gateway.js';
import { MESH_VARIANTS } from '../contenders/mesh.js';
import { FLOOR } from '../contenders/scripts.js';
import { type Standing, standingOf } from '../measure/field.js';
import type { Options } from '../options.js';
import { type Line, percent, printTable, range } from '../report/output.js';
import { atLeast, type Target } from '../report/targets.js';
import { CLIENTS } from '../simulator/accounts.js';
import type { RowSize } from '../simulator/start.js';
import type { Stage } from './stage.js';

function assertNothingShared({ name, rounds, callsAlone }: Standing): void {
  const calls = Math.min(...rounds.map((round) => round.calls));
  if (calls >= callsAlone) return;
  throw new Error(`${name} shared calls: ${calls} a request under load, and ${callsAlone} alone.`);
}

function targetsOf(rowSize: RowSize, standings: Standing[]): Target[] {
  const rate = (name: string) => standingOf(standings, name).sample.perSecond;
  const meshRates = standings
    .filter(({ name }) => name in MESH_VARIANTS)
    .map(({ name }) => rate(name));
  const over = (whom: string) => `Throughput over ${whom}, nested query, 0 ms, ${rowSize} rows`;
  const mesh = atLeast(
    3,
    over("the faster Mesh's"),
    rate(GATEWAY) / Math.max(...meshRates),
    3,
    '×',
  );
  return [
    meshRates.length > 0 ? mesh : { ...mesh, measured: '', met: undefined },
    atLeast(3, over("the floor's"), rate(GATEWAY) / rate(FLOOR), 0.5, '×'),
  ];
}

export async function throughput(options: Options, stage: Stage): Promise<Target[]> {
  const lines: Line[] = [];
  const targets: Target[] = [];
  for (const rowSize of options.rowSizes) {
    const field = await stage.field(rowSize);
    const entrants = await field.enter('nested', CLIENTS);
    const load = { clients: CLIENTS, durationMs: options.roundMs * 2.5 };
    const standings = await field.race(entrants, 'nested', 0, load);
    standings.forEach(assertNothingShared);
    targets.push(...targetsOf(rowSize, standings));
    for (const { name, sample, rounds, callsAlone } of standings) {
      lines.push({
        Rows: rowSize,
        Contender: name,
        'Requests a second': sample.perSecond,
        Rounds: range(rounds.map((round) => round.perSecond)),
        'ASM calls': sample.calls,
        'ASM calls alone': callsAlone,
        'CPU ms': sample.cpuMs,
        'Simulator CPU': percent(sample.simulatorLoad),
      });
    }
  }
  printTable(
    'Throughput',
    `The nested query from ${CLIENTS} clients, at 0 ms a call. A request makes as many calls as it does alone, so none was shared.`,
    lines,
  );
  return targets;
}

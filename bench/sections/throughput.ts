import { GATEWAY } from '../contenders/gateway.js';
import { FLOOR } from '../contenders/scripts.js';
import type { Options } from '../options.js';
import { printTable } from '../report/output.js';
import { rateOf, throughputLine } from '../report/standings.js';
import { atLeast, type Target } from '../report/targets.js';
import { CLIENTS } from '../simulator/accounts.js';
import type { Stage } from './stage.js';

export async function throughput(options: Options, stage: Stage): Promise<Target[]> {
  const load = { clients: CLIENTS, durationMs: options.roundMs * 4 };
  const standings = await (await stage.field()).compare(['nested'], 0, load);
  for (const { name, rounds, callsAlone } of standings) {
    const calls = Math.min(...rounds.map((round) => round.calls));
    if (calls < callsAlone)
      throw new Error(`${name} shared calls: ${calls} a request under load, ${callsAlone} alone.`);
  }
  printTable(
    'Live throughput',
    `The nested query from ${CLIENTS} clients, at 0 ms a call. A request makes as many calls as it does alone, so none was shared.`,
    standings.map(throughputLine),
  );
  const overFloor = rateOf(standings, GATEWAY) / rateOf(standings, FLOOR);
  return [atLeast("Nested: live throughput over the floor's", overFloor, 0.8, '×')];
}

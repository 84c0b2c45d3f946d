import { GATEWAY } from '../contenders/gateway.js';
import { standingOf } from '../measure/field.js';
import type { Options } from '../options.js';
import { type Line, labelled, printTable } from '../report/output.js';
import { latencyLine, liveTargets } from '../report/standings.js';
import { atMost, type Target } from '../report/targets.js';
import { ALL_WORKLOADS, DELAY_MS, WORKLOADS } from '../workloads.js';
import type { Stage } from './stage.js';

const MAX_NESTED_CALLS = 12;
/** A round holds as few as two requests, and the targets turn on differences of a tenth. */
const MORE_ROUNDS = 5;

export async function latency(options: Options, stage: Stage): Promise<Target[]> {
  const field = await stage.field();
  const load = { clients: 1, durationMs: options.roundMs };
  const rounds = options.rounds * (options.quick ? 1 : MORE_ROUNDS);
  const lines: Line[] = [];
  const targets: Target[] = [];
  for (const workload of ALL_WORKLOADS) {
    const standings = await field.compare([workload], DELAY_MS, load, rounds);
    const name = WORKLOADS[workload];
    lines.push(...labelled('Workload', name, standings.map(latencyLine)));
    targets.push(...liveTargets(name, standings));
    if (workload !== 'nested') continue;
    const calls = standingOf(standings, GATEWAY).rounds.map((round) => round.calls);
    targets.push(atMost(`${name}: ASM calls`, Math.max(...calls), MAX_NESTED_CALLS));
  }
  printTable(
    'Live latency',
    `The median for one client, at ${DELAY_MS} ms a call, over ${rounds} rounds.`,
    lines,
  );
  return targets;
}

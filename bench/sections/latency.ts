import { GATEWAY } from '../contenders/gateway.js';
import { MESH_VARIANTS } from '../contenders/mesh.js';
import { FLOOR } from '../contenders/scripts.js';
import { type Standing, standingOf } from '../measure/field.js';
import type { Options } from '../options.js';
import { type Line, megabytes, percent, printTable, range } from '../report/output.js';
import { atMost, type Target, under } from '../report/targets.js';
import { ALL_WORKLOADS, DELAY_MS, WORKLOADS } from '../workloads.js';
import type { Stage } from './stage.js';

const MAX_NESTED_CALLS = 12;

type Timed = Pick<Standing, 'name' | 'sample' | 'rounds'>;

const msOf = (standings: Timed[], name: string) => standingOf(standings, name).sample.medianMs;

export const latencyLines = (standings: Timed[]): Line[] =>
  standings.map(({ name, sample, rounds }) => ({
    Contender: name,
    ms: sample.medianMs,
    Rounds: range(rounds.map((round) => round.medianMs)),
    '× floor': sample.medianMs / msOf(standings, FLOOR),
    'ASM calls': sample.calls,
    'MB from ASM': megabytes(sample.bytes),
    'CPU ms': sample.cpuMs,
    'Simulator CPU': percent(sample.simulatorLoad),
  }));

export function latencyTargets(workload: string, standings: Timed[]): Target[] {
  const ms = msOf(standings, GATEWAY);
  const meshMs = standings
    .filter(({ name }) => name in MESH_VARIANTS)
    .map(({ sample }) => sample.medianMs);
  const overMesh = meshMs.length > 0 ? ms / Math.min(...meshMs) : undefined;
  return [
    atMost(`${workload}: live latency over the floor's`, ms / msOf(standings, FLOOR), 1.25, '×'),
    under(`${workload}: live latency over the faster Mesh's`, overMesh, 1, '×'),
  ];
}

export async function latency(options: Options, stage: Stage): Promise<Target[]> {
  const field = await stage.field();
  const load = { clients: 1, durationMs: options.roundMs };
  const lines: Line[] = [];
  const targets: Target[] = [];
  for (const workload of ALL_WORKLOADS) {
    const standings = await field.race(await field.enter(workload), workload, DELAY_MS, load);
    const name = WORKLOADS[workload];
    lines.push(
      ...latencyLines(standings).map((line, index) => ({ Workload: index ? '' : name, ...line })),
    );
    targets.push(...latencyTargets(name, standings));
    if (workload !== 'nested') continue;
    const calls = standingOf(standings, GATEWAY).rounds.map((round) => round.calls);
    targets.push(atMost(`${name}: ASM calls`, Math.max(...calls), MAX_NESTED_CALLS));
  }
  printTable('Live latency', `The median for one client, at ${DELAY_MS} ms a call.`, lines);
  return targets;
}

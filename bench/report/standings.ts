import { GATEWAY } from '../contenders/gateway.js';
import { MESH_VARIANTS } from '../contenders/mesh.js';
import { FLOOR } from '../contenders/scripts.js';
import { type Standing, standingOf } from '../measure/field.js';
import type { Sample } from '../measure/sample.js';
import { type Line, megabytes, percent, range } from './output.js';
import { atMost, type Target, under } from './targets.js';

const costs = (sample: Sample): Line => ({
  'ASM calls': sample.calls,
  'MB from ASM': megabytes(sample.bytes),
  'CPU ms': sample.cpuMs,
  'Simulator CPU': percent(sample.simulatorLoad),
});

export const latencyLine = ({ name, sample, rounds }: Standing): Line => ({
  Contender: name,
  ms: sample.medianMs,
  Rounds: range(rounds.map((round) => round.medianMs)),
  ...costs(sample),
});

export const throughputLine = ({ name, sample, rounds }: Standing): Line => ({
  Contender: name,
  'Requests a second': sample.perSecond,
  Rounds: range(rounds.map((round) => round.perSecond)),
  ...costs(sample),
});

export const msOf = (standings: Standing[], name: string) =>
  standingOf(standings, name).sample.medianMs;

export const rateOf = (standings: Standing[], name: string) =>
  standingOf(standings, name).sample.perSecond;

export const meshesIn = (standings: Standing[]) =>
  standings.filter(({ name }) => name in MESH_VARIANTS).map(({ sample }) => sample);

export function liveTargets(workload: string, standings: Standing[]): Target[] {
  const ms = msOf(standings, GATEWAY);
  const meshMs = meshesIn(standings).map((sample) => sample.medianMs);
  const overMesh = meshMs.length > 0 ? ms / Math.min(...meshMs) : undefined;
  return [
    atMost(`${workload}: live latency over the floor's`, ms / msOf(standings, FLOOR), 1.25, '×'),
    under(`${workload}: live latency over the faster Mesh's`, overMesh, 1, '×'),
  ];
}

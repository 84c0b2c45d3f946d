import { GATEWAY } from '../contenders/gateway.js';
import { FLOOR, FLOOR_AHEAD } from '../contenders/scripts.js';
import { type Standing, standingOf } from '../measure/field.js';
import type { Options } from '../options.js';
import { figure, type Line, percent, printTable, range } from '../report/output.js';
import { atMost, type Target } from '../report/targets.js';
import type { RowSize } from '../simulator/start.js';
import { ALL_WORKLOADS, WORKLOADS, type Workload } from '../workloads.js';
import type { Stage } from './stage.js';

interface Result {
  rowSize: RowSize;
  instant: Standing[];
  delayed: Standing[];
}

const DELAY_MS = 20;
const WITH_TARGETS = { nested: 'nested query', devices: '1,000 devices' };

const overFloor = (standings: Standing[], name: string, floor: string = FLOOR) =>
  standingOf(standings, name).sample.medianMs / standingOf(standings, floor).sample.medianMs;

function linesOf({ rowSize, instant, delayed }: Result): Line[] {
  return instant.map(({ name, sample, simulatorMs }) => {
    const slow = standingOf(delayed, name);
    return {
      Rows: rowSize,
      Contender: name,
      'ASM calls': sample.calls,
      'ms at 0 ms': sample.medianMs,
      'ms at 20 ms': slow.sample.medianMs,
      'Rounds at 20 ms': range(slow.rounds.map((round) => round.medianMs)),
      '× floor at 20 ms': overFloor(delayed, name),
      'CPU ms': sample.cpuMs,
      'Simulator alone, ms': simulatorMs,
      'Simulator CPU at 0 ms': percent(sample.simulatorLoad),
      'Simulator CPU at 20 ms': percent(slow.sample.simulatorLoad),
    };
  });
}

async function measure(workload: Workload, options: Options, stage: Stage): Promise<Result[]> {
  const results: Result[] = [];
  for (const rowSize of options.rowSizes) {
    const field = await stage.field(rowSize);
    const entrants = await field.enter(workload);
    const race = (latencyMs: number) =>
      field.race(entrants, workload, latencyMs, { clients: 1, durationMs: options.roundMs });
    results.push({ rowSize, instant: await race(0), delayed: await race(DELAY_MS) });
  }
  printTable(
    WORKLOADS[workload],
    'Median latency of one client, with the simulator delaying each call by 0 or 20 ms.',
    results.flatMap(linesOf),
  );
  return results;
}

function latencyTarget(workload: keyof typeof WITH_TARGETS, { rowSize, delayed }: Result): Target {
  const what = `Latency over the floor's, ${WITH_TARGETS[workload]}, ${DELAY_MS} ms, ${rowSize} rows`;
  const target = atMost(2, what, overFloor(delayed, GATEWAY), 1.25, '×');
  if (workload !== 'nested') return target;
  const ahead = figure(overFloor(delayed, GATEWAY, FLOOR_AHEAD));
  return { ...target, measured: `${target.measured} (${ahead}× if the floor reads ahead)` };
}

function callsTarget({ rowSize, instant, delayed }: Result): Target {
  const rounds = [instant, delayed].flatMap((standings) => standingOf(standings, GATEWAY).rounds);
  const calls = Math.max(...rounds.map((round) => round.calls));
  return atMost(1, `ASM calls, nested query, ${rowSize} rows`, calls, 12);
}

export async function latency(options: Options, stage: Stage): Promise<Target[]> {
  const nested = await measure('nested', options, stage);
  const devices = await measure('devices', options, stage);
  return [
    ...nested.map(callsTarget),
    ...nested.map((result) => latencyTarget('nested', result)),
    ...devices.map((result) => latencyTarget('devices', result)),
  ];
}

export async function otherWorkloads(options: Options, stage: Stage): Promise<Target[]> {
  for (const workload of ALL_WORKLOADS) {
    if (!(workload in WITH_TARGETS)) await measure(workload, options, stage);
  }
  return [];
}

import type { Child } from '../processes/child.js';
import type { Appliance } from '../simulator/start.js';
import type { Timings } from './load.js';
import { median } from './statistics.js';

export interface Sample {
  requests: number;
  medianMs: number;
  perSecond: number;
  /** For each request, as the simulator counted. */
  calls: number;
  /** For each request, as the simulator sent them. */
  bytes: number;
  /** For each request, in the contender's process. */
  cpuMs: number;
  /** The simulator's CPU time over the time that passed: 1 is a core kept busy. */
  simulatorLoad: number;
}

export async function takeSample(
  appliance: Appliance,
  contender: Child,
  run: () => Promise<Timings>,
): Promise<Sample> {
  const cpu = () => Promise.all([contender.probe.cpuMs(), appliance.child.probe.cpuMs()]);
  await appliance.control.resetCalls();
  const before = await cpu();
  const { latenciesMs, wallMs } = await run();
  const after = await cpu();
  const { calls, bytes } = await appliance.control.traffic();
  const requests = latenciesMs.length;
  return {
    requests,
    medianMs: median(latenciesMs),
    perSecond: (requests * 1000) / wallMs,
    calls: calls / requests,
    bytes: bytes / requests,
    cpuMs: (after[0] - before[0]) / requests,
    simulatorLoad: (after[1] - before[1]) / wallMs,
  };
}

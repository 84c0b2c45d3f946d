import { setTimeout as sleep } from 'node:timers/promises';
import { type Gateway, startGateway } from '../contenders/gateway.js';
import { watch } from '../measure/watch.js';
import type { Options } from '../options.js';
import { figure, type Line, megabytes, printTable, progress, tally } from '../report/output.js';
import { atMost, type Target } from '../report/targets.js';
import { type Appliance, ESTATE, estateOf } from '../simulator/start.js';
import { type Scene, STRESS_CASES, type StressCase } from '../stress/cases.js';
import { hasCrashed, SMALL_HEAP } from '../stress/heap.js';
import { ANSWERED } from '../stress/replies.js';
import type { Stage } from './stage.js';

const LONGEST_WAIT_MS = 500;
const TOKEN = 'the-token-of-the-heavy-caller';
/** Past the gateway's own deadline, so that a request which runs into that is reported as such. */
const TIME_LIMIT_S = 150;
const UNFINISHED = `**not finished in ${TIME_LIMIT_S} s**`;

interface Result {
  line: Line;
  /** Infinite if the gateway crashed. */
  waitMs: number;
  /** Whether it did not finish, or an ordinary request was refused. */
  hasFailed: boolean;
}

async function measure(test: StressCase, gateway: Gateway, scene: Scene): Promise<Result> {
  const { control } = scene.appliance;
  const work = await test.prepare(scene);
  let outcomes: string[] | undefined;
  await control.resetCalls();
  const { ms, smallMs, stallMs } = await watch(gateway, async () => {
    outcomes = await Promise.race([work(), sleep(TIME_LIMIT_S * 1000, undefined, { ref: false })]);
  });
  const waitMs = Math.max(...smallMs);
  return {
    waitMs,
    hasFailed:
      !outcomes ||
      (test.mustBeAnswered === true && outcomes.some((outcome) => outcome !== ANSWERED)),
    line: {
      Outcome: outcomes ? tally(outcomes) : UNFINISHED,
      Seconds: ms / 1000,
      'MB from ASM': megabytes((await control.traffic()).bytes),
      'Longest wait, ms': waitMs,
      'Longest stall, ms': stallMs,
      'Peak RSS, MB': megabytes((await gateway.child.probe.residentMemory()).peakBytes),
      'Held, MB': megabytes((await gateway.child.probe.retainedMemory()).heapBytes),
    },
  };
}

async function endure(test: StressCase, appliance: Appliance, options: Options): Promise<Result> {
  const gateway = await startGateway(appliance, options, {
    ...SMALL_HEAP.env,
    GATEWAY_READ_TOKENS: TOKEN,
    ...(test.isMirrored && { GATEWAY_MIRROR_INTERVAL_MS: '600000' }),
  });
  const { endpoint, child, nextToken } = gateway;
  const { quick } = options;
  const scene: Scene = {
    appliance,
    endpoint,
    token: `Bearer ${TOKEN}`,
    nextToken,
    quick,
    held: [],
  };
  try {
    await gateway.run(['one'], { clients: 1, durationMs: options.warmUpMs });
    return await measure(test, gateway, scene);
  } catch (error) {
    if (!(await hasCrashed(child))) throw error;
    return { line: { Outcome: '**crashed**' }, waitMs: Infinity, hasFailed: true };
  } finally {
    for (const { body } of scene.held) body.destroy();
    await child.stop();
  }
}

export async function stress(options: Options, stage: Stage): Promise<Target[]> {
  const results: Result[] = [];
  for (const [name, test] of Object.entries(STRESS_CASES)) {
    if (!options.cases.includes(name)) continue;
    const estate = test.isOnLargeEstate && !options.quick ? estateOf(50_000) : ESTATE;
    const result = await endure(test, await stage.appliance(estate), options);
    progress(`${name}: ${JSON.stringify(result.line)}`);
    const title = test.isMirrored ? `${test.title}, from the mirror` : test.title;
    const line = { Request: title, Devices: estate.devices, ...result.line };
    results.push({ ...result, line });
  }
  printTable(
    'Awkward requests',
    `Each meets a new gateway with a heap of ${figure(SMALL_HEAP.mb)} MB and, unless it says so, no mirror, at 0 ms a call. Other callers ask for one device all the while: _Longest wait_ is their slowest answer. _Held_ is heap and buffers after a full collection, with any streams still open.`,
    results.map(({ line }) => line),
  );
  const waits = results.map(({ waitMs }) => waitMs);
  const failures = results.filter(({ hasFailed }) => hasFailed).length;
  return [
    atMost('Awkward requests: crashes', waits.filter((ms) => ms === Infinity).length, 0),
    atMost('Awkward requests: cases unfinished, or ordinary and refused', failures, 0),
    atMost(
      "Awkward requests: a small query's longest wait",
      Math.max(...waits),
      LONGEST_WAIT_MS,
      ' ms',
    ),
  ];
}

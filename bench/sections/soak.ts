import { ownLogin, startGateway } from '../contenders/gateway.js';
import { readDirectly } from '../measure/known.js';
import { runLoad } from '../measure/load.js';
import { median } from '../measure/statistics.js';
import type { Options } from '../options.js';
import { figure, type Line, megabytes, paragraph, printTable, tally } from '../report/output.js';
import { atLeast, atMost, type Target } from '../report/targets.js';
import { CLIENTS } from '../simulator/accounts.js';
import { ALL_WORKLOADS, type Workload } from '../workloads.js';
import { startFaults } from './soak-faults.js';
import { askAndJudge, type Verdict } from './soak-judge.js';
import type { Stage } from './stage.js';

const PHASES = 12;
const LATENCY_MS = 5;
/** At the default of 30 s, a few hung calls would idle the gateway for most of the run. */
const TIMEOUT_MS = 3000;
const MIX: Workload[] = [
  ...ALL_WORKLOADS,
  ...Array<Workload>(8).fill('one'),
  ...Array<Workload>(3).fill('nested'),
];

const count = (verdicts: Verdict[], kind: Verdict['kind']) =>
  verdicts.filter((verdict) => verdict.kind === kind).length;

/** The last quarter over the second, as the first is warm-up. */
function growth(values: number[]): number {
  const quarter = PHASES / 4;
  return median(values.slice(-quarter)) / median(values.slice(quarter, 2 * quarter));
}

function describe(verdicts: Verdict[]): void {
  const codes = verdicts.flatMap((verdict) => ('code' in verdict ? verdict.code : []));
  paragraph(`Answers with errors, by the first error: ${tally(codes) || 'none'}.`);
  const reasons = verdicts.flatMap((verdict) => ('why' in verdict ? verdict.why : []));
  for (const reason of [...new Set(reasons)].slice(0, 5)) paragraph(`**Wrong:** ${reason}.`);
}

export async function soak(options: Options, stage: Stage): Promise<Target[]> {
  const seconds = options.soakSeconds;
  const appliance = await stage.appliance();
  const gateway = await startGateway(appliance, options, { ASM_TIMEOUT_MS: String(TIMEOUT_MS) });
  const known = new Map<Workload, unknown>();
  await readDirectly(appliance, async (script) => {
    for (const workload of ALL_WORKLOADS) known.set(workload, await script[workload]());
  });
  // Half of the clients share the service account, and so each other's calls and failures.
  const ask = (workload: Workload, client: number) => {
    const authorization = client % 2 === 0 ? gateway.nextToken() : ownLogin(client);
    return askAndJudge(gateway, workload, known.get(workload), authorization);
  };

  await appliance.control.behave({ latencyMs: LATENCY_MS });
  const all: Verdict[] = [];
  const memory: { heapBytes: number; rssBytes: number }[] = [];
  const lines: Line[] = [];
  let turn = 0;
  for (let phase = 0; phase < PHASES; phase++) {
    await startFaults(appliance, phase);
    const verdicts: Verdict[] = [];
    await runLoad(
      async (client) => verdicts.push(await ask(MIX[turn++ % MIX.length] ?? 'one', client)),
      { clients: CLIENTS, durationMs: (seconds * 1000) / PHASES },
    );
    // A gateway that has crashed cannot answer this, which fails the section.
    const held = await gateway.child.probe.retainedMemory();
    all.push(...verdicts);
    memory.push(held);
    lines.push({
      Phase: phase + 1,
      Whole: count(verdicts, 'whole'),
      Partial: count(verdicts, 'partial'),
      Failed: count(verdicts, 'failed'),
      Wrong: count(verdicts, 'wrong'),
      'Heap and buffers, MB': megabytes(held.heapBytes),
      'RSS, MB': megabytes(held.rssBytes),
    });
  }
  await appliance.control.clearFaults();
  const afterwards: Verdict[] = [];
  for (const [client, workload] of ALL_WORKLOADS.entries()) {
    afterwards.push(await ask(workload, client));
  }

  printTable(
    'Mixed load with faults',
    `${CLIENTS} clients for ${seconds} s, ${LATENCY_MS} ms a call, ASM_TIMEOUT_MS=${TIMEOUT_MS}. Memory is read between phases, after a full collection.`,
    lines,
  );
  describe(all);
  const whole = count(all, 'whole');
  // Without both kinds, the count of wrong answers would say nothing.
  if (whole === 0 || whole === all.length) throw new Error('All answers failed, or none did.');
  const late = 'last quarter over second';
  const recovered = count(afterwards, 'whole');
  return [
    atMost(
      `Wrong answers among ${figure(all.length)} in ${seconds} s of faults`,
      count(all, 'wrong'),
      0,
    ),
    atLeast(
      'No crash: workloads that the same process then answers',
      recovered,
      ALL_WORKLOADS.length,
    ),
    atMost(`Heap and buffers, ${late}`, growth(memory.map((held) => held.heapBytes)), 1.1, '×'),
    atMost(`RSS, ${late}`, growth(memory.map((held) => held.rssBytes)), 1.25, '×'),
  ];
}

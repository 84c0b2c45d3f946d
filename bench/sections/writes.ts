import { setTimeout as sleep } from 'node:timers/promises';
import type { Gateway } from '../contenders/gateway.js';
import { startMirror, warmMirror } from '../contenders/mirror.js';
import { assertSame } from '../measure/compare.js';
import { inTurn, timed } from '../measure/load.js';
import { median, quantile } from '../measure/statistics.js';
import type { Options } from '../options.js';
import { type Line, labelled, megabytes, printTable } from '../report/output.js';
import { atMost, type Target, under } from '../report/targets.js';
import { type Appliance, describeEstate, estateOf, startAppliance } from '../simulator/start.js';
import { VISIT } from '../workloads.js';

const CLIENTS = 10;
const PAUSE_MS = 500;
const RENAME_MS = 10_000;
/** About 1,000 of them are servers. */
const DEVICES = 1370;
const WRITE_TOKEN = 'the-token-of-the-one-who-renames';
const LONGEST_RELOAD_MS = 180_000;

const SPEEDS = {
  Fast: { latencyMs: 0, bytesPerSecond: undefined },
  Slow: { latencyMs: 2000, bytesPerSecond: 5e6 },
};

const RENAME = `mutation ($id: ID!, $name: String!) {
  updateDeployment(input: { id: $id, name: $name }) { deployment { name } }
}`;
const FIND = `query ($name: String!) {
  deployments(filter: { name: { icontains: $name } }) { nodes { refId } }
}`;

/** Each client goes round the questions of a visit, from a place of its own, and pauses after each. */
async function browse({ endpoint, queries, nextToken }: Gateway, durationMs: number) {
  const latenciesMs: number[] = [];
  let failed = 0;
  const end = performance.now() + durationMs;
  const visit = async (_: unknown, client: number) => {
    await sleep((client * PAUSE_MS) / CLIENTS);
    for (let turn = client; performance.now() < end; turn++) {
      const query = queries[VISIT[turn % VISIT.length] ?? 'one'];
      const ask = () => endpoint.succeed('/graphql', query, nextToken()).catch(() => failed++);
      latenciesMs.push(await timed(ask));
      await sleep(PAUSE_MS);
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, visit));
  return {
    Requests: latenciesMs.length,
    Failed: failed,
    'Median, ms': median(latenciesMs),
    '95th, ms': quantile(latenciesMs, 0.95),
    '99th, ms': quantile(latenciesMs, 0.99),
    'Longest, ms': Math.max(...latenciesMs),
  };
}

/** Renames a deployment, and holds the next read to the new name. */
async function rename({ endpoint, nextToken }: Gateway, id: string): Promise<void> {
  const name = `Renamed at ${Date.now()}`;
  await endpoint.data({ query: RENAME, variables: { id, name } }, `Bearer ${WRITE_TOKEN}`);
  const found = await endpoint.data({ query: FIND, variables: { name } }, nextToken());
  assertSame('The read after a rename', { deployments: { nodes: [{ refId: id }] } }, found);
}

/** The traffic once it has stopped, since a write may have lists reloaded long after its answer. */
async function finalTraffic({ control }: Appliance, latencyMs: number) {
  const end = performance.now() + LONGEST_RELOAD_MS;
  for (;;) {
    const before = await control.traffic();
    await sleep(latencyMs + 1000);
    const after = await control.traffic();
    const isQuiet = after.calls === before.calls && after.bytes === before.bytes;
    if (isQuiet || performance.now() > end) return after;
  }
}

async function measure(appliance: Appliance, speed: keyof typeof SPEEDS, options: Options) {
  const { control } = appliance;
  const { latencyMs, bytesPerSecond } = SPEEDS[speed];
  const renames = options.quick ? 2 : 6;
  await control.behave({ latencyMs: 0 });
  const url = bytesPerSecond ? await control.openNarrowLink() : appliance.url;
  const env = { GATEWAY_WRITE_TOKENS: WRITE_TOKEN };
  const mirror = await startMirror({ ...appliance, url }, options, env);
  await warmMirror(mirror, appliance);
  const { deployments } = await mirror.endpoint.data<{
    deployments: { nodes: { refId: string }[] };
  }>(
    `{ deployments(first: ${renames}, filter: { status: { eq: COMPLETE } }) { nodes { refId } } }`,
    mirror.nextToken(),
  );
  for (let round = 0; round < 10; round++) await inTurn(VISIT, mirror.answer);
  await finalTraffic(appliance, 0);

  await control.behave({ latencyMs });
  if (bytesPerSecond) await control.narrowTo(bytesPerSecond);
  const calm = await browse(mirror, (renames * RENAME_MS) / 2);
  await control.resetCalls();
  const [busy] = await Promise.all([
    browse(mirror, renames * RENAME_MS),
    ...deployments.nodes.map(({ refId }, index) =>
      sleep(index * RENAME_MS).then(() => rename(mirror, refId)),
    ),
  ]);
  const { calls, bytes } = await finalTraffic(appliance, latencyMs);
  await mirror.child.stop();

  const mb = megabytes(bytes) / renames;
  const what = `Browsing with a rename every ${RENAME_MS / 1000} s, ${speed.toLowerCase()} appliance`;
  const slowdown = busy['95th, ms'] / calm['95th, ms'];
  return {
    lines: labelled('Appliance', speed, [
      { Renames: 0, ...calm },
      { Renames: renames, ...busy, 'Calls a rename': calls / renames, 'MB a rename': mb },
    ]),
    targets: [
      atMost(`${what}: 95th percentile over that with no writes`, slowdown, 2, '×'),
      under(`${what}: from ASM for each rename`, mb, 5, ' MB'),
      atMost(`${what}: failed requests`, calm.Failed + busy.Failed, 0),
    ],
  };
}

export async function writes(options: Options): Promise<Target[]> {
  const appliance = await startAppliance(options.rowSize, estateOf(DEVICES));
  const results = [
    await measure(appliance, 'Fast', options),
    await measure(appliance, 'Slow', options),
  ];
  printTable(
    'Browsing the mirror while someone writes',
    `${CLIENTS} clients ask the questions of a visit, and pause for ${PAUSE_MS} ms after each answer, over ${describeEstate(appliance)}. A deployment is renamed every ${RENAME_MS / 1000} s, and the next read must find its new name. The fast appliance takes 0 ms a call. The slow one takes 2 s, and sends 5 MB/s in all.`,
    results.flatMap(({ lines }): Line[] => lines),
  );
  return results.flatMap(({ targets }) => targets);
}

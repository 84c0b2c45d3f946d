import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Gateway, startGateway } from '../contenders/gateway.js';
import { loadLists, startMirror } from '../contenders/mirror.js';
import { inTurn, timed } from '../measure/load.js';
import { interleave } from '../measure/rounds.js';
import { median } from '../measure/statistics.js';
import type { Options } from '../options.js';
import { figure, megabytes, printTable } from '../report/output.js';
import { atMost, type Target } from '../report/targets.js';
import { SERVICE_ACCOUNT } from '../simulator/accounts.js';
import { type Appliance, estateOf, startAppliance } from '../simulator/start.js';
import { VISIT } from '../workloads.js';
import type { Stage } from './stage.js';

const MAX_RATIO = 1.3;
const MIRRORED = 10;
/** The slowest comes first. */
const LATENCIES_MS = [200, 100, 50, 20];
const WARM_VISITS = 10;

const QUESTIONS = {
  'Where is this service tag':
    '{ devices(filter: { serviceTag: { eq: "1234E12" } }) { nodes { name appliance { key } } } }',
  'Old firmware, by appliance':
    '{ devices(filter: { compliance: { eq: NONCOMPLIANT } }) { counts(by: [APPLIANCE]) { appliance { key } count } } }',
  'A page of devices by name, with their chassis':
    '{ devices(orderBy: [{ field: NAME }], first: 50) { totalCount nodes { name health chassis { name } } } }',
};

type Group = [Appliance, ...Appliance[]];

/** The first is the appliance of `ASM_URL`, and a config file lists the others. */
function envFor([, ...others]: Group, folder: string): Record<string, string> {
  if (others.length === 0) return {};
  const entries = others.map(({ url }, index) => ({
    key: `site-${index}`,
    url,
    username: SERVICE_ACCOUNT.username,
    password: { env: 'SITE_PASSWORD' },
  }));
  const path = join(folder, `${others.length}.json`);
  writeFileSync(path, JSON.stringify({ version: 1, appliances: entries }));
  return { GATEWAY_CONFIG: path, SITE_PASSWORD: SERVICE_ACCOUNT.password };
}

async function live(four: Group, options: Options, folder: string): Promise<Target[]> {
  const [slowest] = four;
  const gateways = await Promise.all([
    startGateway(slowest, options),
    startGateway(slowest, options, envFor(four, folder)),
  ]);
  const ask = (query: string) => (gateway: Gateway) =>
    timed(() => gateway.endpoint.succeed('/graphql', query, gateway.nextToken()));
  for (const query of Object.values(QUESTIONS)) await interleave(gateways, 3, ask(query));
  for (const [index, { control }] of four.entries())
    await control.behave({ latencyMs: LATENCIES_MS[index] ?? 0 });
  const measured = [];
  for (const [question, query] of Object.entries(QUESTIONS)) {
    const rounds = await interleave(gateways, options.rounds + 2, ask(query));
    const [alone = 0, together = 0] = rounds.map(({ results }) => median(results));
    measured.push({
      Question: question,
      'The slowest alone, ms': alone,
      'All four, ms': together,
      Ratio: together / alone,
    });
  }
  for (const { control } of four) await control.behave({ latencyMs: 0 });
  for (const { child } of gateways) await child.stop();
  printTable(
    'Several appliances, live',
    `Medians for one client. Each appliance has ${figure(slowest.size.devices)} devices, and they take ${LATENCIES_MS.join(', ')} ms a call.`,
    measured,
  );
  return measured.map(({ Question, Ratio }) =>
    atMost(`Four appliances over the slowest: ${Question.toLowerCase()}`, Ratio, MAX_RATIO, '×'),
  );
}

async function mirrorOf(group: Group, options: Options, folder: string) {
  const env = { ...envFor(group, folder), GATEWAY_MIRROR_ANSWERS_MAX_BYTES: '0' };
  const mirror = await startMirror(group[0], options, env);
  let rows = 0;
  const loadMs = await timed(async () => {
    rows = await loadLists(mirror);
  });
  const sizes = group.flatMap(({ size }) => Object.values(size));
  if (rows !== sizes.reduce((sum, size) => sum + size))
    throw new Error(`The mirror holds ${rows} rows, which is not the estate.`);
  const visit = () => timed(() => inTurn(VISIT, mirror.answer));
  // Builds the indexes and sort orders that use would.
  await visit();
  const { rssBytes } = await mirror.child.probe.residentMemory();
  const visits = [];
  for (let turn = 0; turn < WARM_VISITS; turn++) visits.push(await visit());
  const { heapBytes } = await mirror.child.probe.retainedMemory();
  await mirror.child.stop();
  return {
    'Loading, ms': loadMs,
    'A later visit, ms': median(visits),
    'RSS, MB': megabytes(rssBytes),
    'Held, MB': megabytes(heapBytes),
  };
}

const JUDGED = {
  'Loading, ms': 'time to load',
  'A later visit, ms': 'time of a visit',
  'RSS, MB': 'resident memory',
  'Held, MB': 'memory held',
} as const;

async function mirrored(one: Appliance, ten: Group, options: Options, folder: string) {
  const groups: Group[] = [[one], ten];
  const rounds = await interleave(groups, options.rounds, (group) =>
    mirrorOf(group, options, folder),
  );
  const lines = (Object.keys(JUDGED) as (keyof typeof JUDGED)[]).map((name) => {
    const [single = 0, several = 0] = rounds.map(({ results }) =>
      median(results.map((result) => result[name])),
    );
    return { Figure: name, One: single, Ten: several, Ratio: several / single };
  });
  printTable(
    'Several appliances, mirrored',
    `One appliance of ${figure(one.size.devices)} devices, and ten of ${figure(ten[0].size.devices)}, at 0 ms a call. Medians, with a new gateway in each round. No finished answers are kept.`,
    lines,
  );
  return lines.map(({ Figure, Ratio }) =>
    atMost(`The mirror of ten appliances over one: ${JUDGED[Figure]}`, Ratio, MAX_RATIO, '×'),
  );
}

export async function appliances(options: Options, stage: Stage): Promise<Target[]> {
  const devices = options.quick ? 100 : 500;
  const start = (seed: number) => startAppliance(options.rowSize, estateOf(devices), seed);
  const [one, first, ...others] = await Promise.all([
    stage.appliance(estateOf(devices * MIRRORED)),
    start(1),
    ...Array.from({ length: MIRRORED - 1 }, (_, index) => start(index + 2)),
  ]);
  const folder = mkdtempSync(join(tmpdir(), 'asm-gateway-bench-'));
  try {
    return [
      ...(await live([first, ...others.slice(0, LATENCIES_MS.length - 1)], options, folder)),
      ...(await mirrored(one, [first, ...others], options, folder)),
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

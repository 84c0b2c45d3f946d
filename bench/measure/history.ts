import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Gateway } from '../contenders/gateway.js';
import { startMirror } from '../contenders/mirror.js';
import type { Options } from '../options.js';
import { progress } from '../report/output.js';
import { type Appliance, estateOf, startAppliance, warm } from '../simulator/start.js';
import { VISIT } from '../workloads.js';
import { timed } from './load.js';
import { median } from './statistics.js';
import { watch } from './watch.js';

export const DAYS = 90;
export const PAGE = 100;
const DAY_MS = 86_400_000;
const REPEATS = 9;
const READING_LIMIT_MS = 1_200_000;
const SLOW = { latencyMs: 2000, bytesPerSecond: 5e6 };
const NO_KEPT_ANSWERS = { GATEWAY_MIRROR_ANSWERS_MAX_BYTES: '0' };
const RECORD = 'nodes { seenAt kind type name values { path before after } }';

const daysAgo = (days: number) => new Date(Date.now() - days * DAY_MS).toISOString();

async function visit({ endpoint, queries, nextToken }: Gateway, search = ''): Promise<void> {
  for (const question of VISIT)
    await endpoint.succeed(`/graphql${search}`, queries[question], nextToken());
}

async function usualMs(work: () => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  while (times.length < REPEATS) times.push(await timed(work));
  return median(times);
}

const ask = <Data>({ endpoint, nextToken }: Gateway, query: string) =>
  endpoint.data<Data>(query, nextToken());

const recordsIn = async (gateway: Gateway) =>
  (await ask<{ changes: { totalCount: number } }>(gateway, '{ changes { totalCount } }')).changes
    .totalCount;

async function untilRecorded(gateway: Gateway, since: number): Promise<void> {
  while (Date.now() - since < READING_LIMIT_MS) {
    const { history } = await ask<{ history: { lists: { readAt: string }[] } }>(
      gateway,
      '{ history { lists { readAt } } }',
    );
    if (history.lists.every(({ readAt }) => Date.parse(readAt) >= since)) return;
    await sleep(250);
  }
  throw new Error('The gateway did not record a new reading of every list.');
}

async function questions(gateway: Gateway) {
  const past = `?at=${daysAgo(DAYS / 2)}`;
  const presentMs = await usualMs(() => visit(gateway));
  const firstPastMs = await timed(() => visit(gateway, past));
  const laterPastMs = await usualMs(() => visit(gateway, past));
  const { changes } = await ask<{ changes: { nodes: { refId: string }[] } }>(
    gateway,
    '{ changes(last: 1, filter: { type: { eq: DEVICE }, kind: { eq: CHANGED } }) { nodes { refId } } }',
  );
  const ofDevice = `{ device(id: "${changes.nodes[0]?.refId}") { changes(last: ${PAGE}) { ${RECORD} } } }`;
  const ofDay = `{ changes(first: ${PAGE}, filter: { seenAt: { gte: "${daysAgo(1)}" } }) { totalCount ${RECORD} } }`;
  return {
    presentMs,
    firstPastMs,
    laterPastMs,
    deviceMs: await usualMs(() => ask(gateway, ofDevice)),
    dayMs: await usualMs(() => ask(gateway, ofDay)),
    records: await recordsIn(gateway),
  };
}

/** Starts a gateway whose lists are due, and asks small queries until it has recorded them all. */
async function nextReading(appliance: Appliance, options: Options, env: object) {
  // The delay keeps the first commit from coming before the small queries do.
  await appliance.control.behave({ latencyMs: 300 });
  const since = Date.now();
  const due = { ...env, GATEWAY_MIRROR_INTERVAL_MS: '5000' };
  const gateway = await startMirror(appliance, options, due);
  await visit(gateway);
  const { smallMs } = await watch(gateway, () => untilRecorded(gateway, since));
  const records = await recordsIn(gateway);
  await gateway.child.stop();
  return { waitMs: Math.max(...smallMs), records };
}

/** The first visit of a gateway without history, which is given up after `limitMs`. */
async function liveLoad(appliance: Appliance, options: Options, limitMs: number) {
  const { control } = appliance;
  const url = await control.openNarrowLink();
  await control.narrowTo(SLOW.bytesPerSecond);
  await control.behave({ latencyMs: SLOW.latencyMs });
  await control.resetCalls();
  const start = performance.now();
  const gateway = await startMirror({ ...appliance, url }, options, {
    GATEWAY_MIRROR_PRELOAD: 'all',
  });
  const limit = sleep(limitMs - (performance.now() - start), false, { ref: false });
  const isDone = await Promise.race([visit(gateway).then(() => true), limit]);
  const ms = performance.now() - start;
  const { calls } = await control.traffic();
  await gateway.child.stop();
  return { ms, isDone, calls };
}

/** Builds a history at `path`, with a change a day for every ten devices, and measures it. */
export async function measureHistory(options: Options, devices: number, path: string) {
  const appliance = await startAppliance(options.rowSize, estateOf(devices));
  const { control, url } = appliance;
  const recordsADay = devices / 10;
  const buildMs = await timed(() => control.buildPast({ path, url, days: DAYS, recordsADay }));
  progress(`recorded ${DAYS} days of ${devices} devices in ${Math.round(buildMs / 1000)} s`);
  const bytes = statSync(path).size;
  const env = { ...NO_KEPT_ANSWERS, GATEWAY_HISTORY_URL: path, GATEWAY_HISTORY_DAYS: '365' };

  await control.behave({ latencyMs: SLOW.latencyMs });
  await control.resetCalls();
  const start = performance.now();
  const gateway = await startMirror(appliance, options, env);
  await visit(gateway);
  const startMs = performance.now() - start;
  const startCalls = (await control.traffic()).calls;
  const asked = await questions(gateway);
  await gateway.child.stop();

  await control.behave({ latencyMs: 0 });
  await control.takeInventory();
  await warm(appliance);
  const inventory = await nextReading(appliance, options, env);
  if (inventory.records !== asked.records)
    throw new Error(`New inventory dates made ${inventory.records - asked.records} records.`);
  const growth = statSync(path).size - bytes;

  await control.behave({ latencyMs: 0 });
  await control.drift(recordsADay);
  await warm(appliance);
  const day = await nextReading(appliance, options, env);
  if (day.records === asked.records) throw new Error("A day's changes made no record.");
  return {
    ...asked,
    appliance,
    bytes,
    growth,
    startMs,
    startCalls,
    waitMs: Math.max(inventory.waitMs, day.waitMs),
    liveLoad: (limitMs: number) => liveLoad(appliance, options, limitMs),
  };
}

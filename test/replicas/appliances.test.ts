import { expect, test } from 'vitest';
import { entryOf, simulateSeveral } from '../support/appliances.js';
import { envFor, folderWith, listening } from '../support/command.js';
import { WRITE_TOKEN, writes } from '../support/gateway.js';
import { bearer, clientOf, serve } from '../support/http.js';
import { eventually } from '../support/mirror.js';
import {
  createNetwork,
  keyed,
  processOn,
  SESSION_SECRET,
  seesRedis,
  startRedis,
} from './cluster.js';

const MIRRORED = { GATEWAY_MIRROR_INTERVAL_MS: '600000' };
const COUNT = '{ networks(filter: { name: { icontains: "fresh" } }) { totalCount } }';

async function replica(asms, redis, env = {}) {
  const appliances = Object.entries(asms).map(([key, asm]) => entryOf(key, asm));
  const started = await listening(['serve', '--config', 'gateway.json'], {
    cwd: folderWith({ 'gateway.json': JSON.stringify({ version: 1, appliances }) }),
    env: {
      GATEWAY_WRITE_TOKENS: WRITE_TOKEN,
      GATEWAY_REDIS_URL: redis.url,
      GATEWAY_SESSION_SECRET: SESSION_SECRET,
      ...env,
    },
  });
  await seesRedis(started);
  return { ...started, ...clientOf(started.url, bearer(WRITE_TOKEN)) };
}

const on = async ({ post }, key, query, options = {}) =>
  (await post(`/graphql?appliance=${key}`, { query }, options)).json();
const count = async (client, key) => (await on(client, key, COUNT)).data.networks.totalCount;
const setUp = () => Promise.all([simulateSeveral({ east: {}, west: {} }), startRedis()]);

test('a write to one appliance is seen on every replica, and voids nothing of another', async () => {
  const [{ east, west }, redis] = await setUp();
  const [one, other] = await Promise.all([
    replica({ east, west }, redis, MIRRORED),
    replica({ west, east }, redis, MIRRORED),
  ]);
  const counts = () =>
    Promise.all([one, other].flatMap((each) => [count(each, 'east'), count(each, 'west')]));
  expect(await counts()).toEqual([0, 0, 0, 0]);
  west.resetCalls();
  await on(one, 'east', createNetwork('fresh'), keyed('k'));
  expect(await counts()).toEqual([1, 0, 1, 0]);
  const repeat = await on(other, 'east', createNetwork('fresh'), keyed('k'));
  expect([repeat.extensions.replayed, writes(east).length]).toEqual([true, 1]);

  // A replica has gone quiet in the middle of a write to east.
  const [written] = await redis.call('keys', '*:east@*:written');
  await redis.call('zadd', written.replace(/written$/, 'writing'), Date.now() - 3000, 'write');
  east.estate.networks[0].name = 'fresh too';
  expect(await counts()).toEqual([2, 0, 2, 0]);
  expect(west.calls).toEqual([]);
});

test('the default appliance is shared with a replica that has no other', async () => {
  const [{ east, west }, redis] = await setUp();
  const [alone, both] = await Promise.all([
    processOn(east, redis, MIRRORED),
    replica({ west }, redis, { ...envFor(east), ...MIRRORED }),
  ]);
  const counts = () => Promise.all([alone, both].map((each) => count(each, 'default')));
  expect(await counts()).toEqual([0, 0]);
  await on(both, 'default', createNetwork('fresh 1'));
  expect(await counts()).toEqual([1, 1]);
  await on(alone, 'default', createNetwork('fresh 2'));
  expect(await counts()).toEqual([2, 2]);
  expect(await redis.call('exists', `asm-gateway:${new URL(east.url).host}:touched`)).toBe(1);
  east.resetCalls();
  await on(both, 'west', createNetwork('fresh 3'));
  expect([await counts(), east.calls]).toEqual([[2, 2], []]);
});

test('the calls to each appliance have their own slots, which all replicas share', async () => {
  const [{ east, west }, redis] = await setUp();
  const unanswered = [];
  const url = await serve((_request, response) => unanswered.push(response));
  const asms = { east, west: { ...west, url } };
  const replicas = await Promise.all(
    [1, 2].map(() => replica(asms, redis, { ASM_MAX_CONCURRENCY: '1' })),
  );
  for (const each of replicas) on(each, 'west', COUNT).catch(() => undefined);
  await eventually(async () => expect(await redis.call('keys', '*wanted:west@*')).toHaveLength(1));
  for (const each of replicas) expect(await count(each, 'east')).toBe(0);
  expect(unanswered).toHaveLength(1);
  for (const { child } of replicas) child.kill('SIGKILL');
});

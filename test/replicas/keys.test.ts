import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { entryOf } from '../support/appliances.js';
import { writes } from '../support/gateway.js';
import { careless, createNetwork, keyed, replicaOn, startRedis, twoReplicas } from './cluster.js';

/** Requests that release 06dfdd8 answered, and all that it then had in Redis. */
const released = JSON.parse(readFileSync(new URL('released-keys.json', import.meta.url), 'utf8'));

const recordsOf = (asm) => `asm-gateway:${new URL(asm.url).host}:records`;
const send = async (replica, body, key) =>
  [await (await replica.post('/graphql', body, keyed(key))).json()].flat();
const creating = (...names) => names.map((name) => ({ query: createNetwork(name) }));
const replaysOf = (answers) =>
  answers.map(({ data, errors }) => ({
    data,
    ...(errors && { errors }),
    extensions: { replayed: true },
  }));

test('what the released code recorded still replays, in either spelling', async () => {
  const { asm, redis, one } = await twoReplicas();
  await redis.call('hset', recordsOf(asm), ...Object.entries(released.records).flat());
  for (const { key, body, answers } of released.requests) {
    const other = key.startsWith('"') ? key.slice(1, -1) : `"${key}"`;
    // That release kept two requests apart by the quotes alone.
    for (const spelling of key.includes('both') ? [key] : [key, other])
      expect(await send(one, body, spelling)).toMatchObject(replaysOf(answers));
  }
  expect(writes(asm)).toEqual([]);
});

test('beside other appliances, it replays for `default` and for no other', async () => {
  const [asm, west, redis] = await Promise.all([careless(), careless(), startRedis()]);
  const config = { version: 1, appliances: [entryOf('west', west)] };
  const replica = await replicaOn(asm, redis, { config });
  await redis.call('hset', recordsOf(asm), ...Object.entries(released.records).flat());
  for (const { key, body, answers } of released.requests) {
    const sendTo = async (appliance) =>
      [
        await (await replica.post(`/graphql?appliance=${appliance}`, body, keyed(key))).json(),
      ].flat();
    expect(await sendTo('default')).toMatchObject(replaysOf(answers));
    for (const { extensions } of await sendTo('west')) expect(extensions.replayed).toBeUndefined();
  }
  expect(writes(asm)).toEqual([]);
});

test('a replica of that release finds new records where it looks', async () => {
  const { asm, redis, one } = await twoReplicas();
  const requests = released.requests.filter(({ key }) => key !== 'both');
  for (const { key, body } of requests) await send(one, body, key);
  const lacking = [];
  for (const [name, text] of Object.entries<string>(released.records)) {
    const stored = await redis.call('hget', recordsOf(asm), name);
    if (stored) expect(JSON.parse(stored).fingerprint).toBe(JSON.parse(text).fingerprint);
    else lacking.push(JSON.parse(text).answer);
  }
  expect(lacking).toEqual(released.requests.find(({ key }) => key === 'both').answers);
});

test('replicas that get one batch at once make each of its writes once, in order', async () => {
  const { asm, one, other } = await twoReplicas({}, { latencyMs: 10 });
  const batch = creating('a', 'b', 'a');
  const all = await Promise.all([
    send(one, batch, 'k'),
    send(other, batch, '"k"'),
    send(other, batch, 'k'),
  ]);
  const made = asm.estate.networks.slice(-3);
  expect([writes(asm).length, made.map(({ name }) => name)]).toEqual([3, ['a', 'b', 'a']]);
  for (const answers of all)
    expect(answers.map(({ data }) => data.createNetwork.network.refId)).toEqual(
      made.map(({ id }) => id),
    );
});

test('a key that was turned away leaves no record, and tries again on another replica', async () => {
  const { asm, redis, one, other } = await twoReplicas();
  const batch = creating('a', 'a');
  const turnAway = (times) =>
    asm.injectFault({ kind: 'status', status: 429, method: 'POST', path: '/Network', times });
  turnAway(2);
  await send(one, batch, 'k');
  expect(await redis.call('hlen', recordsOf(asm))).toBe(0);
  turnAway(1);
  const second = await send(other, batch, 'k');
  expect(second.map(({ errors }) => errors?.length)).toEqual([1, undefined]);
  expect(await send(one, batch, 'k')).toMatchObject(replaysOf(second));
  expect(writes(asm)).toHaveLength(4);
});

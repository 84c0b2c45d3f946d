import { expect, test, vi } from 'vitest';
import { envFor, run } from '../support/command.js';
import { READ_TOKEN, reads, writes } from '../support/gateway.js';
import { basic, bearer } from '../support/http.js';
import {
  addToGroup,
  careless,
  createNetwork,
  cuttableLink,
  emptyGroupOf,
  keyed,
  membersOf,
  processOn,
  replicaOn,
  seesRedis,
  startRedis,
  twoReplicas,
} from './cluster.js';

const KEPT = { cacheTtlMs: 60_000, mirrorIntervalMs: 60_000 };
const countNew = async ({ data }) =>
  (await data('{ networks(filter: { name: { contains: "new" } }) { totalCount } }')).networks
    .totalCount;
const until = (check) => vi.waitFor(check, { timeout: 20_000, interval: 5 });

test.each([
  ['stopped', (redis) => redis.stop(), (redis) => redis.start()],
  ['frozen', (redis) => redis.signal('SIGSTOP'), (redis) => redis.signal('SIGCONT')],
  [
    'full',
    (redis) => redis.call('config', 'set', 'maxmemory', 1),
    (redis) => redis.call('config', 'set', 'maxmemory', 0),
  ],
])(
  'while Redis is %s, reads are live and writes refused, until it is back',
  async (_, fail, mend) => {
    const { asm, redis, one } = await twoReplicas(KEPT);
    expect(await countNew(one)).toBe(0);
    await fail(redis);
    for (const init of [{}, keyed('k')])
      expect((await one.query(createNetwork('new'), {}, init)).errors).toMatchObject([
        { message: expect.stringContaining('Redis'), extensions: { code: 'ASM_UNAVAILABLE' } },
      ]);
    await seesRedis(one, false);
    asm.estate.networks[0].name = 'new';
    expect([await countNew(one), writes(asm), (await fetch(`${one.url}/readyz`)).status]).toEqual([
      1,
      [],
      200,
    ]);

    await mend(redis);
    await seesRedis(one);
    expect((await one.query(createNetwork('new'), {}, keyed('k'))).errors).toBeUndefined();
    expect(await countNew(one)).toBe(2);
    expect(one.logs.map(({ msg }) => msg).filter((msg) => msg.startsWith('Redis'))).toEqual([
      'Redis is up',
      expect.stringContaining('Redis is down'),
      'Redis is up',
    ]);
  },
);

test('starts while Redis is down', async () => {
  const [asm, redis] = await Promise.all([careless(), startRedis()]);
  await redis.stop();
  const replica = await replicaOn(asm, redis);
  expect(await countNew(replica)).toBe(0);
  await redis.start();
  await seesRedis(replica);
  await replica.data(createNetwork('new'));
});

async function oneCuttable(settings = {}) {
  const [asm, redis] = await Promise.all([careless(), startRedis()]);
  const link = await cuttableLink(redis);
  const [one, other] = [
    await replicaOn(asm, link, settings),
    await replicaOn(asm, redis, settings),
  ];
  await Promise.all([countNew(one), countNew(other)]);
  return { asm, redis, link, one, other };
}

test('a write that its replica cannot tell of is still seen by the next read, and recorded later', async () => {
  const { asm, link, one, other } = await oneCuttable(KEPT);
  asm.behaviour.latencyMs = 300;
  const writing = one.query(createNetwork('new'), {}, keyed('k'));
  await until(() => expect(writes(asm)).toHaveLength(1));
  link.cut();
  asm.behaviour.latencyMs = 0;
  const { data, errors } = await writing;
  expect([errors, await countNew(other)]).toEqual([undefined, 1]);
  link.cut(false);
  expect((await other.query(createNetwork('new'), {}, keyed('k'))).data).toEqual(data);
  expect(writes(asm)).toHaveLength(1);
});

test('a replica that missed a write does not trust a Redis that has forgotten it', async () => {
  const { redis, link, one, other } = await oneCuttable(KEPT);
  link.cut();
  await other.data(createNetwork('new'));
  await redis.call('flushall');
  link.cut(false);
  await seesRedis(one);
  await new Promise((resolve) => setTimeout(resolve, 1500));
  expect(await countNew(one)).toBe(1);
});

test('a replica that has lost its turn does not write', async () => {
  const { asm, redis, one, other } = await twoReplicas();
  const [group, [first, second]] = [emptyGroupOf(asm), asm.estate.devices];
  await Promise.all([countNew(one), countNew(other)]);
  asm.behaviour.latencyMs = 1000;
  const slow = one.query(addToGroup(group, first));
  await until(() => expect(reads(asm).at(-1)).toContain('/DeviceGroup/'));
  asm.behaviour.latencyMs = 0;
  await redis.call('flushall');
  await other.data(addToGroup(group, second));
  expect((await slow).errors[0].message).toContain('lost its turn');
  expect([await membersOf(one, group), writes(asm).length]).toEqual([[second.refId], 1]);
});

test('a write in flight keeps its turn through a restart without persistence', async () => {
  const { asm, redis, one, other } = await twoReplicas();
  const [group, [first, second]] = [emptyGroupOf(asm), asm.estate.devices];
  asm.behaviour.latencyMs = 3000;
  const slow = one.data(addToGroup(group, first));
  await until(() => expect(writes(asm)).toHaveLength(1));
  asm.behaviour.latencyMs = 0;
  await redis.stop();
  await redis.start();
  await seesRedis(other);
  await Promise.all([slow, other.data(addToGroup(group, second))]);
  expect(await membersOf(one, group)).toEqual([first.refId, second.refId].sort());
});

test('a replica that dies in a write gives up its turn and its slot, and the write is not repeated', async () => {
  const [asm, redis] = await Promise.all([careless(), startRedis()]);
  const doomed = await processOn(asm, redis, {
    ASM_MAX_CONCURRENCY: '1',
  });
  const survivor = await replicaOn(asm, redis, { asmMaxConcurrency: 1 });
  const [group, [first, second]] = [emptyGroupOf(asm), asm.estate.devices];
  asm.injectFault({ kind: 'hang', method: 'PUT', afterEffect: true, times: 1 });
  const lost = doomed.query(addToGroup(group, first), {}, keyed('k'));
  await until(() => expect(writes(asm)).toHaveLength(1));
  doomed.child.kill('SIGKILL');
  await expect(lost).rejects.toThrow();
  expect(await survivor.query(addToGroup(group, first), {}, keyed('k'))).toMatchObject({
    status: 200,
    codes: ['ASM_OUTCOME_UNKNOWN'],
  });
  await survivor.data(addToGroup(group, second));
  expect([await membersOf(survivor, group), writes(asm).length]).toEqual([
    [first.refId, second.refId].sort(),
    2,
  ]);
});

test('with Redis set, a command that cannot start or has finished ends by itself', async () => {
  const [asm, redis] = await Promise.all([careless(), startRedis()]);
  const env = { ...envFor(asm), GATEWAY_REDIS_URL: redis.url };
  const input = '{ networks { nodes { name } } }';
  const ended = await Promise.all([
    run(['serve', '--port', '0', '--asm-profile', 'missing.json'], { env }),
    run(['serve', '--port', String(redis.port)], { env }),
    run(['export', '-'], { env, input }),
  ]);
  expect(ended.map(({ code }) => code)).toEqual([1, 1, 0]);
});

test("while Redis is down, each process's own limits hold", async () => {
  const { asm, redis, one } = await twoReplicas({ maxRequestsPerMinute: 10, maxFailedLogins: 2 });
  const statuses = async (length, headersOf) => {
    const all = [];
    for (let index = 0; index < length; index += 1)
      all.push((await one.as(headersOf(index)).query('{ __typename }')).status);
    return all;
  };
  expect(await statuses(6, () => bearer(READ_TOKEN))).toEqual(Array(6).fill(200));
  await redis.stop();
  await seesRedis(one, false);
  expect(await statuses(5, () => bearer(READ_TOKEN))).toEqual([200, 200, 200, 200, 429]);
  const guess = (index) => basic({ ...asm.accounts[0], password: `guess-${index}` });
  expect(await statuses(3, guess)).toEqual([401, 401, 429]);
});

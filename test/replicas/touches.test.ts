import { expect, onTestFinished, test, vi } from 'vitest';
import { complianceReports } from '../../src/asm/resources/compliance.js';
import { devices } from '../../src/asm/resources/device.js';
import { ENTITIES } from '../../src/asm/resources/index.js';
import { servers } from '../../src/asm/resources/server.js';
import { decodeTouched, encodeTouched } from '../../src/asm/touch.js';
import { onRedis } from '../../src/coordination/redis/index.js';
import { startRedis } from './cluster.js';

const ALL = undefined;
const key = (name) => `asm-gateway:asm:${name}`;

/** One replica's ear. `news` gives what it has been told since it was last asked. */
async function listenOn(redis) {
  const coordination = onRedis({
    url: redis.url,
    appliance: 'asm',
    secret: undefined,
    maxCallsInFlight: 4,
    callTimeoutMs: 60_000,
    onDown: () => undefined,
    onUp: () => undefined,
  });
  onTestFinished(coordination.close);
  const { invalidations } = coordination;
  const heard = [];
  const onDoubt = vi.fn();
  invalidations.listen({ onWrite: (touched) => heard.push(touched), onDoubt, onLogout: vi.fn() });
  coordination.open();
  const news = async () => {
    await vi.waitFor(async () => expect(await invalidations.catchUp()).toBe(true), 20_000);
    return heard.splice(0);
  };
  expect(await news()).toEqual([ALL]);
  const write = async (touched) => (await invalidations.beginWrite())(touched);
  return { invalidations, heard, onDoubt, news, write };
}

async function pair() {
  const redis = await startRedis();
  return { redis, one: await listenOn(redis), other: await listenOn(redis) };
}

test('writes at once on two replicas are each heard once, and only by the other', async () => {
  const { one, other } = await pair();
  const named = (name) => Array.from({ length: 50 }, (_, index) => `${name}${index}`);
  const writeAll = ({ write, invalidations }, name) =>
    named(name).flatMap((touched) => [write(touched), invalidations.catchUp()]);
  await Promise.all([...writeAll(one, 'a'), ...writeAll(other, 'b')]);
  expect([await one.news(), await other.news()]).toEqual([named('b'), named('a')]);
});

test('an announcement is heard as a write is, and a write that changed nothing is not', async () => {
  const { redis, one, other } = await pair();
  const token = () => redis.call('get', key('written'));
  const before = await token();
  await one.write(undefined);
  expect([await other.news(), await token()]).toEqual([[], before]);
  await one.invalidations.announce('a');
  expect([await one.news(), await other.news()]).toEqual([[], ['a']]);
  // All that a replica of an earlier version looks at.
  expect(await token()).not.toBe(before);
});

test.each([
  ['an earlier version wrote', (redis) => redis.call('set', key('written'), 'its-token')],
  ['Redis lost its data', (redis) => redis.call('flushall')],
  ['a writer died', (redis) => redis.call('zadd', key('writing'), 1, 'its-write')],
  [
    'a record was trimmed',
    (redis) =>
      redis.call(
        'eval',
        `redis.call('set', KEYS[1], 'later') redis.call('xtrim', KEYS[2], 'MAXLEN', 0)`,
        2,
        key('written'),
        key('touched'),
      ),
  ],
])('where %s, everything is touched once', async (_, breakChain) => {
  const { redis, one, other } = await pair();
  await one.write('a');
  await breakChain(redis);
  await one.write('b');
  for (const { news } of [one, other])
    expect((await news()).filter((touched) => touched === ALL)).toHaveLength(1);
  await one.write('c');
  expect([await one.news(), await other.news()]).toEqual([[], ['c']]);
});

test.each([
  ['Redis is down', (redis) => redis.stop(), (redis) => redis.start()],
  [
    'a writer is quiet',
    (redis) => redis.call('zadd', key('writing'), Date.now() - 5000, 'its-write'),
    (redis) => redis.call('del', key('writing')),
  ],
])('while %s nothing is touched, and afterwards everything once', async (_, fail, mend) => {
  const { redis, one } = await pair();
  await fail(redis);
  for (let request = 0; request < 5; request += 1)
    expect(await one.invalidations.catchUp()).toBe(false);
  expect([one.heard, one.onDoubt.mock.calls.length]).toEqual([[], 5]);
  await mend(redis);
  expect([await one.news(), await one.news()]).toEqual([[ALL], []]);
});

test('announcements that an outage holds up are made as one', async () => {
  const { redis, one } = await pair();
  await redis.stop();
  for (const touched of 'abc') await one.invalidations.announce(touched);
  await redis.start();
  await one.news();
  expect(await redis.call('xlen', key('touched'))).toBe(1);
});

test('touches cross as text, and what cannot be read is everything', () => {
  const crossed = (touched) => decodeTouched(encodeTouched(touched));
  const every = [...ENTITIES, complianceReports].flatMap((resource) => [
    { resource },
    { resource, refId: '"1"' },
  ]);
  for (const touched of [every, [], 'all']) expect(crossed(touched)).toEqual(touched);
  const many = Array.from({ length: 5000 }, (_, id) => ({ resource: devices, refId: `${id}` }));
  expect(crossed([...many, { resource: servers, refId: '1' }])).toEqual([
    { resource: devices },
    { resource: servers },
  ]);
  for (const text of [undefined, '', '[', '{}', '[null]', '[["Device"],["Spaceship"]]'])
    expect(decodeTouched(text)).toBe('all');
});

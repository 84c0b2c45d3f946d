import { expect, test } from 'vitest';
import { reads, simulate } from '../support/gateway.js';
import { aged, eventually } from '../support/mirror.js';
import { processOn, seesRedis, startRedis } from './cluster.js';

const RESTING = { GATEWAY_MIRROR_INTERVAL_MS: '600000' };
const NAMES = `{
  deployments(filter: { name: { icontains: "new name" } }) { nodes { refId } }
  servers { counts(by: []) { count } }
  networks(filter: { name: { icontains: "new name" } }) { totalCount }
}`;

/** A read under a filter looks up single rows. */
const listReads = (asm, path) =>
  reads(asm).filter((read) => read.split('?')[0] === path && !read.includes('filter='));

/** Waits until a replica answers from its mirror. */
const isWarm = (replica) =>
  eventually(async () =>
    expect(await aged(replica, NAMES)).toMatchObject({ calls: 0, asOf: expect.any(Number) }),
  );

async function twoMirrors() {
  const [asm, redis] = await Promise.all([simulate(), startRedis()]);
  const [one, other] = await Promise.all([1, 2].map(() => processOn(asm, redis, RESTING)));
  await Promise.all([one, other].map(isWarm));
  asm.resetCalls();
  const { id } = asm.estate.deployments.find(({ status }) => status === 'complete');
  return { asm, redis, one, other, id };
}

test('a rename is seen by the next read on another replica, and reloads no list', async () => {
  const { asm, one, other, id } = await twoMirrors();
  expect((await one.mutate('updateDeployment', { id, name: 'New name' })).errors).toEqual([]);
  expect((await other.data(NAMES)).deployments.nodes).toEqual([{ refId: id }]);
  await Promise.all([one, other].map(isWarm));
  expect(['/Deployment', '/Server', '/Network'].flatMap((path) => listReads(asm, path))).toEqual(
    [],
  );
  expect(asm.callCount).toBeLessThanOrEqual(8);
});

test.each([409, 503])('a rename that gets a %i costs no replica a call', async (status) => {
  const { asm, one, other, id } = await twoMirrors();
  asm.injectFault({ kind: 'status', status, method: 'PUT', times: 1 });
  await one.query(
    `mutation { updateDeployment(input: { id: "${id}", name: "New name" }) { errors { code } } }`,
  );
  for (const { data } of [one, other]) expect((await data(NAMES)).deployments.nodes).toEqual([]);
  expect(asm.calls.at(-1)).toMatchObject({ method: 'PUT', status });
});

test("a read on another replica is never older than a subscriber's baseline", async () => {
  const [asm, redis] = await Promise.all([simulate(), startRedis()]);
  const [one, other] = await Promise.all([1, 2].map(() => processOn(asm, redis, RESTING)));
  await isWarm(other);
  // The subscriber starts from after this change, and so is never told of it.
  asm.estate.networks[0].name = 'New name';
  expect((await other.data(NAMES)).networks.totalCount).toBe(0);
  asm.resetCalls();
  const events = await one.subscribe('subscription { entitiesChanged(types: [NETWORK]) { kind } }');
  expect((await events.next()).data).toEqual({ entitiesChanged: [] });
  expect((await other.data(NAMES)).networks.totalCount).toBe(1);
  expect(listReads(asm, '/Server')).toEqual([]);
});

test('an outage of Redis has each replica reload its lists once, when it is over', async () => {
  const { asm, redis, one, other } = await twoMirrors();
  const count = () => one.query('{ networks { totalCount } }');
  await redis.stop();
  await seesRedis(one, false);
  for (let request = 0; request < 10; request += 1)
    expect((await count()).calls).toBeGreaterThan(0);
  expect(listReads(asm, '/Server')).toEqual([]);

  await redis.start();
  await eventually(async () => expect((await count()).calls).toBe(0));
  await eventually(async () =>
    expect((await other.query('{ networks { totalCount } }')).calls).toBe(0),
  );
  await Promise.all([one, other].map(isWarm));
  const loads = listReads(asm, '/Server').filter((read) => !/offset=[1-9]/.test(read));
  expect(loads).toHaveLength(2);
});

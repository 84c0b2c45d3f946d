import { expect, test } from 'vitest';
import { SECRET_MARKER } from '../../src/simulator/index.js';
import { logins, READ_TOKEN, refIds, WRITE_TOKEN, writes } from '../support/gateway.js';
import { basic, bearer } from '../support/http.js';
import {
  addToGroup,
  careless,
  createNetwork,
  emptyGroupOf,
  keyed,
  membersOf,
  replicaOn,
  SESSION_SECRET,
  twoReplicas,
} from './cluster.js';

const LOGIN = 'mutation ($input: LoginInput!) { login(input: $input) { token } }';
const logIn = async (client, { username, password }) =>
  (await client.data(LOGIN, { input: { username, password } })).login.token;

test('edits of one object take turns', async () => {
  const { asm, one, other } = await twoReplicas({}, { latencyMs: 10 });
  const [group, devices] = [emptyGroupOf(asm), asm.estate.devices.slice(0, 16)];
  await Promise.all(
    devices.map((device, index) => [one, other][index % 2].data(addToGroup(group, device))),
  );
  expect(await membersOf(one, group)).toEqual(refIds(devices).sort());
});

test('a key holds on every replica, and the store is bounded', async () => {
  const { asm, one, other } = await twoReplicas(
    { maxIdempotencyKeys: 2, sessionSecret: undefined },
    { latencyMs: 20 },
  );
  const answers = await Promise.all(
    [one, other, one, other].map(({ query }) => query(createNetwork('a'), {}, keyed('k'))),
  );
  for (const { data, errors } of answers)
    expect([data, errors]).toEqual([answers[0].data, undefined]);
  expect((await other.query(createNetwork('b'), {}, keyed('k'))).codes).toEqual(['BAD_USER_INPUT']);
  expect((await other.query(createNetwork('b'), {}, keyed('second'))).codes).toEqual([]);
  expect((await one.query(createNetwork('c'), {}, keyed('third'))).codes).toEqual([
    'LIMIT_EXCEEDED',
  ]);
  expect(writes(asm)).toHaveLength(2);
});

test('records are bounded in bytes, and make room when they end', async () => {
  const { asm, redis, one } = await twoReplicas({ maxIdempotencyBytes: 400 });
  const codesOf = async (key) => (await one.query(createNetwork(key), {}, keyed(key))).codes;
  for (const key of 'abcd') await codesOf(key);
  expect(await codesOf('e')).toEqual(['LIMIT_EXCEEDED']);
  const endings = `asm-gateway:${new URL(asm.url).host}:records:endings`;
  for (const name of await redis.call('zrange', endings, 0, -1))
    await redis.call('zadd', endings, 1, name);
  expect(await codesOf('e')).toEqual([]);
});

test('the cap on calls holds for all, and a busy replica does not starve another', async () => {
  const { asm, one, other } = await twoReplicas({ asmMaxConcurrency: 2 }, { latencyMs: 20 });
  const page = (size, end) => `{ devices(${end}: ${size}) { nodes { defaultTemplate { name } } } }`;
  const [, callsBefore] = await Promise.all([
    one.data(page(100, 'first')),
    other.data(page(10, 'last')).then(() => asm.callCount),
  ]);
  expect(asm.peakInFlight).toBe(2);
  expect(callsBefore).toBeLessThan(90);
});

test('the rate limit and the login throttle count for all', async () => {
  const { asm, one, other } = await twoReplicas(
    { maxRequestsPerMinute: 40, asmLogin: 'signed' },
    { latencyMs: 10 },
  );
  const fromBoth = (length, headersOf) =>
    Promise.all(
      Array.from({ length }, (_, index) =>
        [one, other][index % 2].as(headersOf(index)).query('{ __typename }'),
      ),
    );
  const reads = await fromBoth(50, () => bearer(READ_TOKEN));
  expect(reads.filter(({ status }) => status === 429)).toHaveLength(10);
  const [admin, operator] = asm.accounts;
  await fromBoth(20, (index) => basic({ ...admin, password: `guess-${index}` }));
  expect(logins(asm)).toHaveLength(5);
  expect((await fromBoth(2, () => basic(admin))).map(({ status }) => status)).toEqual([429, 429]);
  expect((await fromBoth(8, () => basic(operator))).map(({ status }) => status)).toEqual(
    Array(8).fill(200),
  );
});

test.each([{ cacheTtlMs: 60_000 }, { mirrorIntervalMs: 60_000 }])(
  'with %j, the next read sees a write on another replica',
  async (settings) => {
    const { asm, one, other } = await twoReplicas(settings);
    const read = () =>
      other.query('{ networks(filter: { name: { contains: "new" } }) { totalCount } }');
    for (let round = 1; round <= 10; round += 1) {
      await read();
      expect((await read()).calls).toBe(0);
      await one.data(createNetwork('new'));
      expect((await read()).data.networks.totalCount).toBe(round);
    }
    expect(writes(asm)).toHaveLength(10);
  },
);

test.each([
  [400, false],
  [409, false],
  [429, false],
  [503, false],
  [500, true],
  [504, true],
])('a write that ASM answers with %i has both replicas read again: %s', async (status, touches) => {
  const { asm, one, other } = await twoReplicas({ cacheTtlMs: 60_000, mirrorIntervalMs: 60_000 });
  const count = async ({ data }) =>
    (await data('{ networks(filter: { name: { contains: "new" } }) { totalCount } }')).networks
      .totalCount;
  await Promise.all([one, other].map(count));
  asm.injectFault({ kind: 'status', status, method: 'POST', path: '/Network', times: 1 });
  // Only a replica that reads again can see this.
  asm.estate.networks[0].name = 'new';
  await one.query(createNetwork('refused'));
  expect(writes(asm)).toHaveLength(1);
  expect([await count(one), await count(other)]).toEqual(touches ? [1, 1] : [0, 0]);
});

test('logout ends a token and its streams everywhere, on a replica that starts later too', async () => {
  const { asm, redis, one, other } = await twoReplicas();
  const token = bearer(await logIn(one, asm.accounts[0]));
  const events = await other.as(token).subscribe('subscription { deviceHealthChanged { refId } }');
  await events.next();
  await one.as(token).data('mutation { logout { accepted } }');
  for (const replica of [other, await replicaOn(asm, redis)])
    expect((await replica.as(token).query('{ __typename }')).status).toBe(401);
  expect((await events.rest()).at(-1).errors[0].message).toContain('logged out');
});

test("Redis holds no secret, and one appliance's keys are not another's", async () => {
  const { asm, redis, one } = await twoReplicas();
  const [admin] = asm.accounts;
  const token = await logIn(one, admin);
  const update = `mutation { updateUser(input: { id: "2", password: "${SECRET_MARKER}" }) { user { username } } }`;
  await one.query(update, {}, keyed('k'));
  await one.as(basic({ username: SECRET_MARKER, password: 'wrong' })).query('{ __typename }');
  await one.as(bearer(token)).data('mutation { logout { accepted } }');
  await redis.call('config', 'set', 'rdbcompression', 'no');
  const keys = await redis.call('keys', '*');
  const dump = JSON.stringify([
    keys,
    await Promise.all(keys.map((key) => redis.call('dump', key))),
  ]).toLowerCase();
  expect(dump).toContain('updateuser');
  for (const secret of [
    SECRET_MARKER,
    admin.password,
    WRITE_TOKEN,
    SESSION_SECRET,
    ...token.split('.').slice(2),
  ])
    expect(dump).not.toContain(secret.toLowerCase());
  expect(keys.filter((key) => !key.startsWith(`asm-gateway:${new URL(asm.url).host}:`))).toEqual(
    [],
  );

  const elsewhere = await careless();
  await (await replicaOn(elsewhere, redis)).query(update, {}, keyed('k'));
  expect(writes(elsewhere)).toHaveLength(1);
});

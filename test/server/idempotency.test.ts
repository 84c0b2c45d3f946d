import { expect, onTestFinished, test, vi } from 'vitest';
import { start, WRITE_TOKEN, writes } from '../support/gateway.js';
import { basic, bearer } from '../support/http.js';
import { serveWithSockets, socketTo } from '../support/websocket.js';
import { hostInput } from '../writes/host-template.js';

const DEPLOY =
  'mutation ($input: DeployTemplateInput!) { deployTemplate(input: $input) { deployment { refId } errors { code } } }';
const create = (name) =>
  `mutation { createNetwork(input: { name: "${name}", type: PXE }) { network { refId } errors { code } } }`;
const keyed = (key, init = {}) => ({ headers: { 'idempotency-key': key }, ...init });
const careless = (behaviour = {}, settings = {}) =>
  start(
    { size: { devices: 40 }, behaviour: { allowDuplicateNames: true, ...behaviour } },
    settings,
  );

test('repeats get the first answer and write nothing, even while it runs', async () => {
  const { asm, query } = await careless({ latencyMs: 20 });
  const input = hostInput(asm);
  const reordered = Object.fromEntries(Object.entries(input).reverse());
  const answers = await Promise.all([1, 2, 3].map(() => query(DEPLOY, { input }, keyed('k'))));
  answers.push(await query(` ${DEPLOY}\n`, { input: reordered }, keyed('k')));
  expect(answers[0].data.deployTemplate.deployment.refId).toEqual(expect.any(String));
  for (const { data } of answers) expect(data).toEqual(answers[0].data);
  const replays = answers.filter(({ text }) => JSON.parse(text).extensions.replayed);
  expect(replays.map(({ headers, calls }) => [headers.get('idempotent-replayed'), calls])).toEqual(
    Array(3).fill(['true', 0]),
  );
  expect(writes(asm)).toHaveLength(1);
  await query(DEPLOY, { input });
  expect(writes(asm)).toHaveLength(2);
});

test('a key belongs to one caller and one request', async () => {
  const { asm, query, as } = await careless();
  await query(create('a'), {}, keyed('k'));
  expect((await query(create('b'), {}, keyed('k'))).codes).toEqual(['BAD_USER_INPUT']);
  for (const key of ['', 'x'.repeat(256), 'é'])
    expect((await query(create('b'), {}, keyed(key))).codes).toEqual(['BAD_USER_INPUT']);
  expect(writes(asm)).toHaveLength(1);
  expect(
    (await as(basic(asm.accounts[0])).query(create('a'), {}, keyed('k'))).errors,
  ).toBeUndefined();
  expect(writes(asm)).toHaveLength(2);
});

test('the answer is recorded though its client has gone', async () => {
  const { asm, query } = await careless({ latencyMs: 100 });
  const controller = new AbortController();
  const leaving = query(create('a'), {}, keyed('k', { signal: controller.signal }));
  await vi.waitFor(() => expect(writes(asm)).toHaveLength(1), { timeout: 10_000, interval: 5 });
  controller.abort();
  await expect(leaving).rejects.toThrow();
  const { data, errors } = await query(create('a'), {}, keyed('k'));
  expect([errors, data.createNetwork.network.refId, writes(asm).length]).toEqual([
    undefined,
    asm.estate.networks.at(-1).id,
    1,
  ]);
});

test('an unknown outcome stays unknown', async () => {
  const { asm, query } = await careless();
  asm.injectFault({ kind: 'reset', method: 'POST', path: '/Network', afterEffect: true, times: 1 });
  const first = await query(create('a'), {}, keyed('k'));
  const again = await query(create('a'), {}, keyed('k'));
  expect([first.codes, again.errors, writes(asm).length]).toEqual([
    ['ASM_OUTCOME_UNKNOWN'],
    first.errors,
    1,
  ]);
});

test('if nothing was sent, the key may try again', async () => {
  const { asm, query } = await careless({}, { asmRetries: 0 });
  asm.injectFault({ kind: 'status', status: 503, path: '/Authenticate' });
  expect((await query(create('a'), {}, keyed('k'))).codes).toEqual(['ASM_UNAVAILABLE']);
  asm.clearFaults();
  expect((await query(create('a'), {}, keyed('k'))).errors).toBeUndefined();
  expect(writes(asm)).toHaveLength(1);
});

test.each([{ maxIdempotencyKeys: 2 }, { maxIdempotencyBytes: 400 }])(
  'a store that is full by %j refuses new keys, and forgets old ones only after a day',
  async (settings) => {
    const { asm, query } = await careless({}, settings);
    const send = (key) => query('mutation { disableNtp { errors { code } } }', {}, keyed(key));
    const codes = [];
    for (const key of 'abcde') codes.push(...(await send(key)).codes);
    const made = writes(asm).length;
    expect(codes).toEqual(Array(5 - made).fill('LIMIT_EXCEEDED'));
    expect(made).toBeLessThan(5);
    expect((await send('a')).headers.has('idempotent-replayed')).toBe(true);
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 24 * 3_600_000 + 1 });
    onTestFinished(() => void vi.useRealTimers());
    const { errors, headers } = await send('a');
    expect([errors, headers.has('idempotent-replayed')]).toEqual([undefined, false]);
  },
);

test('an answer that is too large to keep is still not written twice', async () => {
  const { asm, query } = await careless({}, { maxIdempotencyBytes: 800 });
  expect((await query(create('a'), {}, keyed('k'))).errors).toBeUndefined();
  expect((await query(create('a'), {}, keyed('k'))).errors[0].message).toContain(
    'too large to keep',
  );
  expect(writes(asm)).toHaveLength(1);
});

test('a login is never kept', async () => {
  const { asm, query, post } = await careless();
  const { username, password } = asm.accounts[0];
  const login = `login(input: { username: "${username}", password: "${password}" }) { token }`;
  const token = async () => (await query(`mutation { ${login} }`, {}, keyed('k'))).data.login.token;
  expect(await token()).not.toBe(await token());
  const mixed = await query(`mutation { disableNtp { errors { code } } ${login} }`, {}, keyed('k'));
  expect([mixed.codes, writes(asm)]).toEqual([['BAD_USER_INPUT'], []]);
  const both = `mutation In { ${login} } mutation Off { disableNtp { errors { code } } }`;
  await post('/graphql', { query: both, operationName: 'Off' }, keyed('k'));
  expect(writes(asm)).toHaveLength(1);
});

test('a key holds by every way in', async () => {
  const { asm, query, post, gateway } = await careless();
  const first = await query(create('a'), {}, keyed('k'));
  const extensions = { idempotencyKey: 'k' };
  const socket = socketTo(await serveWithSockets(gateway), bearer(WRITE_TOKEN));
  const batch = [{ query: '{ __typename }' }, { query: create('a'), extensions }];
  const replay = { data: first.data, extensions: { replayed: true } };
  expect(await socket.all(create('a'), { extensions })).toMatchObject([replay]);
  expect((await (await post('/graphql', batch)).json())[1]).toMatchObject(replay);
  const inProcess = () => gateway.execute({ query: create('b'), allowWrites: true, ...keyed('k') });
  expect((await inProcess()).data).toEqual((await inProcess()).data);
  expect(writes(asm)).toHaveLength(2);
});

test('as a header, it stands for the whole batch', async () => {
  const { asm, post, query } = await careless();
  const send = async (...names) =>
    (
      await post(
        '/graphql',
        names.map((name) => ({ query: create(name) })),
        keyed('k'),
      )
    ).json();
  const first = await send('a', 'b');
  expect(await send('a', 'b')).toMatchObject(
    first.map(({ data }) => ({ data, extensions: { replayed: true } })),
  );
  expect((await send('b', 'c')).map(({ errors }) => errors[0].extensions.code)).toEqual(
    Array(2).fill('BAD_USER_INPUT'),
  );
  expect((await query(create('b'), {}, keyed('k'))).codes).toEqual(['BAD_USER_INPUT']);
  expect(writes(asm)).toHaveLength(2);
});

import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { NO_TOKENS, READ_TOKEN, start, WRITE_TOKEN, writes } from '../support/gateway.js';
import { bearer } from '../support/http.js';
import { serveWithSockets, socketTo } from '../support/websocket.js';

const COUNT = '{ devices { totalCount } }';
const WRITE = 'mutation { disableNtp { errors { code } } }';
const HEALTH = 'subscription { deviceHealthChanged { refId } }';

async function withSockets(options = {}, settings = {}) {
  const rig = await start(options, settings);
  return { ...rig, url: await serveWithSockets(rig.gateway) };
}

async function rawSocket(url, options = {}) {
  const socket = new WebSocket(
    `${url.replace('http', 'ws')}/graphql`,
    'graphql-transport-ws',
    options,
  );
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  return socket;
}

test('runs queries, writes and subscriptions under the same rules as HTTP', async () => {
  const { asm, url, logs } = await withSockets({}, { maxDepth: 3 });
  const reader = socketTo(url, { headers: { Authorization: `Bearer ${READ_TOKEN}` } });
  expect(await reader.all(COUNT)).toEqual([
    { data: { devices: { totalCount: 120 } }, extensions: { asm: { calls: expect.any(Number) } } },
  ]);
  expect((await reader.all(WRITE))[0].errors[0].extensions.code).toBe('FORBIDDEN');
  for (const [query, code] of [
    ['{ nothing }', 'BAD_USER_INPUT'],
    ['{', 'BAD_USER_INPUT'],
    ['{ devices { nodes { chassis { name } } } }', 'LIMIT_EXCEEDED'],
  ])
    await expect(reader.all(query)).rejects.toMatchObject([{ extensions: { code } }]);
  await socketTo(url, bearer(WRITE_TOKEN)).all(WRITE);
  expect(writes(asm)).toHaveLength(1);
  expect(
    logs.filter(({ audit }) => audit).map(({ caller, outcome }) => `${caller} ${outcome}`),
  ).toEqual(['read token 1 FORBIDDEN', 'write token 1 sending', 'write token 1 done']);

  const events = reader.open(HEALTH);
  expect((await events.next()).value.data.deviceHealthChanged).toHaveLength(120);
  const device = asm.estate.devices.find(({ health }) => health === 'GREEN');
  device.health = 'RED';
  expect((await events.next()).value.data.deviceHealthChanged).toEqual([{ refId: device.refId }]);
  await events.return();
  await vi.waitFor(async () =>
    expect(await (await fetch(`${url}/metrics`)).text()).toContain('polls 0'),
  );
});

test('large answers side by side arrive whole, and deferred ones in parts', {
  tags: 'heavy',
}, async () => {
  const { url, data } = await withSockets({ size: { devices: 1000 } });
  const socket = socketTo(url, bearer(READ_TOKEN));
  const long = 'x'.repeat(1000);
  const large = `{ devices(first: 1000) { nodes { ${long}: name } } }`;
  const expected = await data(large);
  for (const [answer] of await Promise.all([socket.all(large), socket.all(large)]))
    expect(answer.data).toEqual(expected);
  const parts = await socket.all('{ __typename ... @defer { devices { totalCount } } }');
  expect(parts.at(-1)).toMatchObject({
    hasNext: false,
    incremental: [{ data: { devices: { totalCount: 1000 } } }],
  });
});

test.each([{}, bearer('wrong'), { authorization: 5 }, { authorization: 'Bearer a\nb' }])(
  'closes a socket whose parameters are %j, with the reason',
  async (params) => {
    const { asm, url } = await withSockets();
    expect(await socketTo(url, params).closed).toEqual({
      code: 4403,
      reason: expect.stringMatching(/^UNAUTHENTICATED: /),
    });
    expect(asm.callCount).toBe(0);
  },
);

test('checks the origin, the host and the path', async () => {
  const { url } = await withSockets({}, { ...NO_TOKENS, corsOrigins: ['https://app.example'] });
  await expect(rawSocket(url, { origin: 'https://other.example' })).rejects.toThrow('403');
  await expect(rawSocket(url, { headers: { host: 'other.example' } })).rejects.toThrow('403');
  await expect(rawSocket(`${url}/elsewhere`)).rejects.toThrow('404');
  for (const origin of [url, 'https://app.example'])
    expect(await socketTo(url, {}, { origin }).all(COUNT)).toHaveLength(1);
});

test('each operation counts towards the rate, and subscriptions towards the streams', async () => {
  const { url } = await withSockets({}, { maxRequestsPerMinute: 3, maxStreams: 1 });
  const socket = socketTo(url, bearer(READ_TOKEN));
  await socket.open(HEALTH).next();
  for (const name of ['GATEWAY_MAX_STREAMS', 'GATEWAY_MAX_REQUESTS_PER_MINUTE'])
    await expect(socket.all(HEALTH)).rejects.toMatchObject([{ extensions: { limit: { name } } }]);
});

test.each([
  ['nonsense', 4400],
  ['{"type":"next","id":"1","payload":{}}', 4400],
  ['{"type":"subscribe","id":"1","payload":{"query":"{ __typename }"}}', 4401],
  ['x'.repeat(2000), 1009],
])('closes on a message that breaks the protocol (%#)', async (message, code) => {
  const socket = await rawSocket((await withSockets({}, { maxRequestBytes: 1000 })).url);
  socket.send(message);
  expect((await once(socket, 'close'))[0]).toBe(code);
});

test('a shutdown tells subscribers, and then closes their sockets', async () => {
  const { url, gateway } = await withSockets({}, { drainMs: 10_000 });
  const socket = socketTo(url, bearer(READ_TOKEN));
  const events = socket.open(HEALTH);
  await events.next();
  const last = events.next();
  await gateway.close();
  expect((await last).value.errors[0].message).toContain('Subscribe again');
  expect((await socket.closed).code).toBe(1001);
});

test("a browser's no-cache on the upgrade does not pass the cache by, but a connection parameter does", async () => {
  const { url } = await withSockets({}, { ...NO_TOKENS, cacheTtlMs: 60_000 });
  const headers = { 'cache-control': 'no-cache' };
  const isLive = async (socket) => (await socket.all(COUNT))[0].extensions.asm.calls > 0;
  const browser = socketTo(url, {}, { headers });
  expect([
    await isLive(browser),
    await isLive(browser),
    await isLive(socketTo(url, headers)),
  ]).toEqual([true, false, true]);
});

test('answers pings of both kinds, and stops listening to a client that sends them and does not read', {
  tags: 'heavy',
}, async () => {
  const { url } = await withSockets({}, NO_TOKENS);
  const socket = await rawSocket(url);
  socket.send('{"type":"connection_init"}');
  await once(socket, 'message');
  socket.ping();
  await once(socket, 'pong');
  socket.pause();
  const [ping, count] = [
    JSON.stringify({ type: 'ping', payload: { text: 'x'.repeat(50_000) } }),
    800,
  ];
  for (let sent = 0; sent < count; sent += 1) socket.send(ping);
  const unread = async () =>
    Number(
      /\nasm_gateway_unread_bytes (\d+)/.exec(await (await fetch(`${url}/metrics`)).text())[1],
    );
  await vi.waitFor(async () => expect(await unread()).toBeGreaterThan(4.9e6), 20_000);
  for (let turn = 0; turn < 100; turn += 1) expect(await unread()).toBeLessThan(6e6);
  let pongs = 0;
  socket.on('message', () => {
    pongs += 1;
  });
  socket.resume();
  await vi.waitFor(() => expect(pongs).toBe(count), 20_000);
});

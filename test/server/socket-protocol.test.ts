import { once } from 'node:events';
import { createClient } from 'graphql-ws';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { Runtime } from '../../src/engine/runtime.js';
import { listen } from '../../src/server/listen.js';
import { readSettings } from '../../src/settings/read.js';
import { simulate, start, WRITE_TOKEN, writes } from '../support/gateway.js';
import { bearer } from '../support/http.js';
import { serveWithSockets } from '../support/websocket.js';

const WRITE = 'mutation { disableNtp { errors { code } } }';
const HEALTH = 'subscription { deviceHealthChanged { refId } }';
const until = (check) => vi.waitFor(check, 20_000);

/** A client that shows every message, where a stock one would hide those that it does not expect. */
async function connect(settings = {}, options = {}) {
  const rig = await start(options, settings);
  const url = await serveWithSockets(rig.gateway);
  const socket = new WebSocket(`${url.replace('http', 'ws')}/graphql`, 'graphql-transport-ws');
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  const send = (message) => socket.send(JSON.stringify(message));
  send({ type: 'connection_init', payload: bearer(WRITE_TOKEN) });
  await once(socket, 'message');
  const messages = [];
  socket.on('message', (data) => messages.push(JSON.parse(String(data))));
  const closed = once(socket, 'close').then(([code]) => code);
  const typesOf = (id) => messages.filter((one) => one.id === id).map(({ type }) => type);
  /** Waits until so many operations have ended, and all that they sent has come. */
  async function settle(operations) {
    await until(() =>
      expect(rig.logs.filter(({ route }) => route === 'websocket')).toHaveLength(operations + 1),
    );
    const before = typesOf(undefined).length;
    send({ type: 'ping' });
    await until(() => expect(typesOf(undefined)).toHaveLength(before + 1));
  }
  const subscribe = (id, query) => send({ type: 'subscribe', id, payload: { query } });
  const complete = (id) => send({ type: 'complete', id });
  return { ...rig, socket, messages, closed, send, subscribe, complete, typesOf, settle };
}

/** Holds back each write's answer until `release`. */
function heldWrites() {
  let release: (value?: unknown) => void;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  const onExecute = ({ args }) => ({
    onExecuteDone: () =>
      args.document.definitions[0].operation === 'mutation' ? released : undefined,
  });
  return { release, plugins: [{ onExecute }] };
}

test("nothing follows the client's complete, and nothing follows an error", async () => {
  const { subscribe, complete, typesOf, settle } = await connect();
  subscribe('events', HEALTH);
  await until(() => expect(typesOf('events')).toEqual(['next']));
  complete('events');
  complete('unknown');
  subscribe('wrong', '{ nothing }');
  await settle(2);
  expect(['events', 'wrong', 'unknown'].map(typesOf)).toEqual([['next'], ['error'], []]);
  subscribe('wrong', '{ __typename }');
  await settle(3);
  expect(typesOf('wrong')).toEqual(['error', 'next', 'complete']);
});

test('an id can be used again while its last operation is still running', {
  tags: 'heavy',
}, async () => {
  const { release, plugins } = heldWrites();
  const { asm, messages, subscribe, complete, typesOf, settle } = await connect({ plugins });
  subscribe('1', WRITE);
  await until(() => expect(writes(asm)).toHaveLength(1));
  complete('1');
  subscribe('1', HEALTH);
  await until(() => expect(typesOf('1')).toEqual(['next']));
  release();
  await settle(1);
  expect(typesOf('1')).toEqual(['next']);
  expect(messages[0].payload.data.deviceHealthChanged).toHaveLength(120);
  complete('1');
  await settle(2);
  expect(typesOf('1')).toEqual(['next']);
});

test('an answer that waits behind others is dropped at complete', { tags: 'heavy' }, async () => {
  let executed = 0;
  const onExecuteDone = () => {
    executed += 1;
  };
  const plugins = [{ onExecute: () => ({ onExecuteDone }) }];
  const { socket, send, subscribe, complete, typesOf } = await connect({ plugins });
  socket.pause();
  // More than the system's buffers take.
  for (let sent = 0; sent < 40; sent += 1)
    send({ type: 'ping', payload: { text: 'x'.repeat(500_000) } });
  subscribe('1', '{ __typename }');
  await until(() => expect(executed).toBe(1));
  complete('1');
  subscribe('2', '{ __typename }');
  await until(() => expect(executed).toBe(2));
  socket.resume();
  await until(() => expect(typesOf('2')).toEqual(['next', 'complete']));
  expect(typesOf('1')).toEqual([]);
});

test.each([
  [{ type: 'connection_init' }, 4429],
  [{ type: 'subscribe', id: '1', payload: { query: HEALTH } }, 4409],
  [{ type: 'subscribe', id: '2' }, 4400],
  [{ type: 'connection_ack' }, 4400],
])('after %j the socket closes with %i, and runs no more', async (message, code) => {
  const { gateway, logs, send, subscribe, closed } = await connect({ drainMs: 10_000 });
  subscribe('1', HEALTH);
  send(message);
  subscribe('3', WRITE);
  expect(await closed).toBe(code);
  await gateway.close();
  expect(logs.filter(({ route }) => route === 'websocket')).toHaveLength(2);
});

test('closes on another subprotocol, and on a client that never begins', {
  tags: 'heavy',
}, async () => {
  const url = `${(await serveWithSockets((await start()).gateway)).replace('http', 'ws')}/graphql`;
  const codes = [new WebSocket(url), new WebSocket(url, 'graphql-transport-ws')].map(
    async (socket) => (await once(socket, 'close'))[0],
  );
  expect(await Promise.all(codes)).toEqual([4406, 4408]);
});

test('a shutdown completes a write, but no subscription, even one that comes during it', async () => {
  const { release, plugins } = heldWrites();
  const { asm, gateway, messages, subscribe, typesOf, closed } = await connect({
    plugins,
    drainMs: 20_000,
  });
  subscribe('early', HEALTH);
  subscribe('write', WRITE);
  await until(() => expect([typesOf('early').length, writes(asm).length]).toEqual([1, 1]));
  const closing = gateway.close();
  subscribe('late', HEALTH);
  await until(() => expect(typesOf('late')).toHaveLength(1));
  release();
  await closing;
  expect(await closed).toBe(1001);
  expect(['early', 'late', 'write'].map(typesOf)).toEqual([
    ['next', 'next'],
    ['next'],
    ['next', 'complete'],
  ]);
  for (const id of ['early', 'late'])
    expect(messages.findLast((one) => one.id === id).payload.errors[0].message).toContain(
      'shutting down',
    );
});

test('the stock client resumes across a restart', async () => {
  const asm = await simulate();
  const [{ username, password }] = asm.accounts;
  const serveOn = async (port) => {
    const given = { asmUrl: asm.url, asmUsername: username, asmPassword: password, port };
    const settings = readSettings({ ...given, logLevel: 'silent' });
    const server = await listen(new Runtime(settings, {}));
    onTestFinished(() => server.close());
    return server;
  };
  const first = await serveOn(0);
  let restart: Promise<unknown>;
  const client = createClient({
    url: `${first.url.replace('http', 'ws')}/graphql`,
    webSocketImpl: WebSocket,
    retryWait: () => restart,
  });
  onTestFinished(() => client.dispose());
  const events = client.iterate({ query: HEALTH });
  expect((await events.next()).value.data.deviceHealthChanged).toHaveLength(120);
  restart = first.close().then(() => serveOn(Number(new URL(first.url).port)));
  expect((await events.next()).value.errors[0].message).toContain('shutting down');
  expect((await events.next()).value.data.deviceHealthChanged).toHaveLength(120);
  await events.return();
});

test.each([
  ['text/event-stream', /shutting down.*\n\n$/],
  ['multipart/mixed;subscriptionSpec=1.0', /shutting down.*\r\n--graphql--\r\n$/],
])('at a shutdown, %s ends as its clients need', async (accept, ending) => {
  const { gateway, post } = await start({}, { drainMs: 10_000 });
  const response = await post('/graphql', { query: HEALTH }, { headers: { accept } });
  const [text] = await Promise.all([response.text(), gateway.close()]);
  expect(text).toMatch(ending);
});

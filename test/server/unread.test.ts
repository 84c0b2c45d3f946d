// @module-tag heavy

import { once } from 'node:events';
import { request } from 'node:http';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { jsonChunks } from '../../src/engine/answers/json-chunks.js';
import { READ_TOKEN, start, WRITE_TOKEN } from '../support/gateway.js';
import { bearer } from '../support/http.js';
import { serveWithSockets } from '../support/websocket.js';

// 120 rows of this make 12 MB, which is more than the sockets' own buffers hold.
const WIDE = `${'x'.repeat(100_000)}: refId`;
const QUERY = `{ devices(first: 120) { nodes { ${WIDE} } } }`;
const EVENTS = `subscription { deviceHealthChanged { ${WIDE} } }`;

const unreadBytes = async (url) =>
  Number(/\nasm_gateway_unread_bytes (\d+)/.exec(await (await fetch(`${url}/metrics`)).text())[1]);
const until = (check) => vi.waitFor(check, 20_000);
const dropped = (logs) =>
  logs.flatMap(({ msg, error }) =>
    msg === 'stream broken off' ? error.extensions.limit.name : [],
  );

/** Asks, and reads nothing until the response is resumed. */
async function stalled(url, query, headers = {}, path = '/graphql') {
  const sent = request(url + path, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...bearer(WRITE_TOKEN), ...headers },
  });
  onTestFinished(() => void sent.destroy());
  const [response] = await once(
    sent.on('error', () => undefined).end(JSON.stringify({ query })),
    'response',
  );
  return response.on('error', () => undefined);
}

async function stalledSocket(url, query) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/graphql`, 'graphql-transport-ws');
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  socket.send(JSON.stringify({ type: 'connection_init', payload: bearer(WRITE_TOKEN) }));
  await once(socket, 'message');
  socket.pause();
  socket.send(JSON.stringify({ type: 'subscribe', id: '1', payload: { query } }));
}

test('what is not read is counted, and dropped at the deadline, by every way out', async () => {
  const { gateway, logs } = await start({}, { deadlineMs: 3000 });
  const url = await serveWithSockets(gateway);
  const responses = await Promise.all([
    stalled(url, QUERY),
    stalled(url, QUERY, { accept: 'application/x-ndjson' }, '/export'),
    stalled(url, EVENTS, { accept: 'text/event-stream' }),
    stalled(url, EVENTS, { accept: 'multipart/mixed;subscriptionSpec=1.0' }),
  ]);
  await stalledSocket(url, EVENTS);
  await until(async () => expect(await unreadBytes(url)).toBeGreaterThan(5e6));
  await until(() => expect(dropped(logs)).toEqual(Array(5).fill('GATEWAY_DEADLINE_MS')));
  expect(await unreadBytes(url)).toBe(0);
  for (const response of responses) await expect(response.toArray()).rejects.toThrow();
  await until(async () =>
    expect(await (await fetch(`${url}/metrics`)).text()).toContain('polls 0'),
  );
});

test('over the bound, the caller with most unread loses answers, and no one else', async () => {
  const { url, logs } = await start({}, { maxUnreadBytes: 30e6 });
  const slow = await stalled(url, QUERY, bearer(READ_TOKEN));
  await Promise.all(Array.from({ length: 5 }, () => stalled(url, QUERY)));
  await until(async () => expect(await unreadBytes(url)).toBeLessThanOrEqual(30e6));
  expect(new Set(dropped(logs))).toEqual(new Set(['GATEWAY_MAX_UNREAD_BYTES']));
  expect(JSON.parse(Buffer.concat(await slow.toArray())).data.devices.nodes).toHaveLength(120);
});

test('an answer larger than the bound is given to a client that reads it', async () => {
  const { url } = await start({}, { maxUnreadBytes: 1000 });
  const response = await stalled(url, QUERY);
  expect(await (await fetch(`${url}/metrics`)).text()).toContain('\nasm_gateway_held_bytes 0\n');
  expect(JSON.parse(Buffer.concat(await response.toArray())).data.devices.nodes).toHaveLength(120);
});

test('a value written in slices is the same JSON, and no slice is large', async () => {
  const text = fc.nat(200_000).map((length) => 'é"😀'.repeat(length / 4));
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(text, fc.constantFrom(null, 1.5, true)),
      fc.array(tie('value'), { maxLength: 6 }),
      fc.record({ a: tie('value'), 'b"': tie('value'), c: fc.constant(undefined) }),
    ),
  }));
  await fc.assert(
    fc.asyncProperty(
      value,
      async (given) => Buffer.concat(await jsonChunks(given)).toString() === JSON.stringify(given),
    ),
    { seed: 1, numRuns: 40 },
  );
  const rows = Array.from({ length: 50_000 }, (_, index) => ({
    name: `device-${index}`.repeat(5),
  }));
  const sizes = (await jsonChunks({ data: { groups: [{ rows }] } })).map(({ length }) => length);
  expect([sizes.length > 5, Math.max(...sizes) < 1e6]).toEqual([true, true]);
});

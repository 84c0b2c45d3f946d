import { Agent, EventSource } from 'undici';
import { expect, onTestFinished, test, vi } from 'vitest';
import { unavailable } from '../../src/base/errors.js';
import { History } from '../../src/store/history/history.js';
import { NO_TOKENS, start, WRITE_TOKEN } from '../support/gateway.js';
import { recorded, startWithHistory } from '../support/history.js';
import { bearer, serve } from '../support/http.js';
import { BUSY, eventually } from '../support/mirror.js';
import { serveWithSockets, socketTo } from '../support/websocket.js';

const SMALL = { size: { devices: 12 } };
const SETTINGS = { mirrorIntervalMs: 20, mirrorPreload: ['DEVICE', 'NETWORK'] };
const LATER = '2031-01-01T00:00:00.000+0000';
const feedAfter = (cursor?, fields = 'cursor name fields node { ... on Device { name } }') =>
  `subscription { changes: entitiesChanged(types: [DEVICE]${cursor ? `, after: "${cursor}"` : ''}) { ${fields} } }`;

async function started(settings = {}) {
  const gateway = await startWithHistory(SMALL, { ...SETTINGS, ...settings });
  await recorded(gateway, SETTINGS.mirrorPreload);
  return gateway;
}

async function rename(gateway, name) {
  gateway.asm.estate.devices[0].displayName = name;
  await recorded(gateway, ['DEVICE'], Date.now() + 1);
}

async function take(stream, count) {
  const changes = [];
  while (changes.length < count) changes.push(...(await stream.next()).data.changes);
  return changes;
}

async function archiveOf({ data }) {
  const read = vi.spyOn(History.prototype, 'read');
  await data('{ history { since } }');
  const archive = await read.mock.results[0].value;
  read.mockRestore();
  return archive;
}

test('goes on from its first event across a restart, with nothing lost or doubled', {
  tags: 'heavy',
}, async () => {
  const first = await started();
  const opening = await (await first.subscribe(feedAfter())).next();
  expect(opening.data).toEqual({ changes: [] });
  await rename(first, 'one');
  await rename(first, 'two');
  const second = await first.restart(() => (first.asm.estate.devices[0].displayName = 'three'));
  const stream = await second.subscribe(feedAfter(opening.extensions.cursor));
  const told = await take(stream, 3);
  await rename(second, 'four');
  told.push(...(await take(stream, 1)));
  expect(told.map(({ node }) => node.name)).toEqual(['one', 'two', 'three', 'four']);

  const listed = await second.data(`{ changes(after: "${told[0].cursor}") { edges { cursor } } }`);
  expect(listed.changes.edges).toEqual(told.slice(1).map(({ cursor }) => ({ cursor })));
  const socket = socketTo(await serveWithSockets(second.gateway), bearer(WRITE_TOKEN));
  const events = socket.open(feedAfter(listed.changes.edges[1].cursor));
  await events.next();
  expect((await events.next()).value).toMatchObject({
    data: { changes: told.slice(3) },
    extensions: { cursor: told[3].cursor },
  });
});

test('an EventSource resumes by itself', { tags: 'heavy' }, async () => {
  let gateway = await started(NO_TOKENS);
  let isDown = false;
  const url = await serve((request, response) =>
    isDown ? request.destroy() : gateway.gateway.handle(request, response),
  );
  const { cursor } = (await gateway.data('{ history { cursor } }')).history;
  const dispatcher = new Agent();
  const source = new EventSource(`${url}/graphql?query=${encodeURIComponent(feedAfter(cursor))}`, {
    node: { dispatcher, reconnectionTime: 10 },
  });
  onTestFinished(() => {
    source.close();
    return dispatcher.destroy();
  });
  const names = [];
  source.addEventListener('next', ({ data }) =>
    names.push(...(JSON.parse(data).data?.changes.map(({ name }) => name) ?? [])),
  );
  await rename(gateway, 'one');
  await eventually(() => expect(names).toEqual(['one']));
  const { asm } = gateway;
  isDown = true;
  gateway = await gateway.restart(() => (asm.estate.devices[0].displayName = 'two'));
  isDown = false;
  await eventually(() => expect(names).toEqual(['one', 'two']));
});

test('reports volatile fields, which make no record', { tags: 'heavy' }, async () => {
  const gateway = await started();
  const stream = await gateway.subscribe(feedAfter());
  await rename(gateway, (await stream.next()) && 'one');
  const [{ cursor }] = await take(stream, 1);
  gateway.asm.estate.devices[1].inventoryDate = LATER;
  expect(await take(stream, 1)).toMatchObject([{ cursor, fields: ['inventoriedAt'] }]);
  Object.assign(gateway.asm.estate.devices[2], { inventoryDate: LATER, displayName: 'both' });
  expect(await take(stream, 1)).toMatchObject([{ fields: ['name', 'inventoriedAt'] }]);
  expect(await gateway.data('{ changes { totalCount } }')).toEqual({ changes: { totalCount: 2 } });
});

test('outlasts the store, unless it was asked to resume', { tags: 'heavy' }, async () => {
  const gateway = await started();
  const plain = await gateway.subscribe(feedAfter());
  const { cursor } = (await plain.next()).extensions;
  const resumed = await gateway.subscribe(feedAfter(cursor));
  await resumed.next();
  const full = unavailable('STORE', 'The disk is full.');
  const commit = vi.spyOn(await archiveOf(gateway), 'commit').mockRejectedValue(full);
  await eventually(async () =>
    expect((await gateway.query('{ changes { totalCount } }')).errors[0].extensions.cause).toBe(
      'STORE',
    ),
  );
  const late = await gateway.subscribe(feedAfter());
  expect((await late.next()).data).toEqual({ changes: [] });
  gateway.asm.estate.devices[0].displayName = 'one';
  expect(await take(plain, 1)).toMatchObject([{ cursor, node: { name: 'one' } }]);
  expect(await take(late, 1)).toMatchObject([{ name: 'one' }]);
  expect((await resumed.next()).errors[0].extensions.cause).toBe('STORE');

  commit.mockRestore();
  await recorded(gateway, ['DEVICE'], Date.now());
  await rename(gateway, 'two');
  expect(await take(plain, 1)).toMatchObject([{ name: 'two' }]);
});

test('refuses a cursor that is pruned, foreign or none', { tags: 'heavy' }, async () => {
  const [gateway, other] = [await started(), await started()];
  const cursorOf = async ({ data }) => (await data('{ history { cursor } }')).history.cursor;
  const old = await cursorOf(gateway);
  await rename(gateway, 'one');
  await (await archiveOf(gateway)).prune({ before: Date.now(), maxBytes: 2 ** 40 });
  for (const [cursor, reason] of [
    [old, 'pruned'],
    [await cursorOf(other), 'another history'],
    ['nonsense', 'not the `cursor`'],
  ]) {
    const events = await (await gateway.subscribe(feedAfter(cursor))).rest();
    expect(events).toMatchObject([{ errors: [{ message: expect.stringContaining(reason) }] }]);
  }
});

test('without history it has values and times, and cannot resume', async () => {
  const { asm, subscribe, as } = await start(SMALL, BUSY);
  const stream = await subscribe(feedAfter(undefined, 'cursor seenAt notBefore values { after }'));
  expect((await stream.next()).extensions.cursor).toBeUndefined();
  const editedAt = Date.now();
  asm.estate.devices[0].displayName = 'one';
  const [{ cursor, seenAt, notBefore, values }] = await take(stream, 1);
  expect(values).toEqual([{ after: 'one' }]);
  expect(Date.parse(notBefore)).toBeLessThanOrEqual(editedAt);
  expect(Date.parse(seenAt)).toBeGreaterThanOrEqual(editedAt);
  const reconnecting = as({ ...bearer(WRITE_TOKEN), 'last-event-id': cursor });
  for (const refused of [
    await subscribe(feedAfter(cursor)),
    await reconnecting.subscribe(feedAfter()),
  ])
    expect((await refused.next()).errors[0].message).toContain('GATEWAY_HISTORY_URL');
});

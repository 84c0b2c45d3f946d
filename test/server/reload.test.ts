import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/command.js';
import { startGated } from '../support/gate.js';
import { NO_TOKENS, reads } from '../support/gateway.js';
import { bearer } from '../support/http.js';
import { eventually } from '../support/mirror.js';
import { serveWithSockets, socketTo } from '../support/websocket.js';

const [OLD, NEW, OTHER] = ['old', 'new', 'other'].map((word) => `${word}-secret-for-the-tests`);
const READ = '{ __typename }';
const USERS = '{ users { nodes { id } } }';
const HEALTH = 'subscription { deviceHealthChanged { refId } }';
const SLOW_EXPORT = { query: '{ devices(first: 1) { nodes { defaultTemplate { name } } } }' };
const RELOADED = { ok: true, needsRestart: [] };

const token = (secret, others = {}) => ({ name: 'job', role: 'ci', secret, ...others });
const configOf = (tokens, ci = {}) => JSON.stringify({ version: 1, roles: { ci }, tokens });

/** Files, and a way to change them and have a gateway reload. */
function filesWith(contents) {
  const folder = folderWith(contents);
  const path = (name) => join(folder, name);
  const reload = ({ gateway }, changes) => {
    for (const [name, text] of Object.entries(changes)) writeFileSync(path(name), text);
    return gateway.reload();
  };
  return { path, reload };
}

async function startWith(config, options = {}, settings = {}) {
  const files = filesWith({ config });
  const rig = await startGated(options, {
    ...NO_TOKENS,
    config: files.path('config'),
    ...settings,
  });
  return { ...rig, reload: (next) => files.reload(rig, { config: next }) };
}

const statuses = (rig, ...secrets) =>
  Promise.all(secrets.map(async (secret) => (await rig.as(bearer(secret)).query(READ)).status));

function changeHealth({ estate }) {
  const [device] = estate.devices;
  device.health = device.health === 'RED' ? 'GREEN' : 'RED';
}

test.each([
  ['has gone', 'UNAUTHENTICATED', configOf([token(OTHER, { role: 'read' })])],
  [
    'has lost rights',
    'FORBIDDEN',
    configOf([token(OLD), token(OTHER, { name: 'other', role: 'read' })], { hide: ['USER'] }),
  ],
])('the streams of a token that %s end, and no others', async (_, code, next) => {
  const rig = await startWith(
    configOf([token(OLD), token(OTHER, { name: 'other', role: 'read' })]),
    { behaviour: { latencyMs: 20 } },
  );
  const url = await serveWithSockets(rig.gateway);
  const [job, other] = [rig.as(bearer(OLD)), rig.as(bearer(OTHER))];
  const [events, otherEvents] = [await job.subscribe(HEALTH), await other.subscribe(HEALTH)];
  await Promise.all([events.next(), otherEvents.next()]);
  const [idle, busy, otherSocket] = [OLD, OLD, OTHER].map((one) => socketTo(url, bearer(one)));
  await Promise.all([idle.all(READ), otherSocket.all(READ)]);
  const onSocket = busy.open(HEALTH);
  await onSocket.next();
  const gate = rig.hold(/\/User/);
  const parts = await job.subscribe(`{ __typename ... @defer ${USERS} }`);
  expect((await parts.next()).hasNext).toBe(true);
  const exported = await job.post('/export', SLOW_EXPORT);

  expect(await rig.reload(next)).toEqual(RELOADED);
  gate.open();
  await expect(exported.text()).rejects.toThrow();
  for (const stream of [events, parts])
    expect((await stream.rest()).at(-1).errors[0].extensions.code).toBe(code);
  expect((await onSocket.next()).value.errors[0].extensions.code).toBe(code);
  for (const socket of [idle, busy])
    expect(await socket.closed).toEqual({ code: 4403, reason: expect.stringContaining(code) });
  changeHealth(rig.asm);
  expect((await otherEvents.next()).data.deviceHealthChanged).toHaveLength(1);
  expect((await otherSocket.all(READ))[0].errors).toBeUndefined();
});

test('streams outlast a rotation, more rights and a later expiry', async () => {
  const expiresAt = Date.now() + 2000;
  const rig = await startWith(configOf([token(OLD, { expiresAt: new Date(expiresAt) })]));
  const events = await rig.as(bearer(OLD)).subscribe(HEALTH);
  await events.next();
  await rig.reload(configOf([token(OLD), token(NEW)], { mutations: 'all' }));
  await eventually(() => expect(Date.now()).toBeGreaterThan(expiresAt + 50));
  changeHealth(rig.asm);
  expect((await events.next()).data.deviceHealthChanged).toHaveLength(1);
  expect(await statuses(rig, OLD, NEW)).toEqual([200, 200]);
});

test('a stream ends at an expiry that a reload has set, and no sooner', async () => {
  const rig = await startWith(configOf([token(OLD)]));
  const events = await rig.as(bearer(OLD)).subscribe(HEALTH);
  await events.next();
  const expiresAt = new Date(Date.now() + 500);
  await rig.reload(configOf([token(OLD, { expiresAt }), token(NEW)]));
  expect((await events.rest()).at(-1).errors[0].message).toContain('expired');
  expect(Date.now()).toBeGreaterThanOrEqual(Number(expiresAt));
});

test('a plain request that is under way is answered, though its token goes', async () => {
  const rig = await startWith(configOf([token(OLD)]));
  const gate = rig.hold(/\/User/);
  const answer = rig.as(bearer(OLD)).data(USERS);
  await eventually(() => expect(gate.waiting).not.toEqual([]));
  await rig.reload(configOf([token(NEW)]));
  gate.open();
  expect((await answer).users.nodes).not.toEqual([]);
  expect(await statuses(rig, OLD, NEW)).toEqual([401, 200]);
});

test('a stream that was admitted before a reload cannot open after it', async () => {
  const rig = await startWith(configOf([token(OLD)]));
  const body = new ReadableStream(
    {
      async pull(controller) {
        await new Promise(setImmediate);
        await rig.reload(configOf([token(NEW)]));
        controller.enqueue(Buffer.from(JSON.stringify(SLOW_EXPORT)));
        controller.close();
      },
    },
    { highWaterMark: 0 },
  );
  const headers = { ...bearer(OLD), 'content-type': 'application/json' };
  const init = { method: 'POST', headers, body, duplex: 'half' };
  expect((await rig.gateway.fetch(new Request(`${rig.url}/export`, init))).status).toBe(401);
  expect(reads(rig.asm)).toEqual([]);
});

test('the first token shuts anonymous callers out, and the loss of the last lets none in', async () => {
  const rig = await startWith(configOf([]));
  const events = await rig.subscribe(HEALTH);
  await events.next();
  await rig.reload(configOf([token(OLD)]));
  expect((await events.rest()).at(-1).errors[0].extensions.code).toBe('UNAUTHENTICATED');
  for (const _ of [1, 2]) expect((await rig.reload(configOf([]))).ok).toBe(true);
  expect((await rig.query(USERS)).status).toBe(401);
  expect(await statuses(rig, OLD)).toEqual([401]);
});

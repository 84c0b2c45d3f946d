import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/command.js';
import { startGated } from '../support/gate.js';
import { gatewayTo, logins, NO_TOKENS, PRODUCTS, reads, simulate } from '../support/gateway.js';
import { basic, bearer } from '../support/http.js';
import { mockIssuer, startWithIssuer } from '../support/issuer.js';
import { eventually, RESTING } from '../support/mirror.js';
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
])(
  'the streams of a token that %s end, and no others',
  { tags: 'heavy' },
  async (_, code, next) => {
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
  },
);

test('streams outlast a rotation, more rights and a later expiry', { tags: 'heavy' }, async () => {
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

test('a stream ends at an expiry that a reload has set, and no sooner', {
  tags: 'heavy',
}, async () => {
  const rig = await startWith(configOf([token(OLD)]));
  const events = await rig.as(bearer(OLD)).subscribe(HEALTH);
  await events.next();
  const expiresAt = new Date(Date.now() + 500);
  await rig.reload(configOf([token(OLD, { expiresAt }), token(NEW)]));
  expect((await events.rest()).at(-1).errors[0].message).toContain('expired');
  expect(Date.now()).toBeGreaterThanOrEqual(Number(expiresAt));
});

test("streams from the mirror end with a role that an issuer's token has lost, or that is no more", {
  tags: 'heavy',
}, async () => {
  const issuer = await mockIssuer();
  const config = (roles, mapped) => JSON.stringify({ version: 1, roles, oidc: { roles: mapped } });
  const files = filesWith({ config: config({ board: {} }, { Deployer: 'write' }) });
  const rig = await startWithIssuer(issuer, {
    ...RESTING,
    config: files.path('config'),
    authenticate: ({ headers }) => (headers.has('x-board') ? { name: 'tv', role: 'board' } : null),
  });
  const callers = [issuer.token({ roles: ['Deployer'] }), { 'x-board': 'yes' }];
  const streams = await Promise.all(callers.map((headers) => rig.as(headers).subscribe(HEALTH)));
  await Promise.all(streams.map((stream) => stream.next()));
  issuer.calls.length = 0;
  expect(await files.reload(rig, { config: config({}, {}) })).toEqual(RELOADED);
  const ends = await Promise.all(streams.map(async (stream) => (await stream.rest()).at(-1)));
  expect(ends.map(({ errors }) => errors[0].extensions.code)).toEqual([
    'FORBIDDEN',
    'UNAUTHENTICATED',
  ]);
  expect((await rig.ask(callers[0])).status).toBe(200);
  expect(issuer.calls).toEqual([]);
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

test("the mirror outlasts a reload, and a kept answer does not outlast its role's change", {
  tags: 'heavy',
}, async () => {
  const rig = await startWith(configOf([token(OLD)]), {}, RESTING);
  const job = rig.as(bearer(OLD));
  const query = '{ users { counts(by: []) { count } } }';
  const before = await job.data(query);
  await job.data(query);
  rig.asm.resetCalls();
  await rig.reload(configOf([token(OLD)], { hide: ['USER'] }));
  expect((await job.query(query)).codes).toEqual(['FORBIDDEN']);
  await rig.reload(configOf([token(OLD)]));
  expect(await job.data(query)).toEqual(before);
  expect(rig.asm.calls).toEqual([]);
});

test('one bad file changes nothing, and the log and the metrics say so', {
  tags: 'heavy',
}, async () => {
  const files = filesWith({ tokens: OLD, secret: OTHER, config: '' });
  const config = configOf([token({ file: files.path('secret') })]);
  writeFileSync(files.path('config'), config);
  const rig = await gatewayTo(await simulate(), {
    readTokens: undefined,
    readTokensFile: files.path('tokens'),
    config: files.path('config'),
  });
  const bad = await files.reload(rig, { tokens: NEW, config: config.replace('"ci",', '"cj",') });
  expect(bad).toEqual({ ok: false, error: expect.stringContaining('cj') });
  expect(rig.logs.at(-1)).toMatchObject({ msg: 'not reloaded', error: bad.error });
  rmSync(files.path('secret'));
  expect((await files.reload(rig, { config })).ok).toBe(false);
  expect(await statuses(rig, OLD, NEW, OTHER)).toEqual([200, 401, 200]);

  expect(await files.reload(rig, { secret: `${OTHER}-2\n` })).toEqual(RELOADED);
  expect(await statuses(rig, OLD, NEW, OTHER, `${OTHER}-2`)).toEqual([401, 200, 401, 200]);
  const metrics = await (await fetch(`${rig.url}/metrics`, { headers: bearer(NEW) })).text();
  expect(metrics).toContain('reloads_total{outcome="success"} 1');
  expect(metrics).toContain('reloads_total{outcome="failure"} 2');
  expect(JSON.stringify(rig.logs)).not.toContain('secret-for-the-tests');
  await rig.gateway.close();
  expect(await rig.gateway.reload()).toEqual({ ok: false, error: 'The gateway is shutting down.' });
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

test.each(PRODUCTS)(
  '%s: the next login has the new password, and all goes on',
  { tags: 'heavy' },
  async (product) => {
    const asm = await simulate({ product });
    const [account] = asm.accounts;
    const files = filesWith({ password: account.password });
    const settings = { asmPassword: undefined, asmPasswordFile: files.path('password') };
    const live = await gatewayTo(asm, settings);
    const mirrored = await gatewayTo(asm, { ...settings, mirrorIntervalMs: 20 });
    const streams = [await live.subscribe(HEALTH), await mirrored.subscribe(HEALTH)];
    await Promise.all(streams.map((stream) => stream.next()));
    asm.resetCalls();
    for (const rig of [live, mirrored])
      expect(await files.reload(rig, { password: 'the next one\n' })).toEqual(RELOADED);
    await live.data(USERS);
    expect(logins(asm)).toEqual([]);

    const earlier = { ...account };
    account.password = 'the next one';
    asm.forgetKeys();
    changeHealth(asm);
    for (const stream of streams) expect((await stream.next()).errors).toBeUndefined();
    await live.data(USERS);
    expect((await live.gateway.execute({ query: USERS })).errors).toBeUndefined();
    expect((await fetch(`${live.url}/readyz`)).status).toBe(200);
    expect(logins(asm).map(({ status }) => status)).toEqual([200, 200]);
    expect((await live.as(basic(earlier)).query(USERS)).status).toBe(401);
  },
);

test('a mended password is tried at once, even by a login that is under way', async () => {
  const files = filesWith({ password: 'wrong' });
  const rig = await startGated(
    {},
    { asmPassword: undefined, asmPasswordFile: files.path('password'), asmLogin: 'signed' },
  );
  for (const _ of [1, 2, 3]) expect((await rig.query(USERS)).codes).toEqual(['ASM_AUTH_FAILED']);
  await files.reload(rig, { password: 'wrong again' });
  const gate = rig.hold(/Authenticate/);
  const answer = rig.data(USERS);
  await eventually(() => expect(gate.waiting).not.toEqual([]));
  await files.reload(rig, { password: rig.asm.accounts[0].password });
  gate.open();
  expect((await answer).users.nodes).not.toEqual([]);
});

test('files that are read only at start are named until they are changed back', async () => {
  const [secret, operations] = ['s'.repeat(32), JSON.stringify({ a: READ })];
  const files = filesWith({ secret, operations });
  const rig = await gatewayTo(await simulate(), {
    sessionSecretFile: files.path('secret'),
    persistedOperations: files.path('operations'),
  });
  const changes = { secret: 't'.repeat(32), operations: JSON.stringify({ a: USERS }) };
  const needsRestart = ['GATEWAY_SESSION_SECRET', 'GATEWAY_PERSISTED_OPERATIONS'];
  for (const _ of [1, 2])
    expect(await files.reload(rig, changes)).toEqual({ ok: true, needsRestart });
  expect(await files.reload(rig, { secret, operations })).toEqual(RELOADED);
});

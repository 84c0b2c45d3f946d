import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createGateway } from '../../src/index.js';
import { folderWith } from '../support/command.js';
import { NO_TOKENS, READ_TOKEN, start, WRITE_TOKEN, writes } from '../support/gateway.js';
import { basic, bearer } from '../support/http.js';
import { mockIssuer, startWithIssuer } from '../support/issuer.js';
import { RESTING } from '../support/mirror.js';
import { serveWithSockets, socketTo } from '../support/websocket.js';

const WRITE = 'mutation { disableNtp { errors { code } } }';
const VIEWER = '{ viewer { name roles mutations hiddenTypes expiresAt } }';
const HEALTH = 'subscription { entitiesChanged(types: [DEVICE]) { kind } }';
const [OLD, NEW, OTHER] = ['old', 'new', 'other'].map((word) => `the-${word}-secret-of-a-token`);

const roles = {
  clock: { mutations: ['updateNtp', 'disableNtp'] },
  wallboard: { hide: ['USER', 'CREDENTIAL'] },
  accounts: { mutations: ['updateUser'] },
  blind: { mutations: ['updateUser'], hide: ['USER'] },
};
const token = (name, role, secret, others = {}) => ({ name, role, secret, ...others });
const configOf = (...tokens) => ({ version: 1, roles, tokens });
const withTokens = (tokens, settings = {}) =>
  start({}, { config: configOf(...tokens), ...settings });
const keyed = { headers: { 'idempotency-key': 'k-1' } };

describe('named tokens', () => {
  test('two secrets of one name share keys, limits and audit lines, and another name does not', async () => {
    const { asm, as, logs } = await withTokens(
      [token('ci', 'clock', OLD), token('ci', 'clock', NEW), token('cd', 'clock', OTHER)],
      { maxRequestsPerMinute: 2 },
    );
    const replayed = async (secret) =>
      (await as(bearer(secret)).query(WRITE, {}, keyed)).headers.get('idempotent-replayed');
    expect([await replayed(OLD), await replayed(NEW), await replayed(OTHER)]).toEqual([
      null,
      'true',
      null,
    ]);
    expect(writes(asm)).toHaveLength(2);
    expect((await as(bearer(NEW)).query(VIEWER)).status).toBe(429);
    expect((await as(bearer(OTHER)).query(VIEWER)).status).toBe(200);
    expect(logs.filter(({ outcome }) => outcome === 'done').map(({ caller }) => caller)).toEqual([
      'token ci',
      'token cd',
    ]);
    expect(JSON.stringify(logs)).not.toContain('secret-of');
  });

  test('a token and a caller of `authenticate` with one name are two callers', async () => {
    const { asm, as } = await withTokens([token('ci', 'clock', OLD)], {
      authenticate: ({ headers }) => headers.has('cookie') && { name: 'ci', role: 'clock' },
    });
    await as(bearer(OLD)).query(WRITE, {}, keyed);
    await as({ cookie: 'yes' }).query(WRITE, {}, keyed);
    expect(writes(asm)).toHaveLength(2);
  });

  test('at its expiry a token ends with its streams, and anonymous callers stay out', async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => void vi.useRealTimers());
    const expiresAt = new Date(Date.now() + 50).toISOString();
    const { as, gateway } = await withTokens([token('ci', 'read', OLD, { expiresAt })], {
      ...NO_TOKENS,
      ...RESTING,
    });
    const events = await as(bearer(OLD)).subscribe(HEALTH);
    const socket = socketTo(await serveWithSockets(gateway), bearer(OLD));
    expect((await events.next()).errors).toBeUndefined();
    expect((await socket.all(VIEWER))[0].data.viewer.expiresAt).toBe(expiresAt);
    vi.setSystemTime(expiresAt);
    expect((await events.rest()).at(-1).errors[0].extensions.code).toBe('UNAUTHENTICATED');
    expect((await socket.closed).code).toBe(4403);
    expect(await as(bearer(OLD)).query(VIEWER)).toMatchObject({
      status: 401,
      errors: [{ message: 'The token ci has expired.' }],
    });
    expect((await as({}).query(VIEWER)).status).toBe(401);
  });

  test('they need the service account', () => {
    const config = configOf(token('ci', 'read', OLD));
    expect(() => createGateway({ asmUrl: 'http://127.0.0.1:1', config })).toThrow('ASM_USERNAME');
  });

  test('a replay is withheld from a role that hides more, and the write is not repeated', async () => {
    const { asm, as } = await withTokens([token('hr', 'accounts', OLD), token('hr', 'blind', NEW)]);
    const document =
      'mutation { updateUser(input: { id: "2", email: "planted@example.com" }) { user { username email } } }';
    const send = (secret) => as(bearer(secret)).query(document, {}, keyed);
    expect((await send(OLD)).text).toContain('planted');
    const withheld = await send(NEW);
    expect(withheld).toMatchObject({ data: null, codes: ['FORBIDDEN'] });
    expect(withheld.headers.get('idempotent-replayed')).toBe('true');
    expect((await send(OLD)).text).toContain('planted');
    expect(writes(asm)).toHaveLength(1);
  });

  test('a role that hides types is replayed its own answers', async () => {
    const { as } = await withTokens([token('hr', 'blind', NEW)]);
    const document =
      'mutation { updateUser(input: { id: "2", email: "a@example.com" }) { __typename } }';
    const first = await as(bearer(NEW)).query(document, {}, keyed);
    const second = await as(bearer(NEW)).query(document, {}, keyed);
    expect([second.data, second.errors]).toEqual([first.data, first.errors]);
  });
});

describe('viewer', () => {
  test('tells each kind of caller who it is', async () => {
    const { asm, as, gateway } = await withTokens([token('ci', 'clock', OLD)], {
      authenticate: ({ headers }) => headers.has('cookie') && { name: 'lobby', role: 'wallboard' },
    });
    const viewer = async (headers) => (await as(headers).data(VIEWER)).viewer;
    const plain = { mutations: [], hiddenTypes: [], expiresAt: null };
    expect(await viewer(bearer(OLD))).toEqual({
      ...plain,
      name: 'ci',
      roles: ['clock'],
      mutations: ['disableNtp', 'updateNtp'],
    });
    expect(await viewer({ cookie: 'yes' })).toEqual({
      ...plain,
      name: 'lobby',
      roles: ['wallboard'],
      hiddenTypes: ['CREDENTIAL', 'USER'],
    });
    expect(await viewer(bearer(READ_TOKEN))).toEqual({
      ...plain,
      name: 'read token 1',
      roles: ['read'],
    });
    const { mutations } = await viewer(bearer(WRITE_TOKEN));
    expect([mutations.includes('deleteUser'), mutations.includes('login')]).toEqual([true, false]);
    const [account] = asm.accounts;
    expect(await viewer(basic(account))).toMatchObject({ name: account.username, mutations });
    expect((await gateway.execute({ query: VIEWER, role: 'clock' })).data.viewer).toMatchObject({
      name: 'in process',
      roles: ['clock'],
    });
    const open = await start({}, NO_TOKENS);
    expect((await open.data(VIEWER)).viewer).toMatchObject({ name: 'anonymous', roles: ['read'] });
  });

  test("is never another caller's kept answer, and never matches its ETag", async () => {
    const { url, data } = await withTokens(
      [token('one', 'read', OLD), token('two', 'read', OTHER)],
      RESTING,
    );
    await data('{ devices { counts(by: []) { count } } }');
    const query = '{ ...Who devices { totalCount } } fragment Who on Query { me: viewer { name } }';
    const get = (secret, headers = {}) =>
      fetch(`${url}/graphql?${new URLSearchParams({ query })}`, {
        headers: { ...bearer(secret), ...headers },
      });
    const names = [];
    for (const secret of [OLD, OLD, OLD, OTHER]) {
      const { data, extensions } = await (await get(secret)).json();
      expect(extensions.asm).toMatchObject({ calls: 0, asOf: expect.any(String) });
      names.push(data.me.name);
    }
    expect(names).toEqual(['one', 'one', 'one', 'two']);
    const known = { 'if-none-match': (await get(OLD)).headers.get('etag') };
    expect([(await get(OLD, known)).status, (await get(OTHER, known)).status]).toEqual([304, 200]);
  });
});

test('a role from `authenticate` or `execute` decides over `allowWrites`, and must exist', async () => {
  const { asm, as, gateway } = await withTokens([], {
    authenticate: ({ headers }) => ({ name: 'x', role: headers.get('cookie'), allowWrites: true }),
  });
  const unknown = { message: expect.stringMatching(/"clok".*Did you mean clock\?/) };
  expect((await as({ cookie: 'wallboard' }).query(WRITE)).codes).toEqual(['FORBIDDEN']);
  expect(await as({ cookie: 'clok' }).query(VIEWER)).toMatchObject({
    status: 403,
    errors: [unknown],
  });
  expect(await gateway.execute({ query: WRITE, role: 'clok' })).toMatchObject({
    errors: [unknown],
  });
  const refused = await gateway.execute({ query: WRITE, role: 'read', allowWrites: true });
  expect(refused.errors[0].extensions.code).toBe('FORBIDDEN');
  expect(writes(asm)).toEqual([]);
});

describe('after a reload', () => {
  function fileWith(first) {
    const path = join(folderWith({ config: JSON.stringify(first) }), 'config');
    const reload = async ({ gateway }, next) => {
      writeFileSync(path, JSON.stringify(next));
      expect((await gateway.reload()).ok).toBe(true);
    };
    return { path, reload };
  }

  test("a new secret finds its name's keys, and the old one is refused", async () => {
    const { path, reload } = fileWith(configOf(token('ci', 'clock', OLD)));
    const rig = await start({}, { config: path });
    await rig.as(bearer(OLD)).query(WRITE, {}, keyed);
    await reload(rig, configOf(token('first', 'read', OTHER), token('ci', 'clock', NEW)));
    const { headers } = await rig.as(bearer(NEW)).query(WRITE, {}, keyed);
    expect(headers.get('idempotent-replayed')).toBe('true');
    expect((await rig.as(bearer(OLD)).query(WRITE, {}, keyed)).status).toBe(401);
    expect(writes(rig.asm)).toHaveLength(1);
  });

  test('streams of a JWT and of `authenticate` end with their role, and the keys are not read again', async () => {
    const issuer = await mockIssuer();
    const oidc = { roles: { Clock: 'clock', Hr: 'accounts' } };
    const { path, reload } = fileWith({ ...configOf(), oidc });
    const rig = await startWithIssuer(issuer, {
      ...RESTING,
      config: path,
      authenticate: ({ headers }) => headers.has('cookie') && { name: 'lobby', role: 'wallboard' },
    });
    const person = rig.as(issuer.token({ roles: ['Clock', 'Hr'] }));
    expect((await person.data(VIEWER)).viewer).toMatchObject({
      name: 'ops',
      roles: ['accounts', 'clock'],
      mutations: ['disableNtp', 'updateNtp', 'updateUser'],
      expiresAt: expect.any(String),
    });
    const streams = [person, rig.as({ cookie: 'yes' })].map((client) => client.subscribe(HEALTH));
    for (const stream of streams) expect((await (await stream).next()).errors).toBeUndefined();
    const calls = issuer.calls.length;
    const { clock } = roles;
    await reload(rig, { version: 1, roles: { clock }, oidc: { roles: { Clock: 'clock' } } });
    const ends = streams.map(async (stream) => (await (await stream).rest()).at(-1).errors[0]);
    expect((await Promise.all(ends)).map(({ extensions }) => extensions.code)).toEqual([
      'FORBIDDEN',
      'UNAUTHENTICATED',
    ]);
    expect((await person.data(VIEWER)).viewer.roles).toEqual(['clock']);
    expect(issuer.calls).toHaveLength(calls);
  });
});

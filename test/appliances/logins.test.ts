import { hkdfSync } from 'node:crypto';
import { EncryptJWT } from 'jose';
import { expect, test } from 'vitest';
import { startSeveral } from '../support/appliances.js';
import { logins, NO_TOKENS } from '../support/gateway.js';
import { basic, bearer } from '../support/http.js';
import { serveWithSockets, socketTo } from '../support/websocket.js';

const SECRET = 's'.repeat(32);
const VIEWER = '{ viewer { appliances } networks(first: 1) { nodes { appliance { key } } } }';
const LOGIN = 'mutation ($input: LoginInput!) { login(input: $input) { token } }';
const NO_ACCOUNT = { username: undefined, password: undefined };
const only = (key) => ({
  viewer: { appliances: [key] },
  networks: { nodes: [{ appliance: { key } }] },
});

/** The gateway has no account of its own, and the user has the same one on both. */
async function start() {
  const rig = await startSeveral(
    { default: {}, west: {} },
    { ...NO_TOKENS, sessionSecret: SECRET, own: { default: NO_ACCOUNT, west: NO_ACCOUNT } },
  );
  const { username, password } = rig.asms.west.accounts[0];
  const send = async (headers, body, search = '') =>
    (await rig.post(`/graphql${search}`, body, { headers })).json();
  const logIn = (search, input = { username, password }) =>
    send({}, { query: LOGIN, variables: { input } }, search);
  return { ...rig, account: { username, password }, send, logIn };
}

const codeOf = ({ errors }) => errors?.[0].extensions.code;

test('a password goes to no appliance unless exactly one is named', async () => {
  const { asms, account, send, logIn, gateway } = await start();
  const ids = [btoa('Device:1'), btoa('west/Device:1')];
  const answers = [
    await logIn(''),
    await logIn('?appliance=north'),
    await send(basic(account), { query: VIEWER }),
    await send(basic(account), { query: VIEWER }, '?appliance=north'),
    await send(basic(account), { query: `{ nodes(ids: ${JSON.stringify(ids)}) { id } }` }),
    await send(
      basic(account),
      { query: VIEWER, extensions: { appliance: 'west' } },
      '?appliance=default',
    ),
  ];
  expect(answers.map(codeOf)).toEqual(answers.map(() => 'BAD_USER_INPUT'));
  for (const { errors } of answers.slice(0, 4)) expect(errors[0].message).not.toContain('west');
  const socket = socketTo(await serveWithSockets(gateway), basic(account));
  expect(await socket.closed).toMatchObject({ code: 4403, reason: /appliance/ });
  expect([...asms.default.calls, ...asms.west.calls]).toEqual([]);
});

test('HTTP Basic is for the appliance of the URL, of `extensions` or of the ids', {
  tags: 'heavy',
}, async () => {
  const { asms, account, send, url, gateway } = await start();
  const headers = basic(account);
  const extensions = { appliance: 'west' };
  expect((await send(headers, { query: VIEWER }, '?appliance=west')).data).toEqual(only('west'));
  expect((await send(headers, { query: VIEWER, extensions })).data).toEqual(only('west'));
  const id = btoa(`west/Network:${asms.west.estate.networks[0].id}`);
  for (const body of [
    { query: `{ node(id: "${id}") { id } }` },
    { query: 'query ($id: ID!) { node(id: $id) { id } }', variables: { id } },
  ])
    expect((await send(headers, body)).data).toEqual({ node: { id } });
  const query = encodeURIComponent('{ networks { nodes { name } } }');
  expect((await fetch(`${url}/export?appliance=west&query=${query}`, { headers })).status).toBe(
    200,
  );
  const socket = socketTo(`${await serveWithSockets(gateway)}/graphql?appliance=west&_=`, headers);
  expect((await socket.all(VIEWER))[0].data).toEqual(only('west'));
  expect(asms.default.calls).toEqual([]);
});

test('a login token is tied to its appliance, and a logout ends it alone', {
  tags: 'heavy',
}, async () => {
  const { asms, send, logIn, logs } = await start();
  const west = bearer((await logIn('?appliance=west')).data.login.token);
  expect((await send(west, { query: VIEWER })).data).toEqual(only('west'));
  expect(codeOf(await send(west, { query: VIEWER }, '?appliance=default'))).toBe('FORBIDDEN');
  const remove = `mutation { deleteUser(input: { id: "${btoa('User:2')}" }) { deletedId } }`;
  expect(codeOf(await send(west, { query: remove }))).toBe('FORBIDDEN');
  expect(asms.default.calls).toEqual([]);

  const other = bearer((await logIn('?appliance=default')).data.login.token);
  await send(west, { query: 'mutation { logout { accepted } }' });
  expect(codeOf(await send(west, { query: VIEWER }))).toBe('UNAUTHENTICATED');
  expect((await send(other, { query: VIEWER })).data).toEqual(only('default'));
  expect(logs.filter(({ msg }) => msg === 'login')).toMatchObject([
    { appliance: 'west', caller: expect.stringMatching(/^user@west /) },
    { appliance: 'default', caller: expect.stringMatching(/^user /) },
  ]);
});

test('a token of an earlier release is for `default`, and only at the same address', async () => {
  const { asms, account, send } = await start();
  const key = new Uint8Array(hkdfSync('sha256', SECRET, '', 'asm-gateway login token', 32));
  const sealedFor = async ({ url }) =>
    bearer(
      await new EncryptJWT({ ...account, domain: 'ASMLOCAL' })
        .setProtectedHeader({ alg: 'dir', enc: 'A256GCM' })
        .setAudience(new URL(url).origin)
        .setExpirationTime('1h')
        .encrypt(key),
    );
  const ask = async (asm) => send(await sealedFor(asm), { query: VIEWER });
  expect(codeOf(await ask(asms.west))).toBe('UNAUTHENTICATED');
  expect((await ask(asms.default)).data).toEqual(only('default'));
  expect(asms.west.calls).toEqual([]);
});

test('failed logins on one appliance do not stop logins on another', {
  tags: 'heavy',
}, async () => {
  const { asms, account, logIn } = await start();
  for (const n of [1, 2, 3, 4, 5]) await logIn('?appliance=west', { ...account, password: `${n}` });
  asms.west.resetCalls();
  expect((await logIn('?appliance=west')).errors[0].message).toContain('Too many logins');
  expect(logins(asms.west)).toEqual([]);
  expect((await logIn('?appliance=default')).errors).toBeUndefined();
});

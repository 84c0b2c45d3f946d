// @module-tag heavy

import { expect, test } from 'vitest';
import { READ_TOKEN, start } from '../support/gateway.js';
import { bearer } from '../support/http.js';
import { serveWithSockets, socketTo } from '../support/websocket.js';

const READ = '{ __typename }';
const HEALTH = 'subscription { deviceHealthChanged { refId } }';
const LOGOUT = 'mutation { logout { accepted } }';
const SLOW_EXPORT = { query: '{ devices(first: 1) { nodes { defaultTemplate { name } } } }' };

async function logIn({ asm, data }) {
  const { username, password } = asm.accounts[0];
  const document = 'mutation ($input: LoginInput!) { login(input: $input) { token } }';
  return (await data(document, { input: { username, password } })).login.token;
}

async function openStreams(rig, token) {
  const user = rig.as(bearer(token));
  const events = await user.subscribe(HEALTH);
  const socket = socketTo(await serveWithSockets(rig.gateway), bearer(token));
  const exported = await user.post('/export', SLOW_EXPORT);
  expect([exported.status, (await events.next()).errors]).toEqual([200, undefined]);
  return async () => {
    await expect(exported.text()).rejects.toThrow();
    expect((await events.rest()).at(-1).errors[0].extensions.code).toBe('UNAUTHENTICATED');
    expect((await socket.closed).code).toBe(4403);
  };
}

test('logout ends its token, in every spelling, with its streams, and no other', async () => {
  const rig = await start({ behaviour: { latencyMs: 100 } });
  const [token, other] = [await logIn(rig), await logIn(rig)];
  const expectEnded = await openStreams(rig, token);
  expect(await rig.as(bearer(token)).data(LOGOUT)).toEqual({ logout: { accepted: true } });
  await expectEnded();
  // The last character of a 16-byte tag has four bits to spare.
  const respelt = token.slice(0, -1) + String.fromCharCode(token.charCodeAt(token.length - 1) + 1);
  const statusOf = async (shown) => (await rig.as(bearer(shown)).query(READ)).status;
  expect(await Promise.all([token, respelt, other].map(statusOf))).toEqual([401, 401, 200]);
  expect((await rig.as(bearer(READ_TOKEN)).query(LOGOUT)).codes).toEqual(['FORBIDDEN']);
});

test('exports, subscriptions and WebSockets end when their token expires', async () => {
  const rig = await start({ behaviour: { latencyMs: 100 } }, { sessionTtlSeconds: 2 });
  await (await openStreams(rig, await logIn(rig)))();
  expect(rig.logs.find(({ msg }) => msg === 'stream broken off').error.message).toContain(
    'expired',
  );
});

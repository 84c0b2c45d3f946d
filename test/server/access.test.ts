import { once } from 'node:events';
import { get } from 'node:http';
import { expect, test } from 'vitest';
import { SECRET_MARKER } from '../../src/simulator/index.js';
import { NO_TOKENS, READ_TOKEN, start, writes } from '../support/gateway.js';
import { basic, bearer } from '../support/http.js';
import { stubbed } from '../support/stub.js';

const READ = '{ templates { nodes { name } } }';
const WRITE = 'mutation { disableNtp { errors { code } } }';
const LOGIN = 'mutation ($input: LoginInput!) { login(input: $input) { token expiresAt } }';
const NO_SERVICE_ACCOUNT = { ...NO_TOKENS, asmUsername: undefined, asmPassword: undefined };

async function statusWithHost(url, host) {
  const [response] = await once(
    get(`${url}/graphql?query={__typename}`, { headers: { host } }),
    'response',
  );
  response.resume();
  return response.statusCode;
}

test('with no tokens set, it reads and does not write', async () => {
  const { asm, query, data } = await start({}, NO_TOKENS);
  expect((await data(READ)).templates.nodes).toHaveLength(6);
  expect((await query(WRITE)).codes).toEqual(['FORBIDDEN']);
  expect(writes(asm)).toEqual([]);
});

test('with no tokens set, it answers only to loopback names and allowed hosts', async () => {
  const { url } = await start({}, { ...NO_TOKENS, allowedHosts: ['asm.example'] });
  const hosts = [
    'localhost:4000',
    '[::1]:4000',
    'ASM.example:8443',
    'other.example',
    '127.0.0.1.other.example',
    'localhost.example',
  ];
  expect(await Promise.all(hosts.map((host) => statusWithHost(url, host)))).toEqual([
    200, 200, 200, 403, 403, 403,
  ]);
});

test('with tokens set, a stranger gets 401 and causes no call', async () => {
  const { asm, as } = await start();
  for (const headers of [
    {},
    bearer('wrong'),
    bearer(`${READ_TOKEN}x`),
    { authorization: 'Digest abc' },
    basic({ username: 'admin', password: '' }),
  ]) {
    expect(await as(headers).query(READ)).toMatchObject({
      status: 401,
      codes: ['UNAUTHENTICATED'],
      data: undefined,
    });
    expect((await as(headers).post('/export', { query: READ })).status).toBe(401);
  }
  const smuggled =
    'mutation { login(input: { username: "a", password: "b" }) { token } disableNtp { errors { code } } }';
  expect((await as({}).query(smuggled)).status).toBe(401);
  expect(asm.callCount).toBe(0);
  expect((await as(bearer(READ_TOKEN)).data(READ)).templates.nodes).toHaveLength(6);
});

test('a page on another origin cannot cause a write', async () => {
  const { asm, url, query, post } = await start({}, { corsOrigins: ['https://app.example'] });
  const foreign = await query(WRITE, {}, { headers: { origin: 'https://other.example' } });
  expect([foreign.status, foreign.headers.get('access-control-allow-origin')]).toEqual([403, null]);
  expect((await query(WRITE, {}, { headers: { origin: 'null' } })).status).toBe(403);
  for (const type of [
    'text/plain',
    'application/x-www-form-urlencoded',
    'multipart/form-data',
    'text/plain;application/json',
  ]) {
    expect(
      (await post('/graphql', { query: WRITE }, { headers: { 'content-type': type } })).status,
    ).toBe(415);
  }
  expect(
    (
      await fetch(`${url}/graphql?query=${encodeURIComponent(WRITE)}`, {
        headers: basic(asm.accounts[0]),
      })
    ).status,
  ).toBe(405);
  expect(writes(asm)).toEqual([]);

  const preflight = await fetch(`${url}/graphql`, {
    method: 'OPTIONS',
    headers: { origin: 'https://app.example', 'access-control-request-headers': 'authorization' },
  });
  expect(Object.fromEntries(preflight.headers)).toMatchObject({
    'access-control-allow-origin': 'https://app.example',
    'access-control-allow-headers': 'authorization',
  });
  expect(preflight.headers.has('access-control-allow-credentials')).toBe(false);
  expect((await query(READ, {}, { headers: { origin: url } })).status).toBe(200);
});

test.each([
  { username: 'a', password: SECRET_MARKER, extra: 1 },
  { password: SECRET_MARKER },
  { username: 'a', password: [SECRET_MARKER] },
  { password: `x; Field ${SECRET_MARKER}` },
  SECRET_MARKER,
])('does not repeat the password in the invalid variable %j', async (input) => {
  const { codes, text } = await (await start()).query(LOGIN, { input });
  expect(codes).toEqual(['BAD_USER_INPUT']);
  expect(text).not.toContain(SECRET_MARKER);
});

test('a stranger learns nothing from validation', async () => {
  const { status, text } = await (await start()).as({}).query('{ devicez { id } }');
  expect([status, text.includes('devices')]).toEqual([401, false]);
});

test.each([
  'mutation { __typename } fragment F on Credential { usernam }',
  'mutation { __typename } fragment F on Mutation { createUse }',
  'mutation ($a: Credentia) { __typename }',
  'mutation ($a: CreateUserInput = { usernam: "a" }) { __typename }',
  'mutation { login(input: { username: "a", password: "b" }) { ... on Credential { usernam } } }',
  'mutation { __typename } extend type Credentia { a: String }',
])('a stranger learns nothing from %s', async (document) => {
  expect(await (await start()).as({}).query(document)).toMatchObject({
    status: 401,
    codes: ['UNAUTHENTICATED'],
  });
});

test('no error repeats a password from a document, wherever it is put', {
  tags: 'heavy',
}, async () => {
  const { query, post, logs } = await start();
  const values = [
    '"hunter2"',
    '"""hunter2"""',
    '["hunter2"]',
    '{ a: "hunter2" }',
    '2718281',
    '"hunter2\\q"',
    '"\\uhunter2"',
    '"hunter2',
  ];
  const places = [
    'mutation { login(input: { username: "a", password VALUE }) { token } }',
    'mutation { login(input: { username: "a", password: "b" VALUE }) { token } }',
    'mutation { login(input: { username: 5, password: VALUE }) { token } }',
    'mutation { login(input: VALUE) { token } }',
    'mutation { login(VALUE) { token } }',
    'mutation ($a: String = "a") { login(input: { username: $a, password: VALUE }) { token } }',
    'mutation { createNetwork(input: { name: "a", type: VALUE }) { errors { code } } }',
    'mutation { updateNetwork(input: { id: [VALUE], ifUpdatedAt: VALUE }) { errors { code } } }',
    '{ devices(first: [VALUE]) @skip(if: VALUE) { totalCount } }',
    'VALUE',
  ];
  const documents = places.flatMap((place) =>
    values.map((value) => place.replaceAll('VALUE', () => value)),
  );
  documents.push(
    ...places
      .slice(0, 4)
      .map((place) => place.replace('VALUE', 'hunter2'))
      .filter((_, index) => index !== 1),
  );
  for (const document of documents) {
    const { errors, text } = await query(document, { a: null });
    expect([document, errors.length > 0, /hunt|2718281|\\\\q/.test(text)]).toEqual([
      document,
      true,
      false,
    ]);
  }
  expect(
    await (await post('/export', { query: '{ devices(first "hunter2") }' })).text(),
  ).not.toContain('hunt');
  expect(JSON.stringify(logs)).not.toContain('hunt');
  expect(
    (await query('{ devices(filter: { health: { eq: "GREEN" } }) { totalCount } }')).errors[0]
      .message,
  ).toContain('Did you mean the enum value');
});

test.each([
  [404, 503],
  [200, 503],
  [401, 200],
])(
  'with no account, a web server that answers %i to everything makes /readyz %i',
  async (status, expected) => {
    const { url } = await stubbed(
      { '*': { status, type: 'text/html', body: '<html></html>' } },
      NO_SERVICE_ACCOUNT,
    );
    expect((await fetch(`${url}/readyz`)).status).toBe(expected);
  },
);

test.each([
  { status: 404, type: 'text/html', body: '<html></html>' },
  { status: 200, type: 'text/html', body: '<html></html>' },
  { status: 200 },
])('after a login, %j on every path is not ready', async (reply) => {
  expect((await fetch(`${(await stubbed({ '*': reply })).url}/readyz`)).status).toBe(503);
});

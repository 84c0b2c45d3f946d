import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { request } from 'undici';
import { expect, test } from 'vitest';
import { createGateway } from '../../src/index.js';
import { folderWith } from '../support/command.js';
import { NO_TOKENS, start, writes } from '../support/gateway.js';

const READ = '{ __typename }';
const WRITE = 'mutation { disableNtp { errors { code } } }';
const DEFERRED = '{ __typename ... @defer { devices { totalCount } } }';
const sha256 = (text) => createHash('sha256').update(text).digest('hex');
const hashed = (text) => ({ persistedQuery: { version: 1, sha256Hash: sha256(text) } });
const manifestOf = (content) =>
  join(folderWith({ 'list.json': JSON.stringify(content) }), 'list.json');
const codesIn = (answers) => answers.map(({ errors }) => errors?.[0].extensions.code);

test('takes a slash after the path, and an empty operation name', async () => {
  const { post } = await start();
  expect((await (await post('/graphql/', { query: READ, operationName: '' })).json()).data).toEqual(
    { __typename: 'Query' },
  );
});

test.each([
  'variables={',
  'variables=[1]',
  'extensions=x',
  'documentId=a',
  'extensions={"persistedQuery":{}}&query=',
])('a GET with %s is refused with a reason', async (parameter) => {
  const { url } = await start({}, NO_TOKENS);
  const response = await fetch(`${url}/graphql?${parameter}&query=${READ}`, {
    headers: { accept: 'application/graphql-response+json' },
  });
  expect([response.status, codesIn([await response.json()])]).toEqual([400, ['BAD_USER_INPUT']]);
});

test('with an allow-list, a GET names an operation, and nothing can be registered', async () => {
  const { url, post } = await start(
    {},
    { ...NO_TOKENS, persistedOperations: manifestOf({ a: READ }) },
  );
  expect((await (await fetch(`${url}/graphql?documentId=a`)).json()).data).toEqual({
    __typename: 'Query',
  });
  const other = '{ devices { totalCount } }';
  const batch = [
    { query: other, extensions: hashed(other) },
    { extensions: hashed(other) },
    { query: other },
    { documentId: 'a' },
  ];
  expect(codesIn(await (await post('/graphql', batch)).json())).toEqual([
    'BAD_USER_INPUT',
    'BAD_USER_INPUT',
    'FORBIDDEN',
    undefined,
  ]);
});

test('neither a stranger nor a wrong hash registers a query', async () => {
  const { post, as } = await start();
  await as({}).post('/graphql', { query: READ, extensions: hashed(READ) });
  await post('/graphql', { query: WRITE, extensions: hashed(READ) });
  expect(codesIn([await (await post('/graphql', { extensions: hashed(READ) })).json()])).toEqual([
    'PERSISTED_QUERY_NOT_FOUND',
  ]);
});

test.each(['{ devices { nome } }', '{', 'fragment F on Device { name }'])(
  'a manifest with %j does not start',
  (body) => {
    const persistedOperations = manifestOf({ good: READ, bad: body });
    expect(() => createGateway({ asmUrl: 'asm.example', persistedOperations })).toThrow(
      '"bad" is broken',
    );
  },
);

test('a write is either refused before it is made, or answered', async () => {
  const { asm, post } = await start();
  const deferred = 'mutation { disableNtp { ... @defer { errors { code } } } }';
  const bodies = [
    { query: WRITE },
    { query: deferred },
    [{ query: WRITE }],
    [{ query: WRITE }, 5],
    [{ query: WRITE }, { query: 5 }],
    { query: WRITE, extra: 1 },
  ];
  const accepts = [
    'text/html',
    'text/event-stream',
    'multipart/mixed',
    'application/json;charset=latin1',
    'application/*',
    'application/jsonl',
  ];
  const outcomes = new Set();
  for (const body of bodies)
    for (const accept of accepts) {
      asm.resetCalls();
      const response = await post('/graphql', body, { headers: { accept } });
      const isAnswered =
        response.ok && (await response.text()).includes('"disableNtp":{"errors":[]}');
      outcomes.add(`${writes(asm).length} ${isAnswered}`);
    }
  expect([...outcomes].sort()).toEqual(['0 false', '1 true']);
});

test('a batch shares its limits, and each operation sees the writes before it', async () => {
  const { post } = await start({}, { maxBatchSize: 3, maxCost: 250, maxTokens: 100 });
  const send = async (...queries) =>
    (
      await post(
        '/graphql',
        queries.map((query) => ({ query })),
      )
    ).json();
  const limitsIn = (answers) => answers.map(({ errors }) => errors?.[0].extensions.limit.name);
  const page = '{ devices(first: 100) { nodes { name } } }';
  expect(limitsIn(await send(page, page))).toEqual([undefined, 'GATEWAY_MAX_COST']);
  const long = `{ ${Array.from({ length: 20 }, (_, index) => `a${index}: __typename`).join(' ')} }`;
  expect(limitsIn(await send(long, long))).toEqual([undefined, 'GATEWAY_MAX_TOKENS']);
  expect(limitsIn([await send(READ, READ, READ, READ)])).toEqual(['GATEWAY_MAX_BATCH_SIZE']);
  expect(
    codesIn([
      await send(),
      ...(await send('subscription { deviceHealthChanged { refId } }', DEFERRED)),
    ]),
  ).toEqual(['BAD_USER_INPUT', 'BAD_USER_INPUT', undefined]);
  const ntp = '{ settings { ntp { preferredServer } } }';
  const [, , after] = await send(
    ntp,
    'mutation { updateNtp(input: { preferredServer: "192.0.2.7" }) { errors { code } } }',
    ntp,
  );
  expect(after.data.settings.ntp.preferredServer).toBe('192.0.2.7');
});

test('a deferred error has its code, and a client of plain JSON gets one answer', async () => {
  const { asm, data, subscribe } = await start({}, { asmRetries: 0 });
  expect(await data(DEFERRED)).toEqual({ __typename: 'Query', devices: { totalCount: 120 } });
  asm.injectFault({ kind: 'status', status: 503, path: '/ManagedDevice' });
  expect(await (await subscribe(DEFERRED)).rest()).toMatchObject([
    { data: { __typename: 'Query' }, hasNext: true },
    {
      incremental: [
        { errors: [{ path: ['devices', 'totalCount'], extensions: { code: 'ASM_UNAVAILABLE' } }] },
      ],
      hasNext: false,
    },
  ]);
});

test.each([
  '{ a: __typename a: devices { totalCount } }',
  '{ __typename @stream }',
  'mutation { ... @defer { disableNtp { errors { code } } } }',
])('%s gets one error', async (document) => {
  expect((await (await start()).query(document)).errors).toHaveLength(1);
});

test('GraphiQL and large answers are compressed for those who ask, and GraphiQL is cached', {
  tags: 'heavy',
}, async () => {
  const { url } = await start({}, NO_TOKENS);
  const get = async (target, headers) => {
    const response = await request(url + target, { headers });
    return { ...response, bytes: Buffer.from(await response.body.arrayBuffer()) };
  };
  const large = `/graphql?query=${encodeURIComponent(`{ devices(first: 120) { nodes { ${'x'.repeat(500)}: __typename } } }`)}`;
  await get(large, {});
  for (const [target, accept] of [
    ['/graphql', 'text/html'],
    [large, 'application/json'],
  ]) {
    const plain = await get(target, { accept, 'accept-encoding': 'gzip;q=0' });
    const packed = await get(target, { accept, 'accept-encoding': 'br, gzip;q=0.5' });
    expect([
      gunzipSync(packed.bytes).equals(plain.bytes),
      packed.bytes.length < plain.bytes.length / 3,
    ]).toEqual([true, true]);
    expect(packed.headers.vary).toContain('Accept-Encoding');
  }
  const { headers } = await get('/graphql', { accept: 'text/html', 'accept-encoding': 'gzip' });
  expect(
    (await get('/graphql', { accept: 'text/html', 'if-none-match': headers.etag })).statusCode,
  ).toBe(304);
});

test.each([
  [[], '192.0.2.1', '127.0.0.1'],
  [['127.0.0.1'], '198.51.100.1, 192.0.2.1', '192.0.2.1'],
  [
    ['127.0.0.0/8', '10.0.0.0/8', 'fd00::/8'],
    '198.51.100.1, 192.0.2.1:5000, [fd00::1]:80, 10.1.1.1',
    '192.0.2.1',
  ],
  [['127.0.0.1'], 'nonsense', 'unknown'],
  [['10.0.0.0/8'], '192.0.2.1', '127.0.0.1'],
])(
  'with the proxies %j trusted, X-Forwarded-For %s is %s',
  async (trustedProxies, forwarded, address) => {
    const { query, logs } = await start({}, { trustedProxies });
    const headers = { 'x-forwarded-for': forwarded, 'x-forwarded-host': 'asm.example' };
    await query(WRITE, {}, { headers });
    expect(logs.find(({ audit }) => audit).address).toBe(address);
    const { status } = await query(
      READ,
      {},
      { headers: { ...headers, origin: 'https://asm.example' } },
    );
    expect(status).toBe(address === '127.0.0.1' ? 403 : 200);
  },
);

test('behind a trusted proxy, a remote client is not anonymous', async () => {
  const { as } = await start({}, { ...NO_TOKENS, trustedProxies: ['127.0.0.1'] });
  expect((await as({ 'x-forwarded-for': '192.0.2.1' }).query(READ)).status).toBe(401);
  expect(() => createGateway({ asmUrl: 'asm.example', trustedProxies: ['nginx'] })).toThrow(
    'GATEWAY_TRUSTED_PROXIES',
  );
});

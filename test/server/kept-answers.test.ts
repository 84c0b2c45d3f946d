import { createHash } from 'node:crypto';
import { gunzipSync } from 'node:zlib';
import { GraphQLError } from 'graphql';
import { request } from 'undici';
import { describe, expect, test } from 'vitest';
import { PRODUCTS, READ_TOKEN, start, WRITE_TOKEN } from '../support/gateway.js';
import { basic, bearer } from '../support/http.js';
import { aged, BUSY, eventually, gauges, RESTING } from '../support/mirror.js';
import { serveWithSockets, socketTo } from '../support/websocket.js';

const NAMES = 'query Names($first: Int = 3) { devices(first: $first) { nodes { name } } }';
const LARGE = `{ devices(first: 120) { nodes { ${Array.from({ length: 8 }, (_, n) => `a${n}: id`)} name } } }`;
const nameIn = ({ data }) => data.devices.nodes[0].name;

async function warm(settings = {}, product = 'asm') {
  const gateway = await start({ product }, { ...RESTING, ...settings });
  await gateway.data(
    '{ devices { counts(by: []) { count } } networks { counts(by: []) { count } } }',
  );
  /** Plain HTTP, since fetch() adds headers of its own to If-None-Match. */
  async function get(params, headers = {}) {
    const search = new URLSearchParams(typeof params === 'string' ? { query: params } : params);
    const response = await request(`${gateway.url}/graphql?${search}`, {
      headers: { ...bearer(WRITE_TOKEN), ...headers },
    });
    const bytes = Buffer.from(await response.body.arrayBuffer());
    const text = String(response.headers['content-encoding'] ? gunzipSync(bytes) : bytes);
    const body = text.startsWith('{') ? JSON.parse(text) : {};
    return { status: response.statusCode, headers: response.headers, text, ...body };
  }
  async function hits() {
    const text = await (await fetch(`${gateway.url}/metrics`)).text();
    return Number(/kept_answer_lookups_total{outcome="hit"} (\d+)/.exec(text)?.[1] ?? 0);
  }
  const bytesKept = async () => (await gauges(gateway, 'kept_answer_bytes')).all;
  return { ...gateway, get, hits, bytesKept };
}

describe('kept answers', () => {
  test.each(PRODUCTS)('on %s, a repeat is the same, and a write shows at once', async (product) => {
    const { query, mutate, hits } = await warm({}, product);
    const NETWORKS = '{ networks { nodes { id description } } }';
    const [first, second] = [await query(NETWORKS), await query(NETWORKS)];
    expect([second.text, second.calls, await hits()]).toEqual([first.text, 0, 1]);
    const [{ id }] = first.data.networks.nodes;
    expect((await mutate('updateNetwork', { id, description: 'new' })).errors).toEqual([]);
    for (let turn = 0; turn < 3; turn += 1)
      expect((await query(NETWORKS)).data.networks.nodes).toContainEqual({
        id,
        description: 'new',
      });
  });

  test('outlive a refresh that changes nothing, with its asOf, and no other', async () => {
    const gateway = await warm(BUSY);
    const { asOf } = await aged(gateway, NAMES);
    let asked = 0;
    await eventually(async () => {
      asked += 1;
      expect((await aged(gateway, NAMES)).asOf).toBeGreaterThan(asOf);
    });
    expect(await gateway.hits()).toBe(asked);
    gateway.asm.estate.devices[0].displayName = 'renamed';
    await eventually(async () => expect(nameIn(await gateway.query(NAMES))).toBe('renamed'));
  });

  test('are not for a caller who asks for live data, has other rights or an own login', async () => {
    const { asm, query, as, hits } = await warm();
    await query(NAMES);
    await as(bearer(READ_TOKEN)).query(NAMES);
    asm.estate.devices[0].displayName = 'renamed';
    expect(nameIn(await query(NAMES, {}, { headers: { 'cache-control': 'no-cache' } }))).toBe(
      'renamed',
    );
    expect(nameIn(await as(basic(asm.accounts[0])).query(NAMES))).toBe('renamed');
    for (const headers of [{}, bearer('not-a-token')])
      expect((await as(headers).query(NAMES)).status).toBe(401);
    expect(await hits()).toBe(0);
  });

  test('tell variables and operations apart, even where JSON does not', async () => {
    const { url, post, query, gateway } = await warm();
    for (const first of [1, 2, 1, 2])
      expect((await query(NAMES, { first })).data.devices.nodes).toHaveLength(first);
    const both = 'query A { a: devices { totalCount } } query B { b: devices { totalCount } }';
    for (const operationName of ['A', 'B']) {
      const { data } = await (await post('/graphql', { query: both, operationName })).json();
      expect(Object.keys(data)).toEqual([operationName.toLowerCase()]);
    }
    await query(NAMES, { first: null });
    const infinite = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...bearer(WRITE_TOKEN) },
      body: `{"query":"${NAMES}","variables":{"first":1e999}}`,
    });
    expect((await infinite.json()).errors).toHaveLength(1);
    await gateway.execute({ query: NAMES, variables: { first: 1 } });
    const disguised = await gateway.execute({
      query: NAMES,
      variables: { first: { toJSON: () => 1 } },
    });
    expect(disguised.errors).toHaveLength(1);
  });

  test.each([
    ['an error', 'devices(after: "none") { totalCount }', {}],
    ['a live read', 'settings { timeZone { __typename } }', {}],
    ['a cached reply', 'settings { timeZone { __typename } }', { cacheTtlMs: 60_000 }],
    ['a row that was looked for live', 'device(id: "none") { name }', {}],
  ])('leave out an answer with %s', async (what, field, settings) => {
    const { query, hits } = await warm(settings);
    for (let turn = 0; turn < 3; turn += 1) {
      const { data, errors } = await query(`{ kept: devices { totalCount } ${field} }`);
      expect([data.kept.totalCount, Boolean(errors)]).toEqual([120, what === 'an error']);
    }
    expect(await hits()).toBe(0);
  });

  test('leave deferred answers in parts, and batches under one budget', async () => {
    const { query, post, hits } = await warm({ maxCost: 1500 });
    const deferred = '{ devices(first: 1) { nodes { id ... @defer { name } } } }';
    await query(deferred, {}, { headers: { accept: 'application/json' } });
    const parts = await post(
      '/graphql',
      { query: deferred },
      { headers: { accept: 'multipart/mixed' } },
    );
    expect(await parts.text()).toContain('"incremental"');
    expect((await query(LARGE)).errors).toBeUndefined();
    const [, second] = await (await post('/graphql', [{ query: LARGE }, { query: LARGE }])).json();
    expect([second.errors[0].extensions.code, await hits()]).toEqual(['LIMIT_EXCEEDED', 0]);
  });

  test('count against the rate limit, and leave a line in the log', async () => {
    const { query, logs, hits } = await warm({ maxRequestsPerMinute: 3 });
    await query(NAMES);
    const { headers } = await query(NAMES);
    expect([(await query(NAMES)).status, await hits()]).toEqual([429, 1]);
    expect(logs.find(({ requestId }) => requestId === headers.get('x-request-id'))).toMatchObject({
      caller: 'write token 1',
      operation: 'Names',
      status: 200,
      asmCalls: 0,
    });
  });

  test('serve every way in, and no caller can change them', async () => {
    const { gateway, get, hits } = await warm();
    const ask = () => gateway.execute({ query: LARGE, allowWrites: true });
    const { data } = await get(LARGE);
    (await ask()).data.devices.nodes.length = 0;
    const fetched = await gateway.fetch(
      new Request(`http://localhost/graphql?query=${encodeURIComponent(LARGE)}`, {
        headers: bearer(WRITE_TOKEN),
      }),
    );
    for await (const chunk of fetched.body) chunk.fill(0);
    expect((await ask()).data).toEqual(data);
    const events = await get(LARGE, { accept: 'text/event-stream' });
    expect(events.text).toContain(`data: {"data":${JSON.stringify(data)},"extensions"`);
    const socket = await socketTo(await serveWithSockets(gateway), bearer(WRITE_TOKEN));
    expect(await socket.all(LARGE)).toMatchObject([{ data }]);
    expect(await hits()).toBe(5);
  });

  test("pass through plugins, whose changes are each request's own", async () => {
    const plugin = {
      onExecute({ args }) {
        const wish = args.contextValue.request.headers.get('x-wish');
        if (wish === 'refuse') throw new GraphQLError('No.', { extensions: { code: 'FORBIDDEN' } });
        return {
          onExecuteDone({ result, setResult }) {
            if (wish === 'hide') result.data.devices.nodes[0].name = 'hidden';
            if (wish === 'note') setResult({ ...result, extensions: { note: 1 } });
            if (wish === 'pad') result.extensions = { pad: 'é'.repeat(40_000) };
          },
        };
      },
    };
    const { get, hits } = await warm({ plugins: [plugin] });
    const wishing = (wish) => get(LARGE, { 'x-wish': wish, 'accept-encoding': 'gzip' });
    const [hidden, plain] = [await wishing('hide'), await wishing('none')];
    expect([hidden, plain, await wishing('hide')].map((one) => nameIn(one) === 'hidden')).toEqual([
      true,
      false,
      true,
    ]);
    expect(hidden.headers.etag).not.toBe(plain.headers.etag);
    expect(await wishing('note')).toMatchObject({ data: plain.data, extensions: { note: 1 } });
    expect((await wishing('pad')).extensions.pad).toHaveLength(40_000);
    expect([(await wishing('refuse')).status, await hits()]).toEqual([403, 4]);
  });

  test('are compressed once, and that is counted', async () => {
    const { get, bytesKept } = await warm();
    const { text } = await get(LARGE);
    const sizes = [await bytesKept()];
    for (let turn = 0; turn < 2; turn += 1) {
      const compressed = await get(LARGE, { 'accept-encoding': 'gzip' });
      expect([compressed.headers['content-encoding'], compressed.text]).toEqual(['gzip', text]);
      sizes.push(await bytesKept());
    }
    expect(sizes[0]).toBeGreaterThan(text.length);
    expect(sizes[1]).toBeGreaterThan(sizes[0]);
    expect(sizes[2]).toBe(sizes[1]);
  });

  test.each([20_000, 0])(
    'stay within %i bytes, and have an ETag kept or not',
    { tags: 'heavy' },
    async (bound) => {
      const { query, get, hits, bytesKept } = await warm({ mirrorAnswersMaxBytes: bound });
      for (let first = 1; first <= 30; first += 1) await query(NAMES, { first });
      const { headers } = await get(LARGE, { 'accept-encoding': 'gzip' });
      expect((await get(LARGE, { 'if-none-match': headers.etag })).status).toBe(304);
      expect(await bytesKept()).toBeLessThanOrEqual(bound);
      for (const first of [30, 1]) await query(NAMES, { first });
      expect(await hits()).toBe(bound > 0 ? 1 : 0);
    },
  );
});

describe('ETag', () => {
  test('is made from the data, and only a GET from the mirror has one', async () => {
    const { asm, get, query } = await warm();
    const { headers, extensions } = await get(NAMES);
    expect(headers).toMatchObject({
      etag: expect.stringMatching(/^W\/"[\w-]+"$/),
      'cache-control': 'private, no-cache',
      vary: 'Origin, Accept, Accept-Encoding, Authorization, Cookie',
      'x-asm-as-of': extensions.asm.asOf,
    });
    expect((await get('{ devices(first: 3) { nodes { name } } }')).headers.etag).toBe(headers.etag);
    expect((await get({ query: NAMES, variables: '{"first":2}' })).headers.etag).not.toBe(
      headers.etag,
    );
    const others = [
      Object.fromEntries((await query(NAMES)).headers),
      (await get(NAMES, { 'cache-control': 'no-cache' })).headers,
      (await get(NAMES, basic(asm.accounts[0]))).headers,
      (await get('{ a: devices { totalCount } devices(after: "x") { totalCount } }')).headers,
    ];
    for (const other of others)
      expect([other.etag, other['cache-control']]).toEqual([undefined, 'no-store']);
  });

  test('gives 304 for any form of If-None-Match that names it, to those who may ask', async () => {
    const origin = 'https://app.example';
    const { get, post, logs } = await warm({ corsOrigins: [origin] });
    const { etag, vary } = (await get(LARGE)).headers;
    for (const given of [etag, etag.slice(2), `"a,b", ${etag} ,W/"c"`, '*']) {
      const { status, headers, text } = await get(LARGE, { 'if-none-match': given, origin });
      expect([status, text, headers['content-length']]).toEqual([304, '', undefined]);
      expect(headers).toMatchObject({ etag, vary, 'access-control-allow-origin': origin });
      expect(headers['access-control-expose-headers']).toMatch(/x-asm-as-of.*etag/);
    }
    expect(logs.at(-1)).toMatchObject({ status: 304, caller: 'write token 1' });
    for (const given of ['"*"', etag.slice(3, -1), `${etag.slice(0, -1)}x"`])
      expect((await get(LARGE, { 'if-none-match': given })).status).toBe(200);
    const headers = { 'if-none-match': etag };
    expect((await get(LARGE, { ...headers, authorization: '' })).status).toBe(401);
    expect((await post('/graphql', { query: LARGE }, { headers })).status).toBe(200);
  });

  test('works with fetch(), which reads live unless it is given a max-age', async () => {
    const { asm, url, gateway, get } = await warm();
    const { etag } = (await get(NAMES)).headers;
    const target = `${url}/graphql?query=${encodeURIComponent(NAMES)}`;
    const headers = { ...bearer(WRITE_TOKEN), 'if-none-match': etag };
    expect((await gateway.fetch(new Request(target, { headers }))).status).toBe(304);
    expect((await fetch(target, { headers })).status).toBe(304);
    asm.estate.devices[0].displayName = 'renamed';
    const live = await fetch(target, { headers });
    expect([nameIn(await live.json()), live.headers.get('cache-control')]).toEqual([
      'renamed',
      'no-store',
    ]);
    expect(live.headers.get('etag')).toMatch(/^W\//);
    const kept = await fetch(target, { headers: { ...headers, 'cache-control': 'max-age=900' } });
    expect(kept.status).toBe(304);
  });

  test('works with a persisted query', async () => {
    const { get, hits } = await warm();
    const sha256Hash = createHash('sha256').update(NAMES).digest('hex');
    const extensions = JSON.stringify({ persistedQuery: { version: 1, sha256Hash } });
    expect((await get({ extensions }, { 'if-none-match': '*' })).errors).toHaveLength(1);
    const { etag } = (await get({ query: NAMES, extensions })).headers;
    expect((await get({ extensions }, { 'if-none-match': etag })).status).toBe(304);
    expect(await hits()).toBe(1);
  });
});

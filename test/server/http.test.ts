import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { serverAudits } from 'graphql-http';
import { expect, test, vi } from 'vitest';
import { createGateway } from '../../src/index.js';
import { folderWith } from '../support/command.js';
import { NO_TOKENS, reads, start } from '../support/gateway.js';
import { clientOf, serve } from '../support/http.js';

test('passes the graphql-http audit in full', async () => {
  const { url } = await start({}, NO_TOKENS);
  const results = await Promise.all(
    serverAudits({ url: `${url}/graphql` }).map((audit) => audit.fn()),
  );
  expect(results.length).toBeGreaterThan(60);
  expect(
    results.filter(({ status }) => status !== 'ok').map(({ name, reason }) => `${name}: ${reason}`),
  ).toEqual([]);
});

test.each([
  ['{ nothing }'],
  ['{ devices {'],
  ['query A { __typename } query B { __typename }'],
  ['query ($id: ID!) { node(id: $id) { id } }'],
  [undefined],
])('gives %j a stable code and a count of calls', async (query) => {
  const { post } = await start();
  expect(await (await post('/graphql', { query })).json()).toMatchObject({
    errors: [{ extensions: { code: 'BAD_USER_INPUT' } }],
    extensions: { asm: { calls: 0 } },
  });
});

test('answers 400 to a body that is not JSON, without repeating it', async () => {
  const { url } = await start({}, NO_TOKENS);
  const response = await fetch(`${url}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: '{"password": hush}',
  });
  const text = await response.text();
  expect([response.status, JSON.parse(text).errors[0].extensions]).toEqual([
    400,
    { code: 'BAD_USER_INPUT' },
  ]);
  expect(text).not.toContain('hush');
});

test('a compiled query answers as an interpreted one does, errors and all', async () => {
  const { asm, query } = await start({}, { asmRetries: 0, compile: 'repeated' });
  asm.estate.devices[0].memoryInGB = 'lots';
  asm.injectFault({ kind: 'status', path: '/Network' });
  const document =
    'query ($n: Int) { devices(first: $n) { nodes { name memoryGb } } networks { totalCount } }';
  for (const n of [2, 'two']) {
    const { data, errors } = await query(`${document} # ${n}`, { n });
    const again = await query(`${document} # ${n}`, { n });
    expect(errors.every(({ locations }) => locations.length === 1)).toBe(true);
    expect([again.data, new Set(again.errors)]).toEqual([data, new Set(errors)]);
  }
});

test('logs each request under its id, without its text', async () => {
  const { query, logs } = await start();
  const { headers } = await query(
    'query Find { device(serviceTag: "PRIVATE") { name } }',
    {},
    { headers: { 'x-request-id': 'trace-1' } },
  );
  expect(headers.get('x-request-id')).toBe('trace-1');
  await vi.waitFor(() =>
    expect(logs).toMatchObject([
      {
        requestId: 'trace-1',
        route: '/graphql',
        status: 200,
        caller: 'write token 1',
        operation: 'Find',
        asmCalls: 2,
      },
    ]),
  );
  expect(JSON.stringify(logs)).not.toContain('PRIVATE');
});

test('has metrics for requests, calls, logins and queueing, which name nothing in the estate', async () => {
  const { asm, url, data } = await start();
  const { refId } = asm.estate.devices[0];
  await data(`query Secretive { device(id: "${refId}") { name } }`);
  await fetch(`${url}/${refId}`);
  const text = await (await fetch(`${url}/metrics`)).text();
  for (const line of [
    'request_duration_seconds_count{route="/graphql",status="200"} 1',
    'asm_call_duration_seconds_count{method="GET",collection="ManagedDevice",status="200"} 1',
    'asm_logins_total{outcome="success"} 1',
    'asm_queue_wait_seconds_count 2',
  ]) {
    expect(text).toContain(`asm_gateway_${line}`);
  }
  expect(text).not.toMatch(new RegExp(`${refId}|Secretive|admin|127\\.0`));
});

test('runs only persisted operations, when there is a list', async () => {
  const listed = '{ devices(first: 1) { nodes { name } } }';
  const persistedOperations = join(
    folderWith({ 'list.json': JSON.stringify({ first: listed }) }),
    'list.json',
  );
  const { post, query } = await start({}, { persistedOperations });
  const sha256Hash = createHash('sha256').update(listed).digest('hex');
  for (const body of [
    { documentId: 'first' },
    { extensions: { persistedQuery: { version: 1, sha256Hash } } },
    { query: listed },
    { documentId: 'first', query: '{ __typename }' },
  ]) {
    expect((await (await post('/graphql', body)).json()).data.devices.nodes).toHaveLength(1);
  }
  expect(await query('{ users { nodes { username } } }')).toMatchObject({
    status: 403,
    codes: ['FORBIDDEN'],
  });
  expect(
    (await (await post('/graphql', { documentId: 'constructor' })).json()).errors[0].message,
  ).toContain('no operation with this id');
  expect([
    (await post('/export', { query: '{ users { nodes { username } } }' })).status,
    (await post('/export', { documentId: 'first' })).status,
  ]).toEqual([403, 200]);
});

test("mounts in a user's own server, under a prefix and behind a body parser", async () => {
  const { gateway } = await start({}, NO_TOKENS);
  const url = await serve(async (request, response) => {
    request.body = JSON.parse(Buffer.concat(await request.toArray()).toString());
    request.url = request.url.replace('/asm', '');
    await gateway.handle(request, response);
  });
  expect(await clientOf(`${url}/asm`).data('{ devices { totalCount } }')).toEqual({
    devices: { totalCount: 120 },
  });
  expect(() => createGateway({ asmUrl: 'asm.example', maxDeph: 3 })).toThrow(
    'There is no setting maxDeph',
  );
});

test('the cache answers repeats, is cleared by a write, and keeps within its bytes', async () => {
  const ntp = '{ settings { ntp { preferredServer } } }';
  const { asm, data, mutate } = await start({}, { cacheTtlMs: 60_000, cacheMaxBytes: 2000 });
  for (const document of [
    ntp,
    ntp,
    '{ servers { nodes { name } } }',
    '{ servers { nodes { name } } }',
  ])
    await data(document);
  expect(reads(asm).map((call) => call.split('?')[0])).toEqual(['/NTP', '/Server', '/Server']);
  await mutate('updateNtp', { preferredServer: '192.0.2.1' });
  expect((await data(ntp)).settings.ntp.preferredServer).toBe('192.0.2.1');
});

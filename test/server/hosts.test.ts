import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { bodyParser } from '@koa/bodyparser';
import { build } from 'esbuild';
import express from 'express';
import Fastify from 'fastify';
import { GraphQLError, parse } from 'graphql';
import Koa from 'koa';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createGateway } from '../../src/index.js';
import { PACKAGE } from '../support/build.js';
import { folderWith } from '../support/command.js';
import { NO_TOKENS, READ_TOKEN, start, WRITE_TOKEN, writes } from '../support/gateway.js';
import { bearer, clientOf, serve } from '../support/http.js';
import { serveWithSockets, socketTo } from '../support/websocket.js';

const COUNT = '{ devices { totalCount } }';
const COUNTED = { devices: { totalCount: 120 } };
const WRITE = 'mutation { disableNtp { errors { code } } }';
const HEALTH = 'subscription { deviceHealthChanged { refId } }';

const HOSTS = {
  Express: (gateway) =>
    serve(express().use(express.json()).use('/asm', gateway.handle), gateway.upgrade),
  async Fastify(gateway) {
    const app = Fastify({ forceCloseConnections: true });
    for (const path of ['/asm', '/asm/*'])
      app.all(path, (request, reply) => {
        reply.hijack();
        return gateway.handle(request.raw, reply.raw, { body: request.body });
      });
    app.server.on('upgrade', gateway.upgrade);
    onTestFinished(() => void app.close());
    return app.listen({ port: 0, host: '127.0.0.1' });
  },
  Koa(gateway) {
    const app = new Koa().use(bodyParser()).use((context) => {
      context.respond = false;
      return gateway.handle(context.req, context.res, { body: context.request.body });
    });
    return serve(app.callback(), gateway.upgrade);
  },
};

test.each(Object.keys(HOSTS))(
  'works in %s, under a prefix and behind its body parser',
  { tags: 'heavy' },
  async (host) => {
    const { gateway } = await start({}, { basePath: '/asm', maxRequestBytes: 2000 });
    const url = `${await HOSTS[host](gateway)}/asm`;
    const { data, query, post, subscribe } = clientOf(url, bearer(WRITE_TOKEN));
    expect(await data(COUNT)).toEqual(COUNTED);
    expect(await (await post('/graphql', [{ query: COUNT }])).json()).toMatchObject([
      { data: COUNTED },
    ]);
    expect((await query(COUNT + ' '.repeat(2000))).status).toBe(413);
    expect(
      await (await post('/export', { query: '{ devices { nodes { refId } } }' })).text(),
    ).toMatch(/^refId(\n.+){120}\n$/);
    expect((await (await subscribe(HEALTH)).next()).data.deviceHealthChanged).toHaveLength(120);
    expect(await socketTo(url, bearer(READ_TOKEN)).all(COUNT)).toMatchObject([{ data: COUNTED }]);
    for (const address of [url, `${url}/`, `${url}?a=b/c`]) {
      const { headers } = await fetch(address, { redirect: 'manual' });
      expect(new URL(headers.get('location'), address).href).toBe(`${url}/graphql`);
    }
  },
);

test('says at once if a host has read the body and not passed it on', async () => {
  const { gateway } = await start();
  const url = await serve(async (request, response) => {
    await once(request.resume(), 'end');
    await gateway.handle(request, response);
  });
  expect(await clientOf(url, bearer(READ_TOKEN)).query(COUNT)).toMatchObject({
    status: 500,
    errors: [{ message: expect.stringContaining('{ body }') }],
  });
});

const requestFor = (body, { path = '/graphql', headers = {}, ...init } = {}) =>
  new Request(`http://localhost${path}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify(body),
    ...init,
  });

test('gateway.fetch answers every route with a native Response', { tags: 'heavy' }, async () => {
  const { gateway, logs, url } = await start({}, { maxRequestBytes: 2000 });
  const headers = bearer(READ_TOKEN);
  const response = await gateway.fetch(requestFor({ query: COUNT }, { headers }));
  expect(response).toBeInstanceOf(Response);
  expect([(await response.json()).data, response.headers.has('x-request-id')]).toEqual([
    COUNTED,
    true,
  ]);
  const exported = await gateway.fetch(
    requestFor(
      { query: '{ devices(first: 7) { nodes { refId } } }' },
      { path: '/export', headers },
    ),
  );
  expect(await exported.text()).toMatch(/^refId(\n.+){120}\n$/);
  const statuses = [
    requestFor({ query: ' '.repeat(2001) }, { headers }),
    requestFor({ query: COUNT }),
    new Request('http://localhost/readyz', { method: 'HEAD' }),
    new Request('http://localhost/graphql', { method: 'OPTIONS' }),
    new Request('http://localhost/elsewhere'),
  ].map(async (request) => (await gateway.fetch(request)).status);
  expect(await Promise.all(statuses)).toEqual([413, 401, 200, 204, 404]);

  const events = await gateway.fetch(
    requestFor({ query: HEALTH }, { headers: { ...headers, accept: 'text/event-stream' } }),
  );
  for await (const chunk of events.body)
    if (Buffer.from(chunk).includes('deviceHealthChanged')) break;
  await vi.waitFor(async () =>
    expect(await (await fetch(`${url}/metrics`)).text()).toContain('polls 0'),
  );
  expect(logs.filter(({ msg }) => msg === 'request')).toHaveLength(7);
});

test('gateway.fetch is open without a token only to a peer that is known to be on loopback', async () => {
  const { gateway } = await start({}, NO_TOKENS);
  const statuses = [undefined, { address: '192.0.2.1' }, { address: '::1' }].map(
    async (options) => (await gateway.fetch(requestFor({ query: COUNT }), options)).status,
  );
  expect(await Promise.all(statuses)).toEqual([401, 401, 200]);
});

test('gateway.execute reads as the service account, within the limits, and writes only if it may', async () => {
  const { asm, gateway, logs } = await start({}, { maxDepth: 3 });
  expect(await gateway.execute({ query: parse(COUNT) })).toStrictEqual({
    data: COUNTED,
    extensions: { asm: { calls: asm.callCount } },
  });
  for (const [options, code] of [
    [{ query: WRITE }, 'FORBIDDEN'],
    [{ query: HEALTH }, 'BAD_USER_INPUT'],
    [{ query: '{' }, 'BAD_USER_INPUT'],
    [{ query: {} }, 'BAD_USER_INPUT'],
    [{}, 'BAD_USER_INPUT'],
    [{ query: COUNT, variables: 'x' }, 'BAD_USER_INPUT'],
    [{ query: '{ devices { nodes { chassis { name } } } }' }, 'LIMIT_EXCEEDED'],
    [{ query: COUNT, signal: AbortSignal.abort() }, 'ASM_UNAVAILABLE'],
  ])
    expect((await gateway.execute(options)).errors).toMatchObject([{ extensions: { code } }]);
  expect(writes(asm)).toEqual([]);
  await gateway.execute({ query: WRITE, allowWrites: true });
  expect(logs.findLast(({ audit }) => audit)).toMatchObject({
    caller: 'in process',
    outcome: 'done',
  });
});

test("an integrator's plugins see every way in, with its headers", async () => {
  const seen = [];
  const plugin = {
    onExecute({ args }) {
      seen.push(args.contextValue.request.headers.get('x-team'));
      if (args.operationName === 'Banned')
        throw new GraphQLError('Not here.', { extensions: { code: 'FORBIDDEN' } });
      if (args.operationName === 'Buggy') throw new Error('hush');
    },
    onResponse: ({ response }) => response.headers.set('x-seen', 'yes'),
    onDispose: () => void seen.push('closed'),
  };
  const { gateway, query, url } = await start({}, { plugins: [plugin] });
  const { headers } = await query(COUNT, {}, { headers: { 'x-team': 'http' } });
  await socketTo(await serveWithSockets(gateway), bearer(READ_TOKEN), {
    headers: { 'x-team': 'socket' },
  }).all(COUNT);
  await gateway.execute({ query: COUNT, headers: { 'x-team': 'process' } });
  expect(seen).toEqual(['http', 'socket', 'process']);
  expect(
    [headers, (await fetch(`${url}/nothing`)).headers].map((all) => all.get('x-seen')),
  ).toEqual(['yes', 'yes']);
  const named = (operationName) =>
    gateway.fetch(
      requestFor(
        { query: `query ${operationName} ${COUNT}`, operationName },
        { headers: bearer(READ_TOKEN) },
      ),
    );
  const [banned, buggy] = [await named('Banned'), await named('Buggy')];
  expect([banned.status, (await banned.json()).errors]).toEqual([
    403,
    [{ message: 'Not here.', extensions: { code: 'FORBIDDEN' } }],
  ]);
  expect([buggy.status, (await buggy.text()).includes('hush')]).toEqual([500, false]);
  await gateway.close();
  expect(seen.at(-1)).toBe('closed');
});

test('`authenticate` lets callers in, and ends anonymous access', async () => {
  const authenticate = async ({ headers }) => {
    const name = headers.get('cookie');
    if (name === 'broken') throw new Error('hush');
    return (
      name && { name, allowWrites: name === 'ops', expiresAt: name === 'late' ? 1 : undefined }
    );
  };
  const { asm, as, gateway, logs } = await start({}, { ...NO_TOKENS, authenticate });
  const callers = [{}, ...['broken', 'late', 'guest', 'ops'].map((cookie) => ({ cookie }))];
  const codes = [];
  for (const headers of callers) codes.push((await as(headers).query(WRITE)).codes[0]);
  expect(codes).toEqual([...Array(3).fill('UNAUTHENTICATED'), 'FORBIDDEN', undefined]);
  expect([writes(asm).length, logs.findLast(({ audit }) => audit).caller]).toEqual([
    1,
    'caller ops',
  ]);
  expect(JSON.stringify(logs)).not.toContain('hush');
  const socket = socketTo(await serveWithSockets(gateway), {}, { headers: { cookie: 'guest' } });
  expect(await socket.all(COUNT)).toMatchObject([{ data: COUNTED }]);
  expect(() => createGateway({ asmUrl: asm.url, authenticate })).toThrow('service account');
});

test('a bundle works with no file of the package beside it', { tags: 'heavy' }, async () => {
  const outfile = join(folderWith(), 'app.mjs');
  const contents = `
    import { createGateway, sdl } from './dist/index.js';
    import { startSimulator } from './dist/simulator/index.js';
    const asm = await startSimulator();
    const [{ username, password }] = asm.accounts;
    const gateway = createGateway({ asmUrl: asm.url, asmUsername: username, asmPassword: password, asmFormat: 'xml', logLevel: 'silent' });
    const { errors } = await gateway.execute({ query: '{ servers(first: 100) { nodes { name } } }' });
    const page = await gateway.fetch(new Request('http://localhost/graphql', { headers: { accept: 'text/html' } }));
    console.log(JSON.stringify([errors ?? [], page.status, sdl.includes('type Device ')]));
    await page.text();
    await gateway.close();
    await asm.close();`;
  await build({
    stdin: { contents, resolveDir: PACKAGE },
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
  });
  expect(JSON.parse(execFileSync(process.execPath, [outfile], { encoding: 'utf8' }))).toEqual([
    [],
    200,
    true,
  ]);
});

test('execute counts towards the rate, as a caller of its own', async () => {
  const { gateway, query } = await start({}, { maxRequestsPerMinute: 2 });
  const run = async () => (await gateway.execute({ query: '{ __typename }' })).errors;
  expect([await run(), await run(), await run()]).toMatchObject([
    undefined,
    undefined,
    [{ extensions: { code: 'LIMIT_EXCEEDED', retryAfterSeconds: expect.any(Number) } }],
  ]);
  expect((await query('{ __typename }')).status).toBe(200);
});

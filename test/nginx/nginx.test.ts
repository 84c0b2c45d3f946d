import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Agent, getGlobalDispatcher, request, setGlobalDispatcher } from 'undici';
import { expect, onTestFinished, test } from 'vitest';
import { certificate, folderWith } from '../support/command.js';
import { daemon, freePort } from '../support/daemon.js';
import { gatewayTo, simulate, WRITE_TOKEN } from '../support/gateway.js';
import { basic, bearer, clientOf } from '../support/http.js';
import { serveWithSockets, socketTo } from '../support/websocket.js';

const COUNT = '{ devices { totalCount } }';
const HEALTH = 'subscription { deviceHealthChanged { refId } }';

/** Debian's nginx with the manual's file, changed only in its ports and its certificate. */
async function behindNginx() {
  const asm = await simulate();
  const replicas = await Promise.all(
    [1, 2].map(() => gatewayTo(asm, { trustedProxies: ['127.0.0.1'] })),
  );
  const [one, other] = await Promise.all(replicas.map(({ gateway }) => serveWithSockets(gateway)));
  const { cert, certFile, keyFile } = certificate();
  const port = await freePort();
  const site = readFileSync('docs/deploy/nginx.conf', 'utf8')
    .replace('127.0.0.1:4001', new URL(one).host)
    .replace('127.0.0.1:4002', new URL(other).host)
    .replace('listen 443', `listen 127.0.0.1:${port}`)
    .replace(/\/etc\/ssl\/certs\/[^;]+/, certFile)
    .replace(/\/etc\/ssl\/private\/[^;]+/, keyFile);
  const folder = folderWith();
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${folder};`,
  );
  const file = join(folder, 'nginx.conf');
  writeFileSync(
    file,
    `daemon off; master_process off; pid ${folder}/pid; events {} http { access_log off; ${temporary.join(' ')}\n${site} }`,
  );
  await daemon('nginx', ['-p', folder, '-c', file, '-e', 'stderr'], port);

  const usual = getGlobalDispatcher();
  setGlobalDispatcher(new Agent({ connect: { ca: cert } }));
  onTestFinished(() => setGlobalDispatcher(usual));
  const origin = `https://127.0.0.1:${port}`;
  const client = clientOf(`${origin}/asm`, { ...bearer(WRITE_TOKEN), origin });
  return { asm, cert, origin, ...client, logs: () => replicas.flatMap(({ logs }) => logs) };
}

test('queries, exports and GraphiQL work under the prefix, and metrics are hidden', async () => {
  const { url, data, post, query } = await behindNginx();
  expect(await data(COUNT)).toEqual({ devices: { totalCount: 120 } });
  const rows = await (
    await post('/export', { query: '{ devices(first: 7) { nodes { refId } } }' })
  ).text();
  expect(rows.trimEnd().split('\n')).toHaveLength(121);
  const page = await fetch(url, { headers: { accept: 'text/html' } });
  expect([page.url, page.headers.get('content-encoding')]).toEqual([`${url}/graphql`, 'gzip']);
  expect(await page.text()).toContain('asm-gateway');
  expect((await query(COUNT, {}, { headers: { origin: 'https://other.example' } })).status).toBe(
    403,
  );
  expect((await fetch(`${url}/metrics`)).status).toBe(404);
});

test('a URL may be as long as the gateway takes', async () => {
  const { url } = await behindNginx();
  const statusOf = async (path, bytes) => {
    const query = encodeURIComponent(`{ devices { nodes { refId } } } #${'x'.repeat(bytes)}`);
    const response = await fetch(`${url}${path}?query=${query}`, { headers: bearer(WRITE_TOKEN) });
    await response.text();
    return response.status;
  };
  for (const path of ['/graphql', '/export']) expect(await statusOf(path, 15_800)).toBe(200);
  expect(await statusOf('/export', 17_000)).toBe(431);
});

test('an export that fails half way does not look whole', async () => {
  const { asm, post } = await behindNginx();
  asm.injectFault({ kind: 'status', status: 400, path: '/ServiceTemplate', every: 35 });
  const query = '{ devices(first: 10) { nodes { defaultTemplate { name } } } }';
  await expect((await post('/export', { query })).text()).rejects.toThrow();
});

test('events come at once by SSE, multipart and WebSocket', async () => {
  const { asm, url, cert, origin, subscribe, post } = await behindNginx();
  const sse = await subscribe(HEALTH);
  const socket = socketTo(url, bearer(WRITE_TOKEN), { ca: cert, origin }).open(HEALTH);
  const next = async () =>
    [await sse.next(), (await socket.next()).value].map(
      ({ data }) => data.deviceHealthChanged.length,
    );
  expect(await next()).toEqual([120, 120]);
  asm.estate.devices.find(({ health }) => health === 'GREEN').health = 'RED';
  expect(await next()).toEqual([1, 1]);

  const parts = await post(
    '/graphql',
    { query: HEALTH },
    { headers: { accept: 'multipart/mixed;subscriptionSpec=1.0' } },
  );
  let text = '';
  for await (const chunk of parts.body.pipeThrough(new TextDecoderStream())) {
    text += chunk;
    if (text.endsWith('}\r\n--graphql')) break;
  }
  expect(text).toContain('{"payload":{"data":{"deviceHealthChanged"');
});

test("the throttle and the log see each client's own address, whatever it claims", async () => {
  const { asm, url, cert, logs } = await behindNginx();
  const statusFrom = async (localAddress, account) => {
    const { statusCode, body } = await request(`${url}/graphql?query={__typename}`, {
      dispatcher: new Agent({ localAddress, connect: { ca: cert } }),
      headers: { ...basic(account), 'x-forwarded-for': '127.0.0.3' },
    });
    await body.dump();
    return statusCode;
  };
  const [admin] = asm.accounts;
  for (let guess = 0; guess < 10; guess += 1)
    await statusFrom('127.0.0.2', { ...admin, password: `guess-${guess}` });
  expect([await statusFrom('127.0.0.2', admin), await statusFrom('127.0.0.3', admin)]).toEqual([
    429, 200,
  ]);
  expect(new Set(logs().flatMap(({ address }) => address ?? []))).toEqual(
    new Set(['127.0.0.2', '127.0.0.3']),
  );
});

// @module-tag heavy

import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request as nodeRequest } from 'node:http';
import { json } from 'node:stream/consumers';
import { Agent, request } from 'undici';
import { expect, test, vi } from 'vitest';
import { certificate, envFor, listening, run } from '../support/command.js';
import { refIds, simulate } from '../support/gateway.js';
import { bearer, clientOf } from '../support/http.js';
import { socketTo } from '../support/websocket.js';

const COUNT = '{ devices { totalCount } }';

test('prints its version and its commands', async () => {
  expect((await run(['--version'])).stdout.trim()).toBe(
    JSON.parse(readFileSync('package.json', 'utf8')).version,
  );
  expect((await run(['--help'])).stdout).toMatch(
    /serve[\s\S]*demo[\s\S]*simulate[\s\S]*doctor[\s\S]*export/,
  );
  const help = (await run(['serve', '--help'])).stdout;
  expect(help).not.toMatch(
    /--asm-password|--(read|write)-tokens|--session-secret|--redis-url|<value>/,
  );
  expect(help).toMatch(
    /\nListening:\n +--host <address>.*\nLimits:\n +--max-request-bytes <bytes>/s,
  );
});

test('demo needs no settings, says that it is simulated, allows writes and never uses ASM_URL', async () => {
  const appliance = await simulate();
  const { url, output } = await listening(['demo'], { env: envFor(appliance) });
  expect([url, output.stdout]).toEqual([
    expect.stringContaining('127.0.0.1'),
    expect.stringContaining('simulated'),
  ]);
  expect((await clientOf(url).mutate('disableNtp', undefined)).errors).toEqual([]);
  expect(
    await (await fetch(`${url}/graphql`, { headers: { accept: 'text/html' } })).text(),
  ).toContain('simulated data');
  expect(appliance.callCount).toBe(0);
});

test('serve answers from what simulate prints', async () => {
  const simulator = await listening(['simulate', '--devices', '77', '--behaviour', 'maxLimit=50']);
  const env = Object.fromEntries(
    [...simulator.output.stdout.matchAll(/^(\w+)=(.*)$/gm)].map(([, name, value]) => [name, value]),
  );
  const { url } = await listening(['serve'], { env });
  expect(
    (await clientOf(url).data('{ devices(first: 100) { nodes { id } } }')).devices.nodes,
  ).toHaveLength(77);
});

test('serves HTTPS', async () => {
  const { cert, certFile, keyFile } = certificate();
  const { url } = await listening(['demo', '--tls-cert-file', certFile, '--tls-key-file', keyFile]);
  const response = await request(`${url}/healthz`, {
    dispatcher: new Agent({ connect: { ca: cert } }),
  });
  expect([new URL(url).protocol, await response.body.json()]).toEqual(['https:', { status: 'up' }]);
});

test('SIGTERM lets a running request finish', async () => {
  const asm = await simulate({ behaviour: { latencyMs: 400 } });
  const { url, child, ended } = await listening(['serve'], { env: envFor(asm) });
  const running = clientOf(url).data(COUNT);
  await vi.waitFor(() => expect(asm.callCount).toBeGreaterThan(0), 10_000);
  child.kill('SIGTERM');
  expect(await running).toEqual({ devices: { totalCount: 120 } });
  expect(await ended).toMatchObject({ code: 0, stderr: '' });
});

test('a cursor and a login token from one process work in another', async () => {
  const asm = await simulate();
  const env = { ASM_URL: asm.url, GATEWAY_SESSION_SECRET: 'x'.repeat(32) };
  const [one, other] = await Promise.all([
    listening(['serve'], { env }),
    listening(['serve'], { env }),
  ]);
  const { username, password } = asm.accounts[0];
  const { login } = await clientOf(one.url).data(
    'mutation ($input: LoginInput!) { login(input: $input) { token } }',
    { input: { username, password } },
  );
  const page = async ({ url }, after) =>
    (
      await clientOf(url, bearer(login.token)).data(
        'query ($after: String) { devices(first: 5, after: $after) { nodes { refId } pageInfo { endCursor } } }',
        { after },
      )
    ).devices;
  const { endCursor } = (await page(one, null)).pageInfo;
  expect(refIds((await page(other, endCursor)).nodes)).toEqual(
    refIds(asm.estate.devices.slice(5, 10)),
  );
});

const ACCOUNT = { ASM_URL: 'http://127.0.0.1:9', ASM_USERNAME: 'admin', ASM_PASSWORD: 'hush' };

test.each([
  [{}, /ASM_URL is not set/],
  [{ ...ACCOUNT, GATEWAY_HOST: '0.0.0.0' }, /open the service account.*GATEWAY_READ_TOKENS/],
  [{ ...ACCOUNT, GATEWAY_READ_TOKENS: 'hush' }, /GATEWAY_READ_TOKENS has a token of under 16/],
  [
    { ...ACCOUNT, ASM_FORMAT: 'yaml', ASM_TIMEOUT_MS: '5s' },
    /ASM_FORMAT must be one of json, xml.*\nASM_TIMEOUT_MS must be a whole number/,
  ],
  [{ ...ACCOUNT, ASM_PROFILE: 'missing.json' }, /ASM_PROFILE.*no such file/],
])('refuses to start with %j, and says what to mend', async (env, message) => {
  const { code, stderr } = await run(['serve'], { env });
  expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/hush|\n\s+at /);
});

test('serve takes WebSockets, and answers a request for any other upgrade as plain HTTP', async () => {
  const { url } = await listening(['demo']);
  const counted = { data: { devices: { totalCount: 120 } } };
  expect(await socketTo(url).all(COUNT)).toMatchObject([counted]);
  // Java's client and `curl --http2` ask for this.
  const headers = { connection: 'Upgrade', upgrade: 'h2c', 'content-type': 'application/json' };
  const sent = nodeRequest(`${url}/graphql`, { method: 'POST', headers });
  const [response] = await once(sent.end(JSON.stringify({ query: COUNT })), 'response');
  expect(await json(response)).toMatchObject(counted);
});

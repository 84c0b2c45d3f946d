import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { loadConfig } from '../../src/engine/config.js';
import { createGateway } from '../../src/index.js';
import { appliancesOf } from '../../src/settings/appliances.js';
import { readSettings } from '../../src/settings/read.js';
import { folderWith, listening, run } from '../support/command.js';
import { simulate } from '../support/gateway.js';

const LOGIN = { asmUsername: 'u', asmPassword: 'p' };

function read(text, given = {}, files = {}) {
  const folder = folderWith({ 'c.yaml': text, ...files });
  const settings = readSettings({ config: join(folder, 'c.yaml'), ...given });
  return { folder, all: appliancesOf(settings, loadConfig(settings)) };
}

function entry(key, asm, more = {}) {
  const [{ username, password }] = asm.accounts;
  return { key, url: asm.url, username, password, ...more };
}

/** An appliance that takes connections, and does this with each. */
async function broken(key, onConnection) {
  const sockets = [];
  const server = createServer((socket) => {
    sockets.push(socket.on('error', () => {}));
    onConnection(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  const url = `http://127.0.0.1:${server.address().port}`;
  return { key, url, username: 'u', password: 'p', retries: 0 };
}
const down = (key) => broken(key, (socket) => socket.destroy());
const small = () => simulate({ size: { devices: 6, deployments: 2 } });

function open(config) {
  const gateway = createGateway({ config, logLevel: 'silent' });
  onTestFinished(() => gateway.close());
  const ready = async () => {
    const response = await gateway.fetch(new Request('http://localhost/readyz'));
    return { http: response.status, ...(await response.json()) };
  };
  return { gateway, ready };
}

test('an entry inherits timings and limits, and no login, trust, proxy or profile', () => {
  const own = {
    ...LOGIN,
    asmDomain: 'CORP',
    asmProfile: 'p.json',
    asmTlsFingerprint: 'ab'.repeat(32),
    asmTlsLegacy: true,
    asmAllowHttp: true,
    asmProxy: 'http://proxy.example.com',
  };
  const limits = { asmTimeoutMs: 7, asmRetries: 5 };
  const { all } = read('appliances: [{ key: a, url: a.example.com, retries: 0 }]', {
    asmUrl: 'asm.example.com',
    ...own,
    ...limits,
  });
  expect(all.map(({ key }) => key)).toEqual(['default', 'a']);
  expect(all[0].settings).toMatchObject({ ...own, ...limits });
  expect({ ...all[1].settings, config: undefined }).toEqual(
    readSettings({ asmUrl: 'a.example.com', asmTimeoutMs: 7, asmRetries: 0 }),
  );
});

test('a list alone serves the mirror and tokens, with paths from its folder', () => {
  const { all, folder } = read(
    'appliances: [{ key: a, url: a, username: u, password: { file: pw }, profile: a.json }]',
    { mirrorIntervalMs: 1000, readTokens: 'a-token-long-enough' },
    { pw: 'secret\n' },
  );
  expect(all).toMatchObject([
    { key: 'a', settings: { asmPassword: 'secret', asmProfile: join(folder, 'a.json') } },
  ]);
});

const URL_TOO = { asmUrl: 'x', ...LOGIN };
test.each([
  ['{ key: a, url: b }', {}, 'line 3: appliances[1].key is a, the same as that of appliances[0]'],
  ['{ key: b, url: "https://A:443/Api/V1" }', {}, '[1].url is https://a, the same as that of'],
  ['{ key: default, url: b }', URL_TOO, 'key is default, the same as that of the appliance at'],
  ['{ key: b, url: x }', URL_TOO, 'url is https://x, the same as that of the appliance at ASM_URL'],
  ['{ key: b, url: b, profile: ./a.json }', {}, 'a.json, the same as that of appliances[0]'],
  ['{ key: "b:c", url: b }', {}, '[1].key must be made of letters, digits, _ and -'],
  ['{ key: b }', {}, '[1].url is missing'],
  ['{ key: b, url: "http://b" }', {}, 'Use https, or set `allowHttp: true`.'],
  ['{ key: b, url: b, timeoutMs: 0 }', {}, '[1].timeoutMs must be a whole number'],
  ['{ key: b, url: b, usernam: u }', {}, 'Did you mean username?'],
  ['{ key: b, url: b, username: u }', {}, '(b): Set both `username` and `password`'],
  ['{ key: b, url: b, proxy: nonsense }', {}, '[1].proxy must be the URL of a proxy'],
  ['{ key: b, url: b, password: { env: NO_SUCH } }', {}, 'NO_SUCH, which is not set'],
  [
    '{ key: b, url: b }',
    { ...URL_TOO, mirrorIntervalMs: 9 },
    '(b): GATEWAY_MIRROR_INTERVAL_MS needs',
  ],
  ['{ key: b, url: b }', { historyUrl: 'h.db' }, '(b): GATEWAY_HISTORY_URL needs a service'],
  ['{ key: b, url: b }', { oidcIssuer: 'https://i', oidcAudience: 'g' }, '(b): GATEWAY_OIDC'],
  [
    '{ key: b, url: b }\ntokens: [{ name: t, role: read, secret: a-token-long-enough }]',
    {},
    '(b): `tokens` needs',
  ],
  [
    '{ key: b, url: b }\nroles: { r: { appliances: [default] } }',
    {},
    'unknown appliance "default"',
  ],
])('refuses %s with %j', (second, given, message) => {
  const first = '{ key: a, url: a, username: u, password: p, profile: a.json }';
  expect(() => read(`appliances:\n- ${first}\n- ${second}`, given)).toThrow(message);
});

test('serve --check lists each, warns of what none uses, and names the one with a bad file', {
  tags: 'heavy',
}, async () => {
  const cwd = folderWith({
    'good.yaml': 'appliances: [{ key: a, url: a.example.com }]',
    'bad.yaml': 'appliances: [{ key: a, url: a, caFile: x }, { key: b, url: b, profile: y }]',
  });
  const check = (file) =>
    run(['serve', '--check', '--config', file], { cwd, env: { ASM_TLS_LEGACY: 'true' } });
  expect(await check('good.yaml')).toEqual({
    code: 0,
    stdout: expect.stringContaining('a is https://a.example.com, with no service account.'),
    stderr: expect.stringContaining('ASM_TLS_LEGACY has no effect'),
  });
  expect((await check('bad.yaml')).stderr).toMatch(
    /Appliance a: Cannot use `caFile`.*\nAppliance b: Cannot use `profile`/,
  );
});

test('/readyz is 200 while any is ready, and does not wait for a silent one', {
  tags: 'heavy',
}, async () => {
  const [a, b, c] = [entry('a', await small()), await down('b'), await broken('c', () => {})];
  expect(await open({ appliances: [c, b, a] }).ready()).toMatchObject({
    http: 200,
    status: 'degraded',
    appliances: {
      a: { status: 'ready' },
      b: { status: 'not ready', code: 'ASM_UNAVAILABLE' },
      c: { status: 'not ready' },
    },
  });
  expect(await open({ appliances: [a] }).ready()).toEqual({
    http: 200,
    status: 'ready',
    appliances: { a: { status: 'ready' } },
  });
  expect(await open({ appliances: [b, await down('d')] }).ready()).toMatchObject({
    http: 503,
    status: 'not ready',
  });
});

test('a reload takes up a password, but not that of another address, and names the rest', {
  tags: 'heavy',
}, async () => {
  const [a, b] = [entry('a', await small()), entry('b', await small())];
  const path = join(folderWith(), 'c.json');
  const save = (...appliances) => writeFileSync(path, JSON.stringify({ appliances }));
  save({ ...a, password: 'old' }, { ...b, password: 'old' });
  const { gateway, ready } = open(path);
  const moved = await down('b');
  save({ ...a, timeoutMs: 5000 }, { ...b, url: moved.url }, await down('c'));
  expect(await gateway.reload()).toEqual({
    ok: true,
    needsRestart: ['appliances', 'appliances.a.timeoutMs', 'appliances.b.url'],
  });
  expect((await ready()).appliances).toMatchObject({
    a: { status: 'ready' },
    b: { status: 'not ready' },
  });
  save(a, b);
  expect(await gateway.reload()).toEqual({ ok: true, needsRestart: [] });
  expect((await ready()).status).toBe('ready');
});

test("doctor goes on past one that is down, and keeps each one's profile apart", {
  tags: 'heavy',
}, async () => {
  const appliances = [await down('x'), entry('a', await small()), entry('b', await small())];
  // It has no need of the other sections' secrets.
  const tokens = [{ name: 't', role: 'read', secret: { env: 'NO_SUCH' } }];
  const cwd = folderWith({ 'c.json': JSON.stringify({ appliances, tokens }) });
  const doctor = (...flags) => run(['doctor', '--config', 'c.json', ...flags], { cwd, env: {} });
  const all = await doctor();
  expect(all).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('2 of 3 appliances are ready. Not ready: x.'),
  });
  expect(all.stdout).toContain('Set `profile: ');
  expect(await doctor('--appliance', 'a', '--output', 'asm-profile.b.json')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('is the profile of b'),
  });
  const profiles = readdirSync(cwd).filter((name) => name.startsWith('asm-profile'));
  expect(
    profiles.sort().map((name) => JSON.parse(readFileSync(join(cwd, name), 'utf8')).appliance),
  ).toEqual(appliances.slice(1).map(({ url }) => new URL(url).origin));
  expect((await doctor('--output', 'p.json')).stderr).toContain('Add --appliance');
  expect((await doctor('--appliance', 'z')).stderr).toContain('The appliances are x, a, b.');
});

test('serve starts and names each, with a history, while one appliance is silent', {
  tags: 'heavy',
}, async () => {
  const appliances = [await broken('x', () => {}), entry('a', await small())];
  const cwd = folderWith({ 'c.json': JSON.stringify({ appliances }) });
  const env = { GATEWAY_HISTORY_URL: 'history.db', ASM_TIMEOUT_MS: '600000' };
  const { url, output } = await listening(['serve', '--config', 'c.json'], { cwd, env });
  expect(output.stdout).toMatch(/Appliance x is http.*\n.*Appliance a is http/);
  const response = await fetch(`${url}/graphql?appliance=a&query={devices{totalCount}}`);
  expect((await response.json()).data).toEqual({ devices: { totalCount: 6 } });
  expect((await (await fetch(`${url}/readyz`)).json()).status).toBe('degraded');
});

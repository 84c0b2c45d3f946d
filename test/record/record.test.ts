import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { lineOf, parseExactly } from '../../src/record/exact.js';
import { record } from '../../src/record/record.js';
import { Scrubber } from '../../src/record/scrub/index.js';
import { readSettings } from '../../src/settings/read.js';
import { SECRET_MARKER } from '../../src/simulator/index.js';
import { folderWith, run } from '../support/command.js';
import { PRODUCTS, simulate, writes } from '../support/gateway.js';

const SMALL = { size: { devices: 24, deployments: 2, templates: 2 } };

function open(directory) {
  const text = (name) => readFileSync(join(directory, name), 'utf8');
  const lines = (name) =>
    text(name)
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));
  const names = readdirSync(directory, { recursive: true, encoding: 'utf8' });
  return {
    manifest: JSON.parse(text('manifest.json')),
    text,
    lines,
    rows: (list) => lines(`lists/${list}.ndjson`),
    everything: () =>
      names
        .filter((name) => name !== 'lists')
        .map(text)
        .join(),
  };
}

async function recorded(asm, { say = (_) => {}, directory = folderWith(), ...options } = {}) {
  const [{ username, password }] = asm.accounts;
  await record(
    readSettings({ asmUrl: asm.url, asmUsername: username, asmPassword: password, asmRetries: 0 }),
    { directory, gatewayVersion: '1.0.0', perRow: 2, ...options },
    { show() {}, say },
  );
  return open(directory);
}

test.each(PRODUCTS)('records all of %s, one read at a time', { tags: 'heavy' }, async (product) => {
  const account = { username: 'quillon', password: 'pass-phrase-77', role: 'Administrator' };
  const asm = await simulate({ product, ...SMALL, accounts: [account] });
  const { manifest, rows, lines, text, everything } = await recorded(asm);
  expect(writes(asm)).toEqual([]);
  expect(asm.peakInFlight).toBe(1);
  expect(manifest).toMatchObject({ format: 1, complete: true, product });
  expect(rows('ManagedDevice')).toHaveLength(24);
  expect(rows('Deployment')[0].serviceTemplate.components[0].resources).not.toEqual([]);
  const replies = lines('replies.ndjson').map(
    ({ path, accept, status }) => `${path} ${accept} ${status}`,
  );
  for (const reply of [
    '/ManagedDevice xml 200',
    '/NTP json 200',
    `/ManagedDevice/${encodeURIComponent(rows('ManagedDevice')[0].refId)} json 200`,
    `/Deployment/asmdeployerogs/${rows('Deployment')[0].id} json ${product === 'asm' ? 404 : 200}`,
    '/ManagedDevice/987654321 json 404',
  ])
    expect(replies).toContain(reply);
  expect(text('timings.ndjson')).toContain('"/ManagedDevice/{id}"');
  expect(text('doctor.json')).toContain('Logged in');
  expect(manifest.lacks).toContainEqual({
    path: '/ServiceTemplate/device/{id}',
    reason: 'Only 2 of 24 were read (--per-row).',
  });
  const all = everything();
  const { serviceTag, ipAddress } = asm.estate.devices[0];
  for (const original of [
    SECRET_MARKER,
    account.username,
    account.password,
    serviceTag,
    `"${ipAddress}"`,
    new URL(asm.url).host,
  ])
    expect(all.includes(original), original).toBe(false);
});

test('keeps rows that the gateway cannot decode, and goes on past a refusal', {
  tags: 'heavy',
}, async () => {
  const asm = await simulate(SMALL);
  Object.assign(asm.estate.devices[0], { novelty: [3], memoryInGB: '64 GB' });
  delete asm.estate.devices[1].refId;
  asm.estate.networks.push(7);
  asm.injectFault({ kind: 'status', status: 403, path: '/User' });
  asm.injectFault({ kind: 'cut', path: '/Credential' });
  const types = ['Device', 'network', 'Credential', 'User'];
  const { manifest, rows, lines, text } = await recorded(asm, { types });
  expect(rows('ManagedDevice')).toHaveLength(24);
  expect(rows('ManagedDevice')[0]).toMatchObject({
    novelty: [3],
    memoryInGB: expect.any(String),
  });
  expect(rows('Network')).toHaveLength(asm.estate.networks.length - 1);
  expect(text('doctor.json')).toContain('novelty');
  expect(manifest.lists.map(({ path }) => path)).toEqual(['/ManagedDevice', '/Network']);
  expect(manifest.lacks).toContainEqual(expect.objectContaining({ path: '/User', status: 403 }));
  expect(manifest.lacks.map(({ path }) => path)).toEqual(
    expect.arrayContaining(['/Credential', '/Server']),
  );
  expect(lines('replies.ndjson').map(({ path, status }) => `${path} ${status}`)).toEqual(
    expect.arrayContaining(['/User 403', '/Credential 200']),
  );
});

test('records an appliance that speaks only XML', async () => {
  const asm = await simulate({ ...SMALL, behaviour: { forceFormat: 'xml' } });
  const { manifest, lines } = await recorded(asm, { types: ['Device'] });
  expect(manifest.lists).toMatchObject([{ rows: 24, format: 'xml' }]);
  expect(lines('replies.ndjson').find(({ accept }) => accept === 'json').body).toMatch(/^</);
});

test.each(PRODUCTS)('the links of a sample of %s hold', { tags: 'heavy' }, async (product) => {
  const asm = await simulate({ product, size: { devices: 200, deployments: 12, templates: 2 } });
  const types = ['Device', 'Chassis', 'Server', 'Deployment', 'DeviceGroup'];
  const { rows } = await recorded(asm, { sample: 2, types, perRow: 0 });
  const ids = rows('ManagedDevice').map(({ refId }) => refId);
  expect(ids.length).toBeLessThan(150);
  const members = rows('Deployment').flatMap((row) => row.deploymentDevice);
  expect(members).not.toEqual([]);
  const pooled = rows('DeviceGroup').flatMap((row) => row.managedDeviceList?.managedDevices ?? []);
  const named = [...members, ...pooled, ...rows('Server')].map(({ refId }) => refId);
  expect(named.filter((id) => !ids.includes(id))).toEqual([]);
});

test('stays incomplete while it runs, and when the appliance goes away', {
  tags: 'heavy',
}, async () => {
  const [asm, directory] = [await simulate(SMALL), folderWith()];
  const seen = [];
  const say = (text) => {
    if (!text.startsWith('[1/')) return;
    seen.push(open(directory).manifest);
    asm.injectFault({ kind: 'reset' });
  };
  await expect(recorded(asm, { directory, say })).rejects.toThrow('marked incomplete');
  expect([...seen, open(directory).manifest]).toMatchObject(
    Array(2).fill({ complete: false, lists: [{ rows: 24 }] }),
  );
});

test('leaves nothing if an original gets through', { tags: 'heavy' }, async () => {
  const [asm, directory] = [await simulate(SMALL), folderWith()];
  const { row } = Scrubber.prototype;
  const leaky = vi.spyOn(Scrubber.prototype, 'row').mockImplementation(function (path, raw) {
    return { ...row.call(this, path, raw), serviceTag: raw.serviceTag };
  });
  onTestFinished(() => leaky.mockRestore());
  await expect(recorded(asm, { directory, types: ['Device'] })).rejects.toThrow('was removed');
  expect(readdirSync(directory)).toEqual([]);
});

test('refuses a used folder, a wrong type and a map inside, before any call', async () => {
  const [asm, home] = [await simulate(SMALL), folderWith()];
  const directory = join(home, 'out');
  mkdirSync(directory);
  symlinkSync(directory, join(home, 'link'));
  symlinkSync(join(directory, 'map'), join(home, 'dangling'));
  const refuses = (options, text) =>
    expect(recorded(asm, { directory, ...options })).rejects.toThrow(text);
  await refuses({ directory: home }, 'not empty');
  await refuses({ types: ['Toaster'] }, 'The types are Device');
  for (const map of ['out/..map', 'link/map']) await refuses({ map: join(home, map) }, 'inside');
  await refuses({ map: join(home, 'dangling') }, 'exists');
  expect(asm.callCount).toBe(0);
});

test('the command records one of several appliances, with a private map', {
  tags: 'heavy',
}, async () => {
  const [east, west] = [await simulate(SMALL), await simulate(SMALL)];
  const entry = (key, { url, accounts: [{ username }] }) => ({
    key,
    url,
    username,
    password: { env: 'PASSWORD' },
  });
  const config = JSON.stringify({
    formatVersion: 1,
    appliances: [entry('east', east), entry('west', west)],
  });
  const cwd = folderWith({ 'config.json': config });
  const env = { PASSWORD: west.accounts[0].password };
  const args = [
    'record',
    'out',
    '--config',
    'config.json',
    '--types',
    'Device',
    '--map',
    'map.json',
  ];
  expect((await run(args, { cwd, env })).stderr).toContain(
    'Add --appliance with one of east, west',
  );
  const { code, stdout, stderr } = await run([...args, '--appliance', 'west'], { cwd, env });
  expect(code, stderr).toBe(0);
  expect(east.callCount).toBe(0);
  expect(stderr).toContain('Device: 24 rows');
  expect(stdout).toContain('Read the recording before you share it');
  expect(statSync(join(cwd, 'map.json')).mode & 0o777).toBe(0o600);
  expect(existsSync(join(cwd, 'out/README.txt'))).toBe(true);
});

test.each(['9007199254740993', '1.0', '1e3', '-0', '0.0000001', '2.5'])(
  'keeps the digits of %s',
  (number) => {
    const text = `{"a":${number}}`;
    const reply = { body: Buffer.from(text), headers: { 'content-type': 'application/json' } };
    expect(lineOf(parseExactly(reply).value)).toBe(`${text}\n`);
  },
);

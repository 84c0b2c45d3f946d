// @module-tag heavy

import { once } from 'node:events';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { readSheet } from 'read-excel-file/node';
import { expect, onTestFinished, test } from 'vitest';
import { startSeveral } from '../support/appliances.js';
import { envFor, folderWith, launch, run } from '../support/command.js';
import { READ_TOKEN, start } from '../support/gateway.js';

const EXPORT = ['export', '{ devices { nodes { name } } }'];

const filesIn = (folder) =>
  Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
  );

/** A gateway that begins every export, knows no `appliance`, and leaves the rest to the test. */
async function stalledGateway() {
  const server = createServer((_, response) => response.write('name\nfirst\n'));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const asked = once(server, 'request').then(([, response]) => response);
  return { asked, flags: ['--gateway', `http://127.0.0.1:${server.address().port}`] };
}

test('takes the format from the ending, and keeps the link and mode of an earlier file', async () => {
  const { asm, url } = await start();
  const cwd = folderWith({ kept: 'earlier' });
  chmodSync(join(cwd, 'kept'), 0o660);
  symlinkSync('kept', join(cwd, 'devices.json'));
  const results = await Promise.all([
    run([...EXPORT, '--output', 'devices.json'], { cwd, env: envFor(asm) }),
    run([...EXPORT, '--output', 'devices.XLSX', '--gateway', url], {
      cwd,
      env: { GATEWAY_TOKEN: READ_TOKEN },
    }),
  ]);
  expect(results).toEqual(Array(2).fill({ code: 0, stdout: '', stderr: '' }));
  const { kept, ...others } = filesIn(cwd);
  expect(Object.keys(others).sort()).toEqual(['devices.XLSX', 'devices.json']);
  const names = JSON.parse(kept).map(({ name }) => name);
  expect(names).toHaveLength(120);
  expect((await readSheet(join(cwd, 'devices.XLSX'))).flat()).toEqual(['name', ...names]);
  expect(lstatSync(join(cwd, 'devices.json')).isSymbolicLink()).toBe(true);
  expect(statSync(join(cwd, 'kept')).mode & 0o777).toBe(0o660);
});

test.each([
  ['a broken stream', ({ response }) => response.socket.end(), [1, null]],
  ['a signal', ({ child }) => child.kill('SIGINT'), [null, 'SIGINT']],
])('leaves only the earlier file after %s', async (_, interrupt, ending) => {
  const { asked, flags } = await stalledGateway();
  const cwd = folderWith({ 'devices.csv': 'earlier' });
  const { child, ended } = launch([...EXPORT, '--output', 'devices.csv', ...flags], { cwd });
  const response = await asked;
  await expect
    .poll(() => Object.values(filesIn(cwd)), { timeout: 10_000 })
    .toContain('name\nfirst\n');
  interrupt({ child, response });
  expect([(await ended).code, child.signalCode]).toEqual(ending);
  expect(filesIn(cwd)).toEqual({ 'devices.csv': 'earlier' });
});

test.each([
  [['--output', 'devices.xls'], /"devices.xls". Give --format.*\.xlsx/],
  [['--output', 'missing/devices.csv'], /Cannot write missing\/devices.csv: no such file/],
  [['--output', '.', '--format', 'csv'], /it is a directory/],
  [['--output', 'devices.csv', '--appliance', 'east'], /too old for --appliance/],
])('refuses %j, and writes nothing', async (args, message) => {
  const cwd = folderWith();
  const { flags } = await stalledGateway();
  expect(await run([...EXPORT, ...args, ...flags], { cwd })).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect(filesIn(cwd)).toEqual({});
});

test("writes one appliance's metrics through a gateway, which names its download alike", async () => {
  const { url, post } = await startSeveral();
  const query = '{ networks { nodes { id appliance { key } } } }';
  const cwd = folderWith();
  const { stderr } = await run(
    ['export', query, '--gateway', url, '--appliance', 'west', '--output', 'networks.prom'],
    { cwd, env: { GATEWAY_TOKEN: READ_TOKEN } },
  );
  expect(stderr).toBe('');
  const response = await post('/export', { query, format: 'prometheus', appliance: 'west' });
  expect(response.headers.get('content-disposition')).toContain('"networks.prom"');
  expect(filesIn(cwd)).toEqual({ 'networks.prom': await response.text() });
  expect(filesIn(cwd)['networks.prom']).toMatch(/^asm_networks_info\{.*"west"/m);
});

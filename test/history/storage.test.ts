// @module-tag heavy

import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { envFor, folderWith, listening } from '../support/command.js';
import { simulate } from '../support/gateway.js';
import { historyPath } from '../support/history.js';
import { clientOf } from '../support/http.js';
import { eventually } from '../support/mirror.js';

/** Runs before the gateway, and prints which drivers the process has loaded when it ends. */
const REPORT_DRIVERS = `process.on('exit', () => {
  const files = [...Object.keys(require.cache), ...process.report.getReport().sharedObjects];
  console.log('drivers:', ['libsql', 'pg'].filter((name) => files.some((file) => new RegExp('/@?' + name + '/').test(file))).join() || 'none');
});`;

test.each([
  ['none', () => ({})],
  ['libsql', () => ({ GATEWAY_HISTORY_URL: historyPath() })],
])('the drivers that are loaded are: %s', async (drivers, settings) => {
  const script = join(folderWith({ 'report.cjs': REPORT_DRIVERS }), 'report.cjs');
  const env = { ...envFor(await simulate()), ...settings(), NODE_OPTIONS: `-r ${script}` };
  const { url, child, ended } = await listening(['serve'], { env });
  await clientOf(url).query('{ devices { totalCount } history { since } }');
  child.kill('SIGTERM');
  expect((await ended).stdout.trim().split('\n').at(-1)).toBe(`drivers: ${drivers}`);
});

test('SIGUSR2 makes a backup that another gateway goes on from', async () => {
  const [asm, path] = [await simulate(), historyPath()];
  const serve = (file) =>
    listening(['serve'], {
      env: {
        ...envFor(asm),
        GATEWAY_HISTORY_URL: file,
        GATEWAY_MIRROR_INTERVAL_MS: '200',
        GATEWAY_MIRROR_PRELOAD: 'DEVICE',
      },
    });
  const changesOn = async ({ url }) =>
    (await clientOf(url).query('{ changes { nodes { cursor kind refId seenAt } } }')).data.changes
      .nodes;
  const first = await serve(path);
  await eventually(async () => {
    const { data } = await clientOf(first.url).query('{ history { lists { type } } }');
    expect(data.history.lists).toContainEqual({ type: 'DEVICE' });
  });
  asm.estate.devices[0].displayName = 'renamed';
  await eventually(async () => expect(await changesOn(first)).toHaveLength(1));
  first.child.kill('SIGUSR2');
  await eventually(() =>
    expect(first.output.stdout + first.output.stderr).toContain('history backed up'),
  );

  const restored = historyPath();
  renameSync(`${path}.backup`, restored);
  expect(await changesOn(await serve(restored))).toEqual(await changesOn(first));
});

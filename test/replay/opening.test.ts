import { appendFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { startSimulator } from '../../src/simulator/index.js';
import { folderWith, listening, run } from '../support/command.js';
import { simulate } from '../support/gateway.js';
import { clientOf } from '../support/http.js';
import { recordingOf, sha256 } from './recording.js';

const lists = { '/ManagedDevice': [{ refId: 'a' }] };
const FILE = 'ManagedDevice.ndjson';
const refuses = (from, message) => expect(startSimulator({ from })).rejects.toThrow(message);

test.each([
  [(from) => appendFileSync(join(from, FILE), '{}\n'), `${FILE} does not match its checksum`],
  [(from) => appendFileSync(join(from, 'replies.ndjson'), ' '), 'replies.ndjson does not match'],
  [(from) => rmSync(join(from, FILE)), `${FILE} is missing`],
  [(from) => writeFileSync(join(from, 'manifest.json'), '{"for'), 'manifest.json is not JSON'],
])('a file that was changed is named as damage (%#)', async (harm, message) => {
  const from = recordingOf({ lists });
  harm(from);
  await refuses(from, `is damaged: ${message}`);
});

test.each([
  [{ lists: { '/ManagedDevice': ['{}', '{"ref'] } }, `is damaged: line 2 of ${FILE}`],
  [{ lists: { '/ManagedDevice': ['[]'] } }, `is damaged: line 1 of ${FILE}`],
  [{ replies: [{ path: '/NTP' }] }, 'is damaged: line 1 of replies.ndjson'],
  [{ product: 'other' }, 'is damaged: manifest.json has no valid product'],
  [{ files: {} }, 'is damaged: manifest.json does not name replies.ndjson'],
  [{ format: 2, product: 'other' }, 'has format 2, which is newer than format 1'],
  [{ complete: false, files: {} }, 'was interrupted before it held anything'],
])('a recording that cannot be served says why (%#)', (content, message) =>
  refuses(recordingOf(content), message),
);

test('a folder without a manifest is no recording', async () => {
  await refuses(folderWith(), 'There is no recording in');
  await refuses(join(folderWith(), 'none'), 'There is no recording in');
});

test('no name or link leads out of the folder', async () => {
  const text = '{"refId":"a"}\n';
  const outside = join(folderWith({ rows: text }), 'rows');
  for (const name of [outside, relative(folderWith(), outside)])
    await refuses(
      recordingOf({ complete: false, lists, files: { [name]: sha256(text) } }),
      'lies outside it',
    );
  const from = recordingOf({ lists });
  rmSync(join(from, FILE));
  symlinkSync(outside, join(from, FILE));
  await refuses(from, `${FILE} lies outside it`);
});

test.each([
  [{}, []],
  [{ complete: false, files: {} }, ['It was interrupted.']],
  [{ limitedTo: { types: ['Device'] } }, ['It is limited to Device.']],
  [{ isSample: true }, ['It has only a sample of /ManagedDevice.']],
  [{ lacks: [{ path: '/User', reason: 'HTTP\u001b403' }] }, ['It lacks /User: HTTP 403']],
])('a partial recording names its gaps (%#)', async (content, gaps) => {
  const { recording } = await simulate({ from: recordingOf({ lists, ...content }) });
  expect(recording.gaps).toEqual(gaps);
});

test('options that would shape the estate are refused', async () => {
  const from = recordingOf({ lists });
  for (const option of [{ seed: 2 }, { product: 'asm' }, { size: {} }, { estate: {} }])
    await expect(startSimulator({ from, ...option })).rejects.toThrow(
      `from cannot go with ${Object.keys(option)}`,
    );
  expect((await simulate({ from })).drift).toThrow('does not drift');
});

test.each([
  ['simulate', '--devices', '5'],
  ['simulate', '--row-size', 'real'],
  ['demo', '--history'],
  ['demo', '--appliances', '2'],
])('%s refuses %s with --from', { tags: 'heavy' }, async (command, ...flags) => {
  const { code, stderr } = await run([command, '--from', 'any', ...flags]);
  expect(stderr).toContain(`'--from <folder>' cannot be used with option '${flags[0]}`);
  expect(code).not.toBe(0);
});

test('both commands serve a recording, and say that it is partial', { tags: 'heavy' }, async () => {
  const from = recordingOf({ lists, complete: false });
  const simulator = await listening(['simulate', '--from', from]);
  expect(simulator.output.stdout).toMatch(/^# Replaying a partial .*\n# +It was interrupted/);
  const demo = await listening(['demo', '--from', from]);
  expect(demo.output.stdout).toContain('It was interrupted.');
  expect(await clientOf(demo.url).data('{ devices { nodes { refId } } }')).toEqual({
    devices: { nodes: [{ refId: 'a' }] },
  });
});

import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readSettings } from '../../src/settings/read.js';
import { envFor, run } from '../support/command.js';
import { simulate } from '../support/gateway.js';
import { historyOn, historyPath, recorded } from '../support/history.js';

const ACCOUNT = { asmUsername: 'admin', asmPassword: 'a-password' };
const withHistory = (given = {}) => readSettings({ ...ACCOUNT, historyUrl: 'h.db', ...given });

test("history changes the mirror's defaults, and nothing that is set", () => {
  expect(readSettings(ACCOUNT)).toMatchObject({ mirrorIntervalMs: 0, mirrorPreload: [] });
  expect(withHistory({ mirrorIntervalMs: ' ' })).toMatchObject({
    mirrorIntervalMs: 60_000,
    mirrorPreload: ['ALL'],
  });
  expect(withHistory({ mirrorIntervalMs: '5', mirrorPreload: 'device' })).toMatchObject({
    mirrorIntervalMs: 5,
    mirrorPreload: ['DEVICE'],
  });
});

test.each(['C:\\data\\h.db', '/var/h.db', 'postgres://db/h', 'postgresql://db/h'])(
  '%s is a store',
  (historyUrl) => {
    expect(withHistory({ historyUrl }).historyUrl).toBe(historyUrl);
  },
);

test.each([
  [{ mirrorIntervalMs: '0' }, /^GATEWAY_HISTORY_URL needs the mirror.*out\.$/],
  [
    { asmUsername: '', asmPassword: '' },
    /^The history holds what the service account reads.*out\.$/,
  ],
  ...['mysql://me:secret@db/h', 'sqlite:h.db', 'file:///h.db', ':memory:'].map((historyUrl) => [
    { historyUrl },
    /^GATEWAY_HISTORY_URL must be a file's path, .* URL\.$/,
  ]),
])('%j is refused', (given, message) => {
  expect(() => withHistory(given)).toThrow(message);
});

test('commands that do not serve leave the store alone', { tags: 'heavy' }, async () => {
  const path = historyPath();
  const env = { ...envFor(await simulate()), GATEWAY_HISTORY_URL: path };
  for (const args of [
    ['serve', '--check'],
    ['export', '{ users { nodes { refId } } }'],
  ])
    expect(await run(args, { env })).toMatchObject({ code: 0 });
  expect(existsSync(path)).toBe(false);
});

test("another appliance's history stops `serve`, with the reason", { tags: 'heavy' }, async () => {
  const first = await historyOn(await simulate(), { mirrorPreload: ['USER'] });
  await recorded(first, ['USER']);
  await first.gateway.close();
  const env = { ...envFor(await simulate()), GATEWAY_HISTORY_URL: first.path };
  const { code, stderr } = await run(['serve', '--port', '0'], { env });
  expect(code).toBe(1);
  expect(stderr).toMatch(/^GATEWAY_HISTORY_URL cannot be used\. .*appliance/);
});

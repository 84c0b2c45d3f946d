// @module-tag heavy

import { expect, onTestFinished, test } from 'vitest';
import { startSimulator } from '../../src/simulator/index.js';
import { envFor, folderWith, listening, run } from '../support/command.js';
import { clientOf } from '../support/http.js';

const COUNTS = '{ devices { counts(by: [APPLIANCE]) { appliance { key product } count } } }';
const byKey = ({ devices }) =>
  Object.fromEntries(
    devices.counts.map(({ appliance, count }) => [appliance.key, [appliance.product, count]]),
  );
const hasTab = async (url) =>
  (await (await fetch(`${url}/graphql`, { headers: { accept: 'text/html' } })).text()).includes(
    'query AcrossAppliances',
  );

test('demo --appliances 3 shows two ASMs and a PowerFlex Manager, and a tab for them', async () => {
  const { url } = await listening(['demo', '--appliances', '3']);
  expect(byKey(await clientOf(url).data(COUNTS))).toEqual({
    east: ['ASM', 120],
    west: ['ASM', 80],
    north: ['POWERFLEX_MANAGER', 60],
  });
  expect(await hasTab(url)).toBe(true);
});

test('each appliance has its own month, and the changes of all are in the order of time', async () => {
  const { url } = await listening(['demo', '--appliances', '3', '--history', '--devices', '30']);
  const { data } = clientOf(url);
  const { changes } = await data('{ changes(first: 1000) { nodes { seenAt appliance { key } } } }');
  const times = changes.nodes.map(({ seenAt }) => seenAt);
  expect(times).toEqual(times.toSorted());
  expect(new Set(changes.nodes.map(({ appliance }) => appliance.key)).size).toBe(3);
  const query = '{ devices { totalCount } }';
  const then = await fetch(`${url}/graphql?${new URLSearchParams({ query, at: '742h' })}`);
  expect((await then.json()).data).toEqual({ devices: { totalCount: 90 } });
}, 90_000);

test.each([
  [[], ['default']],
  [
    ['--appliances', '2'],
    ['east', 'west'],
  ],
])("demo %j takes a user's tokens, and never their appliances", async (flags, keys) => {
  const [own, listed] = await Promise.all([startSimulator(), startSimulator()]);
  onTestFinished(own.close);
  onTestFinished(listed.close);
  const token = 'a-token-for-this-test-alone-0123456789';
  const cwd = folderWith({
    'gateway.yaml': `version: 1
tokens: [{ name: wall, role: read, secret: { env: WALL } }]
appliances: [{ key: east, url: "${listed.url}", username: admin, password: { env: NOT_SET } }]`,
  });
  const env = { ...envFor(own), GATEWAY_CONFIG: 'gateway.yaml', WALL: token };
  const { url, child, output } = await listening(['demo', ...flags, '--log-level', 'info'], {
    cwd,
    env,
  });
  child.kill('SIGHUP');
  await expect.poll(() => output.stdout).toContain('"msg":"reloaded"');
  const response = await fetch(`${url}/graphql?${new URLSearchParams({ query: COUNTS })}`, {
    headers: { authorization: `Bearer ${token}` },
  });
  expect(Object.keys(byKey((await response.json()).data)).sort()).toEqual(keys);
  expect([own.callCount, listed.callCount]).toEqual([0, 0]);
  expect(output.stdout).not.toContain('need a restart');
});

test.each(['0', '21', '2.5'])('--appliances %s is refused', async (count) => {
  const { code, stderr } = await run(['demo', '--appliances', count, '--port', '0']);
  expect(code).not.toBe(0);
  expect(stderr).toContain('It must be a whole number from 1 to 20.');
});

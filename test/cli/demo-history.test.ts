import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startSimulator } from '../../src/simulator/index.js';
import { folderWith, listening } from '../support/command.js';
import { clientOf } from '../support/http.js';

const DAY_MS = 86_400_000;
const PRODUCTS = ['asm', 'powerflex'] as const;

test.each(PRODUCTS)(
  'demo --history has a month of %s, in a file of its own',
  { tags: 'heavy' },
  async (product) => {
    const folder = folderWith();
    const env = { TMPDIR: folder, GATEWAY_HISTORY_URL: join(folder, 'real.db') };
    const demo = await listening(['demo', '--history', '--product', product, '--devices', '30'], {
      env,
    });
    const { data } = clientOf(demo.url);
    const { history, changes } = await data(`{
    history { since }
    changes(first: 1000) { nodes { kind seenAt fields } }
  }`);
    expect(Date.now() - Date.parse(history.since)).toBeGreaterThan(30 * DAY_MS);
    expect(new Set(changes.nodes.map(({ seenAt }) => seenAt)).size).toBeGreaterThanOrEqual(30);
    expect(new Set(changes.nodes.map(({ kind }) => kind)).size).toBe(3);
    expect(changes.nodes.flatMap(({ fields }) => fields)).toEqual(
      expect.arrayContaining(['health', 'powerState', 'compliance', 'name']),
    );
    const tab = await data(readFileSync('schema/operations/history/changes.graphql', 'utf8'));
    expect(tab.changes.nodes).toHaveLength(20);

    const query = '{ devices(filter: { compliance: { eq: NONCOMPLIANT } }) { totalCount } }';
    const then = await (
      await fetch(`${demo.url}/graphql?${new URLSearchParams({ query, at: '30d' })}`)
    ).json();
    expect(then.data.devices.totalCount).toBeGreaterThan((await data(query)).devices.totalCount);

    expect(readdirSync(folder)).toEqual([expect.stringMatching(/^asm-gateway-demo-/)]);
    demo.child.kill('SIGINT');
    await demo.ended;
    expect(readdirSync(folder)).toEqual([]);
  },
);

test('the plain demo keeps no history, whatever the environment says', {
  tags: 'heavy',
}, async () => {
  const folder = folderWith();
  const demo = await listening(['demo'], { env: { GATEWAY_HISTORY_URL: join(folder, 'real.db') } });
  const { errors } = await clientOf(demo.url).query('{ history { since } }');
  expect(errors[0].message).toContain('which is off');
  expect(readdirSync(folder)).toEqual([]);
});

test.each(PRODUCTS)(
  'the drift of %s follows the seed, and keeps servers and devices in step',
  async (product) => {
    const drifted = async (seed: number, devices = 40) => {
      const simulator = await startSimulator({ product, seed, size: { devices } });
      onTestFinished(simulator.close);
      simulator.drift(500, 0);
      return simulator.estate;
    };
    const { devices, servers } = await drifted(1);
    expect((await drifted(1)).devices).toEqual(devices);
    expect((await drifted(2)).devices).not.toEqual(devices);
    for (const { refId, health, displayName } of servers)
      expect(devices.find((each) => each.refId === refId)).toMatchObject({ health, displayName });
    await drifted(1, 0);
  },
);

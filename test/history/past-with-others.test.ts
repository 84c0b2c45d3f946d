import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { startPlanted } from '../roles/planted.js';
import { historyPath, recorded, startWithHistory } from '../support/history.js';
import { gauges } from '../support/mirror.js';

const DEVICES = { mirrorIntervalMs: 20, mirrorPreload: ['DEVICE'] };
const size = { devices: 8, deployments: 1 };

/** A time at which the history has all that the simulator holds now. */
async function settled(gateway, types = ['DEVICE']) {
  await recorded(gateway, types, Date.now() + 1);
  await delay(2);
  const time = new Date().toISOString();
  await delay(2);
  return time;
}

const askAt = async ({ post }, query, at) =>
  (await post('/graphql', { query, extensions: { at } })).json();

test('a role is refused at a past time what it is refused now, even once the answer is kept', async () => {
  const { all, hiding } = await startPlanted('asm', {
    historyUrl: historyPath(),
    mirrorIntervalMs: 200,
    mirrorPreload: ['DEVICE', 'CREDENTIAL'],
  });
  const at = await settled(all, ['DEVICE', 'CREDENTIAL']);
  const query = '{ devices(first: 2) { nodes { refId credential { label } } } }';
  expect((await askAt(all, query, at)).data.devices.nodes[0].credential.label).toBeTruthy();
  const past = await askAt(hiding('Credential'), query, at);
  const present = await hiding('Credential').query(query);
  expect(past.errors.map(({ extensions }) => extensions.code)).toEqual(['FORBIDDEN', 'FORBIDDEN']);
  expect(past.data).toEqual(present.data);
});

test('a volatile value is exact where it was stored, and fails where it was not', {
  tags: 'heavy',
}, async () => {
  const gateway = await startWithHistory({ size }, DEVICES);
  const [device] = gateway.asm.estate.devices;
  const times = [];
  for (const year of [2030, 2031, 2032]) {
    device.inventoryDate = `${year}-01-01T00:00:00.000+0000`;
    device.displayName = 'renamed once';
    times.push(await settled(gateway));
  }
  const query = '{ devices(first: 1) { nodes { name inventoriedAt } } }';
  const [first, between, last] = await Promise.all(times.map((at) => askAt(gateway, query, at)));
  expect([first, between, last].map(({ data }) => data.devices.nodes[0])).toEqual([
    { name: 'renamed once', inventoriedAt: '2030-01-01T00:00:00.000Z' },
    { name: 'renamed once', inventoriedAt: null },
    { name: 'renamed once', inventoriedAt: '2032-01-01T00:00:00.000Z' },
  ]);
  expect(between.errors).toMatchObject([{ path: ['devices', 'nodes', 0, 'inventoriedAt'] }]);
  for (const use of [
    'filter: { inventoriedAt: { isNull: true } }',
    'orderBy: { field: INVENTORIED_AT }',
  ]) {
    const { data, errors } = await askAt(
      gateway,
      `{ devices(${use}) { nodes { name } } }`,
      times[1],
    );
    expect([data.devices, errors[0].extensions.code]).toEqual([null, 'BAD_USER_INPUT']);
  }
});

test('preloaded compliance reports answer for the past, with no call', async () => {
  const gateway = await startWithHistory(
    { size },
    { mirrorIntervalMs: 200, mirrorPreload: ['ALL', 'COMPLIANCE_REPORT'] },
  );
  const query = '{ devices { nodes { firmware { name version targetVersion compliance } } } }';
  const live = await gateway.data(query);
  await expect
    .poll(async () => (await askAt(gateway, query, '0s')).errors, { timeout: 20_000 })
    .toBeUndefined();
  const past = await askAt(gateway, query, '0s');
  expect([past.data, past.extensions.asm.calls]).toEqual([live, 0]);
});

test('many past times at once are answered or refused, within the memory for them', {
  tags: 'heavy',
}, async () => {
  const gateway = await startWithHistory({ size }, { ...DEVICES, maxHeldBytes: 200_000 });
  const times = [];
  for (let round = 0; round < 8; round += 1) {
    for (const device of gateway.asm.estate.devices) device.displayName = `round ${round}`;
    times.push(await settled(gateway));
  }
  const nameAt = async (at) => {
    const { data, errors } = await askAt(gateway, '{ devices(first: 1) { nodes { name } } }', at);
    return errors?.[0].extensions.code ?? data.devices.nodes[0].name;
  };
  for (const [round, name] of (await Promise.all(times.map(nameAt))).entries())
    expect([`round ${round}`, 'LIMIT_EXCEEDED']).toContain(name);
  for (const [round, at] of times.entries()) expect(await nameAt(at)).toBe(`round ${round}`);
  const { all: bytes } = await gauges(gateway, 'past_bytes');
  expect(bytes).toBeGreaterThan(0);
  expect(bytes).toBeLessThanOrEqual(100_000);
});

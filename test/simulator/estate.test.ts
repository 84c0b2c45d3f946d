import { expect, test } from 'vitest';
import { componentsOf, deviceIdsOf, freeServers } from '../../src/simulator/estate/members.js';
import { SECRET_MARKER, startSimulator } from '../../src/simulator/index.js';
import { rowOf, rowsOf } from '../../src/simulator/rows.js';
import { column, find, start } from './client.js';

test('follows from the seed', async () => {
  const [a, b, c] = await Promise.all([7, 7, 8].map((seed) => start({ seed })));
  expect(a?.estate).toEqual(b?.estate);
  expect(a?.estate.devices).not.toEqual(c?.estate.devices);
});

test.each([
  { devices: 0, chassis: 0, deployments: 0, templates: 0, networks: 0 },
  { devices: 1, chassis: 1, deployments: 3, templates: 0, networks: 1 },
  { devices: 51, chassis: 0, deployments: 51, templates: 51, networks: 233 },
  { devices: 233, chassis: 200, deployments: 1, templates: 1, networks: 0 },
])('has exactly the size %o', async (size) => {
  const { estate } = await start({ size });
  for (const name of Object.keys(size) as (keyof typeof size)[]) {
    expect(new Set(estate[name].map((row) => row.refId ?? row.id)).size).toBe(size[name]);
  }
});

test('refuses an impossible size', async () => {
  await expect(startSimulator({ size: { devices: 1, chassis: 2 } })).rejects.toThrow(RangeError);
});

test('has the irregular joins of real payloads', async () => {
  const { estate } = await start();
  const seated = estate.chassis.flatMap(({ servers }) => column(servers, 'serviceTag'));
  expect(estate.devices.some((d) => seated.includes(d.serviceTag) && !d.chassisId)).toBe(true);

  const memberIds = estate.deployments.map((row) => column(row.deploymentDevice, 'refId'));
  expect(memberIds.flat()).toContain(null);
  expect(memberIds.some((ids) => ids.some((id, at) => id && ids.indexOf(id) < at))).toBe(true);
  const lacksRow = estate.deployments.filter((row, at) =>
    componentsOf(row).some(({ asmGUID }) => asmGUID && !memberIds[at]?.includes(asmGUID)),
  );
  expect(column(lacksRow, 'status')).toContain('complete');

  const sources = estate.deployments.map(({ serviceTemplate }) => rowOf(serviceTemplate).id);
  expect(sources.filter((id) => !column(estate.templates, 'id').includes(id))).toHaveLength(1);
  expect(freeServers(estate).length).toBeGreaterThan(24);
});

test('marks every secret', async () => {
  const { estate } = await start();
  const secrets: unknown[] = [];
  JSON.stringify(estate, (key, value) => {
    const { id, type } = rowOf(value);
    if (type === 'PASSWORD' || id === 'product_key') secrets.push(value.value);
    const isSecret = /^(password|snmpCommunityString|facts|config)$/.test(key);
    if (isSecret || (typeof value === 'string' && /\/\/.+@/.test(value))) secrets.push(value);
    return value;
  });
  expect(secrets.length).toBeGreaterThan(250);
  expect(secrets.filter((value) => !String(value).includes(SECRET_MARKER))).toEqual([]);
});

test('gives each deployment of a large estate ten devices of its own', {
  tags: 'heavy',
}, async () => {
  const { estate } = await start({ size: { devices: 5000, chassis: 300, deployments: 200 } });
  const used = estate.deployments.map((row) => [...new Set(deviceIdsOf(row))]);
  expect(new Set(used.map((ids) => ids.length))).toEqual(new Set([10]));
  const first500 = new Set<unknown>(used.slice(0, 50).flat());
  const devices = estate.devices.filter(({ refId }) => first500.has(refId));
  expect(devices).toHaveLength(500);
  expect(new Set(column(devices, 'chassisId')).size).toBeGreaterThan(100);
  expect(new Set(column(estate.devices, 'serviceTag')).size).toBe(5000);
});

test('pads rows to their real size', async () => {
  const { estate } = await start({ rowSize: 'real' });
  const kilobytes = (row: unknown) => JSON.stringify(row).length / 1000;
  const aSwitch = find(estate.devices, ({ deviceType }) => deviceType === 'dellswitch');
  for (const [rows, least, most] of [
    [[aSwitch], 21, 25],
    [estate.servers, 130, 200],
    [estate.templates, 225, 275],
  ] as const) {
    expect(Math.min(...rowsOf(rows).map(kilobytes))).toBeGreaterThan(least);
    expect(Math.max(...rowsOf(rows).map(kilobytes))).toBeLessThan(most);
  }
});

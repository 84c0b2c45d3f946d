import { describe, expect, test } from 'vitest';
import type { Behaviour } from '../../src/simulator/index.js';
import { column, find, start } from './client.js';

const chassis = [
  { refId: '1', serviceTag: 'b', health: 'RED' },
  { refId: '2', serviceTag: '\u{1F600}', health: 'GREEN' },
  { refId: '3', serviceTag: 'B', health: 'GREEN' },
  { refId: '4', health: 'RED' },
  { refId: '5', serviceTag: '\uFF5E', health: 'GREEN' },
];

const cases: [string, Partial<Behaviour>, string][] = [
  ['filter=eq,serviceTag,B,b', {}, '13'],
  ['filter=eq,serviceTag,,B', {}, '34'],
  ['filter=co,health,EE&filter=eq,serviceTag,B,b', {}, '3'],
  ['sort=serviceTag', {}, '43152'],
  ['sort=-health,serviceTag&offset=1&limit=2', {}, '13'],
  ['filter=eq,serviceTag,b', { ignoreFilter: true }, '12345'],
  ['filter=eq,serviceTag,B,b', { firstValueOnly: true }, '3'],
  ['filter=eq,health,RED&filter=eq,serviceTag,b', { firstFilterOnly: true }, '14'],
  ['filter=eq,serviceTag,b', { caseInsensitiveFilter: true }, '13'],
  ['filter=eq,refId,2,4&sort=-refId', { extraColumns: { Chassis: ['refId'] } }, '42'],
  ['sort=serviceTag', { ignoreSort: true }, '12345'],
  ['offset=3&limit=2', { ignoreOffset: true }, '12'],
  ['offset=2&limit=1', { ignoreLimit: true }, '345'],
  ['limit=4', { maxLimit: 2 }, '12'],
];

describe.each([false, true])('with staticEstate %s', (staticEstate) => {
  test.each(cases)('%s under %o', async (query, behaviour, expected) => {
    const { api } = await start({ estate: { chassis }, behaviour: { ...behaviour, staticEstate } });
    expect(column(await api.rows(`/Chassis?${query}`), 'refId').join('')).toBe(expected);
  });
});

test('cuts a list at 50 rows, and can send the total', async () => {
  const { api } = await start({ behaviour: { totalCountHeader: true } });
  const response = await api.call('GET', '/ManagedDevice');
  expect(await response.json()).toHaveLength(50);
  expect(response.headers.get('x-dell-collection-total-count')).toBe('120');
});

test('refuses columns that are not attested', async () => {
  const { simulator, estate, api } = await start();
  for (const target of [
    '/ManagedDevice?filter=eq,serviceTag,x',
    '/ManagedDevice?sort=refId',
    '/Server?filter=eq,health,RED',
    '/Deployment?filter=eq,name,x',
    '/Chassis?filter=ne,health,RED',
    '/Chassis?limit=-1',
  ]) {
    expect(await api.status('GET', target), target).toBe(400);
  }
  const red = estate.servers.filter(({ health }) => health === 'RED');
  expect(await api.json('GET', '/Server/count?filter=eq,health,RED')).toBe(red.length);
  simulator.behaviour.refusedColumns = ['health'];
  expect(await api.status('GET', '/Chassis?sort=health')).toBe(400);
});

test('can reorder ties at each call', async () => {
  const { api } = await start({ estate: { chassis }, behaviour: { unstableTies: true } });
  const [first, second] = [
    await api.rows('/Chassis?sort=health'),
    await api.rows('/Chassis?sort=health'),
  ];
  expect(column(first, 'health')).toEqual(column(second, 'health'));
  expect(column(first, 'refId')).not.toEqual(column(second, 'refId'));
});

test('abridges lists unless asked for more', async () => {
  const { simulator, api } = await start();
  const has = async (target: string, property: string) =>
    JSON.stringify(await api.rows(target)).includes(`"${property}":`);
  for (const path of ['/ServiceTemplate', '/Deployment']) {
    expect(await has(path, 'resources')).toBe(false);
    expect(await has(`${path}?full=true`, 'resources')).toBe(true);
  }
  expect(await has('/FirmwareRepository', 'softwareBundles')).toBe(false);
  expect(await has('/FirmwareRepository?bundles=true', 'softwareBundles')).toBe(true);
  expect(await has('/FirmwareRepository?related=true', 'deployments')).toBe(true);
  simulator.behaviour.ignoreFull = true;
  expect(await has('/ServiceTemplate?full=true', 'resources')).toBe(false);
});

test('shows a direct change to the estate at once', async () => {
  const { estate, api } = await start();
  expect(await api.rows('/Network')).toHaveLength(10);
  estate.networks = [];
  expect(await api.status('GET', '/Network')).toBe(404);
});

test('answers the same from its caches, and drops them at a write', { tags: 'heavy' }, async () => {
  const { simulator, estate, api } = await start({ rowSize: 'real', size: { devices: 60 } });
  const plain = await api.rows('/Server?limit=60');
  const plainXml = await api.xml('/Server?limit=60');
  simulator.behaviour.staticEstate = true;
  expect(await api.rows('/Server?limit=60')).toEqual(plain);
  expect((await api.xml('/Server?limit=60')).length).toBe(plainXml.length);

  const target = `/Network/${find(estate.networks).id}`;
  await api.call('PUT', target, { body: { ...(await api.row(target)), name: 'Renamed' } });
  expect((await api.row(target)).name).toBe('Renamed');
});

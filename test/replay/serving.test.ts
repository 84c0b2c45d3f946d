import { describe, expect, test } from 'vitest';
import { EDITIONS } from '../../src/simulator/editions.js';
import { start as startRaw, XML_TYPE } from '../simulator/client.js';
import { PRODUCTS, start } from '../support/gateway.js';
import { listsOn } from '../support/selections.js';
import { recordingOf, reply } from './recording.js';

const replay = (content) => start({ from: recordingOf(content) }, { asmRetries: 0 });
const replayRaw = async (content) => (await startRaw({ from: recordingOf(content) })).api;
const failure = (displayMessage) => ({ messages: [{ displayMessage }] });

describe.each(PRODUCTS)('on %s', (product) => {
  test('each list that was not recorded is an error, and not an empty list', {
    tags: 'heavy',
  }, async () => {
    const { query } = await replay({ product });
    for (const { name } of listsOn(product)) {
      const { errors } = await query(`{ ${name} { totalCount } }`);
      expect(errors?.[0].message, name).toContain('The recording does not hold /');
    }
  });

  test('a list that failed fails again', { tags: 'heavy' }, async () => {
    const { query } = await replay({
      product,
      replies: [
        reply('/User', failure('Not for you.'), 403, { query: 'limit=7' }),
        reply('/Server', failure('Broken.'), 500),
      ],
    });
    expect((await query('{ users { totalCount } }')).errors).toMatchObject([
      { message: expect.stringContaining('Not for you.'), extensions: { code: 'FORBIDDEN' } },
    ]);
    expect((await query('{ servers { nodes { refId } } }')).errors[0].message).toContain(
      'HTTP 500: Broken.',
    );
  });
});

test('no read makes anything up, though every list is there', { tags: 'heavy' }, async () => {
  const row = { refId: 'a', id: 'a', deploymentDevice: [{ refId: 'a' }] };
  const names = ['ManagedDevice', 'Chassis', 'Deployment', 'ServiceTemplate', 'DiscoveryRequest'];
  const api = await replayRaw({
    lists: Object.fromEntries(names.map((name) => [`/${name}`, [row]])),
  });
  for (const { method, segments } of EDITIONS.asm.routes) {
    if (method !== 'GET') continue;
    const path = `/${segments.join('/').replace(/{\w+}/g, 'a')}`;
    const response = await api.call('GET', path);
    if (response.ok) expect([row, [row], 1], path).toContainEqual(await response.json());
    else if (!/\/(puppet|ip)\//.test(path)) expect(response.status, path).toBe(501);
  }
});

test('a write that needs what was not recorded is refused', async () => {
  const api = await replayRaw({
    lists: {
      '/ManagedDevice': [{ refId: 'a' }],
      '/DiscoveryRequest': [],
      '/FirmwareRepository': [],
    },
  });
  for (const [method, path, lacking] of [
    ['POST', '/Network', '/Network'],
    ['PUT', '/NTP', '/NTP'],
    ['DELETE', '/ManagedDevice/a', '/Deployment'],
    ['POST', '/DiscoveryRequest', 'the devices that a discovery would find'],
    ['POST', '/FirmwareRepository', 'the contents of a new catalogue'],
  ])
    expect(await (await api.call(method, path, { body: {} })).text()).toContain(
      `The recording does not hold ${lacking}.`,
    );
});

test('an id outside a sample is not said to be absent', async () => {
  const lists = { '/Network': [{ id: 'a' }], '/Deployment': [] };
  const [sample, whole] = [await replayRaw({ lists, isSample: true }), await replayRaw({ lists })];
  expect(await sample.status('GET', '/Network/b')).toBe(501);
  expect(await whole.status('GET', '/Network/b')).toBe(404);
  await sample.status('DELETE', '/Network/a');
  expect(await sample.status('GET', '/Network/a')).toBe(404);
});

test('unknown properties and exact digits survive, also through a write', async () => {
  const row = '{"refId":"a","big":12345678901234567890,"odd":{"list":[1.50,1e3,-0]},"nics":"9 A"}';
  const api = await replayRaw({ lists: { '/Chassis': [row] } });
  const text = async (path) => (await api.call('GET', path)).text();
  expect(await text('/Chassis')).toBe(`[${row}]`);
  const xml = await api.xml('/Chassis/a');
  expect(xml).toContain('<big>12345678901234567890</big><odd><list>1.50</list>');
  for (const [body, type] of [
    [row, 'application/json'],
    [xml, XML_TYPE],
  ]) {
    const headers = { 'content-type': type };
    expect((await api.call('PUT', '/Chassis/a', { body, headers })).status).toBe(200);
    expect(await text('/Chassis/a')).toBe(row);
  }
});

test('a recorded item, setting or log holds until a write changes it', async () => {
  const api = await replayRaw({
    lists: { '/Chassis': [{ refId: 'a b' }, { refId: 'c' }] },
    replies: [
      reply('/Chassis/a%20b', { refId: 'a b', onlyById: 1 }),
      reply('/Chassis/a%20b/sensorlog', [{ message: 'hot' }]),
      reply('/NTP', { odd: 1 }),
    ],
  });
  const read = () =>
    Promise.all(
      ['/Chassis/a%20b', '/Chassis/a%20b/sensorlog', '/NTP'].map((path) => api.json('GET', path)),
    );
  await api.write('PUT', '/Chassis/c', { name: 'other' });
  expect(await read()).toEqual([{ refId: 'a b', onlyById: 1 }, [{ message: 'hot' }], { odd: 1 }]);
  await api.write('PUT', '/Chassis/a%20b', { name: 'new' });
  await api.status('DELETE', '/Chassis/a%20b/sensorlog');
  await api.status('PUT', '/NTP', { odd: 2 });
  expect(await read()).toEqual([{ refId: 'a b', name: 'new' }, [], { odd: 2 }]);
});

test('on PowerFlex Manager, a write leaves other rows as they were recorded', async () => {
  const device = { refId: 'a', state: 'UPDATE_FAILED', serviceReferences: [] };
  const { asm, mutate, data } = await replay({
    product: 'powerflex',
    lists: {
      '/ManagedDevice': [device],
      '/Deployment': [{ id: 'd', status: 'error', operationType: 'RETRY', canRetry: true }],
      '/DeviceGroup': [],
    },
  });
  const before = structuredClone(asm.estate.deployments);
  expect((await mutate('createDeviceGroup', { name: 'Pool' })).errors).toEqual([]);
  expect([asm.estate.devices, asm.estate.deployments]).toEqual([[device], before]);
  expect(JSON.stringify(await data('{ deployments { nodes { canRetry } } }'))).toContain('true');
});

test('a job that was not recorded is not said to be absent', async () => {
  const { query } = await replay({ product: 'powerflex' });
  expect((await query('{ job(name: "Job-1") { status } }')).errors[0].message).toContain(
    'does not hold /JobHistory/Job-1/status',
  );
});

test('a list that broke off does so again', async () => {
  const api = await replayRaw({
    lists: { '/Server': [{ refId: 'a' }, { refId: 'b' }] },
    isSample: true,
    lacks: [{ path: '/Server', reason: 'HTTP 500' }],
    replies: [reply('/Server', failure('Broken.'), 500, { query: 'offset=2' })],
  });
  const paths = ['/Server?limit=2', '/Server/b', '/Server?limit=3', '/Server/count'];
  expect(await Promise.all(paths.map((path) => api.status('GET', path)))).toEqual([
    200, 200, 500, 500,
  ]);
});

test('the error for what was left out gives the reason', async () => {
  const api = await replayRaw({
    lists: { '/Chassis': [{ refId: 'a' }] },
    lacks: [{ path: '/Chassis/{id}/sensorlog', reason: 'Only 5 were read.' }],
  });
  expect(await (await api.call('GET', '/Chassis/a/sensorlog')).text()).toContain(
    'The recording does not hold /Chassis/a/sensorlog. Only 5 were read.',
  );
});

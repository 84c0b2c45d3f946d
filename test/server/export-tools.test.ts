import { expect, test } from 'vitest';
import { startSeveral } from '../support/appliances.js';
import { envFor, run } from '../support/command.js';
import { READ_TOKEN, start } from '../support/gateway.js';
import { recorded, startWithHistory } from '../support/history.js';
import { bearer, serve } from '../support/http.js';
import { eventually, RESTING } from '../support/mirror.js';
import { json, stubbed } from '../support/stub.js';

const WHOLE = ['ansible', 'http-sd', 'prometheus'];
const SCRAPER =
  'application/openmetrics-text;version=1.0.0,text/plain;version=0.0.4;q=0.5,*/*;q=0.1';
const nodes = (selection) => `{ devices { nodes { ${selection} } } }`;
const LINKED = '{ devices(first: 2) { nodes { refId credential { label } } } }';

/** Asks as Prometheus does. */
async function get({ url }, format, query, more = {}, token = READ_TOKEN) {
  const response = await fetch(`${url}/export?${new URLSearchParams({ format, query, ...more })}`, {
    headers: { ...bearer(token), accept: SCRAPER },
  });
  const text = await response.text();
  const { status, headers } = response;
  return { status, headers, text, error: response.ok ? '' : JSON.parse(text).errors[0].message };
}

const withDevices = (...devices) =>
  stubbed({
    '/ManagedDevice': ({ query }) =>
      json(
        devices
          .map((device, index) => ({ refId: `d${index}`, ...device }))
          .slice(Number(query.get('offset'))),
      ),
  });

const TWO = [
  {
    displayName: '{{ 6*7 }}',
    health: 'RED',
    numberOfCPUs: 2,
    inventoryDate: '2020-01-01T00:00:00.500Z',
  },
  { displayName: 'a "b"\\\nc', serviceTag: 'TAG' },
];

test('ansible gives hosts, groups and variables, with templates marked as text', async () => {
  const query = nodes('refId name serviceTag group_health: health appliance { key group_at: key }');
  const { text, headers } = await get(await withDevices(...TWO), 'ansible', query);
  expect(headers.get('content-type')).toBe('application/json');
  expect(JSON.parse(text)).toEqual({
    all: { hosts: ['d0', 'd1'] },
    health_red: { hosts: ['d0'] },
    at_default: { hosts: ['d0', 'd1'] },
    _meta: {
      hostvars: {
        d0: { name: { __ansible_unsafe: '{{ 6*7 }}' }, serviceTag: null, appliance_key: 'default' },
        d1: { name: TWO[1].displayName, serviceTag: 'TAG', appliance_key: 'default' },
      },
    },
  });
});

test('http-sd gives a target for each row, without the labels that are null', async () => {
  const { text } = await get(
    await withDevices(...TWO),
    'http-sd',
    nodes('refId serviceTag cpuCount'),
  );
  expect(JSON.parse(text)).toEqual([
    { targets: ['d0'], labels: { __meta_asm_cpu_count: '2' } },
    { targets: ['d1'], labels: { __meta_asm_service_tag: 'TAG' } },
  ]);
});

test('prometheus gives gauges for numbers, dates and groups, and escapes labels', async () => {
  const rig = await withDevices(...TWO);
  const samples = async (query) =>
    (await get(rig, 'prometheus', query)).text.split('\n').filter((line) => /^asm/.test(line));
  expect(await samples(nodes('name inventoriedAt'))).toEqual([
    'asm_devices_info{name="{{ 6*7 }}"} 1',
    'asm_devices_info{name="a \\"b\\"\\\\\\nc"} 1',
    'asm_devices_inventoried_at{name="{{ 6*7 }}"} 1577836800.5',
  ]);
  expect(await samples(nodes('refId cpuCount'))).toEqual(['asm_devices_cpu_count{ref_id="d0"} 2']);
  expect(await samples('{ allOf: devices { counts(by: []) { count sum { cpuCount } } } }')).toEqual(
    ['asm_all_of_count 2', 'asm_all_of_sum_cpu_count 2'],
  );
});

test('no rows are an empty file of the format', async () => {
  const rig = await withDevices();
  const [inventory, targets, metrics] = await Promise.all(
    WHOLE.map(async (format) => (await get(rig, format, nodes('refId'))).text),
  );
  expect(JSON.parse(inventory)).toEqual({ all: { hosts: [] }, _meta: { hostvars: {} } });
  expect(JSON.parse(targets)).toEqual([]);
  expect(metrics).toMatch(/^# HELP .*\n# TYPE asm_devices_info gauge\n$/);
});

test.each([
  ['ansible', 'name', ['a', 'a'], /host name "a"\. Add .*`refId`/],
  ['http-sd', 'name', ['a', 'a'], /same labels.*Add .*`refId`/],
  ['prometheus', 'name cpuCount', ['a', 'a'], /same labels: \{name="a"\}\. Add .*`refId`/],
  ['prometheus', 'name', ['a\ud800', 'a\ud801'], /same labels/],
  ['ansible', 'name', ['{{ 6*7 }}'], /not safe as a host's name/],
  ['ansible', 'name', ['-v'], /not safe/],
  ['ansible', 'name', ['a\nb'], /not safe/],
  ['ansible', 'name', ['__ansible_unsafe'], /not safe/],
  ['ansible', 'name', ['all'], /both a host and a group/],
  ['ansible', 'refId group_in: name', ['Rack A', 'rack-a'], /both be the group in_rack_a/],
  ['ansible', 'refId group_1: name', [], /a letter must follow/],
  ['ansible', 'refId chassis_name: name chassis { name }', [], /both be named chassis_name/],
  ['http-sd', 'ipAddress', ['a'], /no `ipAddress`.*Add a filter/],
  ['http-sd', 'deployments { name }', [], /cannot be a list/],
  ['prometheus', 'refId ref_id: name', [], /both be named ref_id/],
  ['prometheus', 'refId info: inventoriedAt', [], /another alias/],
  ['prometheus', 'refId deployments { createdAt }', [], /is a list/],
])('%s refuses { %s } of %j', async (format, selection, names, message) => {
  const rig = await withDevices(...names.map((displayName) => ({ displayName })));
  const { status, error } = await get(rig, format, nodes(selection));
  expect([status, error]).toEqual([400, expect.stringMatching(message)]);
});

test('a list gives several groups, a list of marked texts, or one label', async () => {
  const rig = await start();
  for (const device of rig.asm.estate.devices) device.displayName = `{{ ${device.refId} }}`;
  const query = '{ deployments { nodes { refId group_on: devices { refId } devices { name } } } }';
  const { refId, devices } = (await rig.data(query)).deployments.nodes.find(
    (node) => node.devices.length > 1,
  );
  const names = devices.map(({ name }) => name);
  const inventory = JSON.parse((await get(rig, 'ansible', query)).text);
  expect(inventory._meta.hostvars[refId]).toEqual({
    devices_name: names.map((name) => ({ __ansible_unsafe: name })),
  });
  expect(Object.values(inventory).filter(({ hosts }) => hosts?.includes(refId))).toHaveLength(
    names.length + 1,
  );
  expect((await get(rig, 'prometheus', query)).text).toContain(`devices_name=",${names.join()},"`);
});

test('a failure after the first batch is an HTTP error, and appliances are told apart', async () => {
  const rig = await startSeveral(undefined, { own: { west: { retries: 0 } } });
  expect((await get(rig, 'prometheus', nodes('refId'))).error).toContain('appliance { key }');
  for (const format of WHOLE) {
    expect((await get(rig, format, nodes('id appliance { key }'))).text).toMatch(/east.*west/s);
    expect((await get(rig, format, nodes('refId'), { appliance: 'west' })).status).toBe(200);
  }
  rig.asms.west.injectFault({ kind: 'status', status: 503, path: /^\/credential/i });
  const query = '{ devices(first: 20) { nodes { id credential { label } } } }';
  await expect(get(rig, 'csv', query)).rejects.toThrow();
  for (const format of WHOLE) expect((await get(rig, format, query)).status).toBeGreaterThan(500);
});

test('what is held is bounded, and given back', async () => {
  const rig = await start({}, { maxUnreadBytes: 1000 });
  for (const format of WHOLE)
    expect((await get(rig, format, LINKED)).error).toContain('GATEWAY_MAX_UNREAD_BYTES is 1000');
  expect((await get(rig, 'ansible', LINKED, { limit: 1 })).status).toBe(200);
  await eventually(async () => {
    const metrics = await fetch(`${rig.url}/metrics`, { headers: bearer(READ_TOKEN) });
    expect(await metrics.text()).toMatch(/^\w+unread_bytes 0$/m);
  });
});

test('they heed roles, and answer from the mirror and for the past', async () => {
  const secret = 'a-secret-for-the-wallboard';
  const config = {
    version: 1,
    roles: { wallboard: { hide: ['CREDENTIAL'] } },
    tokens: [{ name: 'wall', role: 'wallboard', secret }],
  };
  const rig = await startWithHistory({}, { ...RESTING, mirrorPreload: ['DEVICE'], config });
  await recorded(rig);
  const at = new Date().toISOString();
  for (const format of WHOLE) {
    expect((await get(rig, format, LINKED, {}, secret)).status).toBe(403);
    const present = await get(rig, format, nodes('refId name'), {}, secret);
    expect(present.headers.get('x-asm-as-of')).toMatch(/Z$/);
    const past = await get(rig, format, nodes('refId name'), { at });
    expect([past.headers.get('x-asm-at'), past.text]).toEqual([at, present.text]);
  }
});

test('the command prints nothing when an export fails', { tags: 'heavy' }, async () => {
  const { asm } = await start();
  asm.estate.devices.at(-1).displayName = '{{ 6*7 }}';
  const cutting = await serve((_, response) => response.write('{"all":', () => response.destroy()));
  const args = ['export', '--format', 'ansible', '{ devices(first: 2) { nodes { name } } }'];
  const results = await Promise.all([
    run(args, { env: envFor(asm) }),
    run([...args, '--gateway', cutting]),
  ]);
  for (const result of results)
    expect(result).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining('The export failed'),
    });
});

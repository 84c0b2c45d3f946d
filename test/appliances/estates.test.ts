// @module-tag heavy

import { expect, test } from 'vitest';
import { gatewayToSeveral, simulateSeveral, startSeveral } from '../support/appliances.js';
import { logins, reads, start } from '../support/gateway.js';
import { serve } from '../support/http.js';
import { eventually, RESTING } from '../support/mirror.js';

const NETWORKS = '{ networks { totalCount } }';
const DEVICES = '{ devices { counts(by: [HEALTH]) { count } } }';
const CREATE = 'mutation { createNetwork(input: { name: "new", type: PXE }) { errors { code } } }';

const on = (gateway, key, query = NETWORKS) =>
  gateway.post(`/graphql?appliance=${key}`, { query }).then((response) => response.json());
const metricsOf = async ({ url }) => (await fetch(`${url}/metrics`)).text();
const mirrored = async (gateway) =>
  Object.fromEntries(
    [...(await metricsOf(gateway)).matchAll(/mirror_bytes{appliance="(\w+)".*} (\d+)/g)].map(
      ([, key, bytes]) => [key, Number(bytes)],
    ),
  );

test('each appliance has its own product and login', async () => {
  const gateway = await startSeveral({ east: {}, west: { product: 'powerflex' } });
  const { east, west } = gateway.asms;
  expect((await on(gateway, 'east')).data.networks.totalCount).toBe(east.estate.networks.length);
  expect(reads(west)).toEqual([]);
  expect((await on(gateway, 'west')).data.networks.totalCount).toBe(west.estate.networks.length);
  expect([logins(east).length, logins(west).length]).toEqual([1, 1]);
});

test('one that is silent and one that is down hold up neither the start nor the others', async () => {
  const asms = await simulateSeveral({ silent: {}, down: {}, east: {} });
  const unanswered = [];
  const url = await serve((_request, response) => unanswered.push(response));
  const gateway = await gatewayToSeveral(
    { ...asms, silent: { ...asms.silent, url } },
    { ...RESTING, mirrorPreload: ['DEVICE'], maxHeldBytes: 4 << 20, asmMaxConcurrency: 1 },
  );
  await asms.down.close();
  const stuck = [1, 2, 3].map(() => on(gateway, 'silent'));
  await eventually(() => expect(unanswered).not.toEqual([]));
  expect((await on(gateway, 'east')).errors).toBeUndefined();
  await eventually(async () => expect(await mirrored(gateway)).toHaveProperty('east'));
  const closing = gateway.gateway.close();
  for (const response of unanswered) response.destroy();
  await Promise.allSettled([closing, ...stuck]);
});

test('the cache keeps appliances apart, and a write empties only its own part', async () => {
  const gateway = await startSeveral(undefined, { cacheTtlMs: 600_000 });
  const { east, west } = gateway.asms;
  west.estate.networks.pop();
  const count = async (key) => (await on(gateway, key)).data.networks.totalCount;
  const all = east.estate.networks.length;
  expect([await count('east'), await count('west')]).toEqual([all, all - 1]);
  west.resetCalls();
  expect((await on(gateway, 'east', CREATE)).data.createNetwork.errors).toEqual([]);
  expect([await count('east'), await count('west')]).toEqual([all + 1, all - 1]);
  expect(west.calls).toEqual([]);
});

test('the mirrors share one limit, of which a large appliance may take most', async () => {
  const [large, small] = [{ size: { devices: 400 } }, { size: { devices: 20 } }];
  const asms = await simulateSeveral({ large, twin: large, small });
  const load = async (keys, settings) => {
    const gateway = await gatewayToSeveral(asms, { ...RESTING, ...settings });
    for (const key of keys) expect((await on(gateway, key, DEVICES)).errors).toBeUndefined();
    return mirrored(gateway);
  };
  const alone = await load(['large'], {});
  const mirrorMaxBytes = Math.round(alone.large * 1.5);
  expect(Object.keys(await load(['small', 'large', 'twin'], { mirrorMaxBytes }))).toEqual([
    'large',
    'small',
  ]);
});

test('metrics and log lines name the appliance, unless the default one is alone', async () => {
  const settings = { ...RESTING, logLevel: 'debug' };
  const several = await startSeveral(undefined, settings);
  await on(several, 'west', DEVICES);
  const text = await metricsOf(several);
  for (const name of ['call_duration_seconds_count', 'queue_wait_seconds_count', 'logins_total'])
    expect(text.match(new RegExp(`^asm_gateway_asm_${name}{[^,}]*`, 'gm'))).toSatisfy((lines) =>
      lines.every((line) => line.endsWith('{appliance="west"')),
    );
  expect(text).toContain('asm_calls_queued{appliance="east"} 0');
  const own = several.logs.filter(({ msg }) => /^ASM call|^mirror/.test(msg));
  expect(new Set(own.map(({ appliance }) => appliance))).toEqual(new Set(['west']));

  const one = await start({}, settings);
  await one.data(DEVICES);
  expect(await metricsOf(one)).toContain('\nasm_gateway_asm_calls_queued 0');
  expect((await metricsOf(one)) + JSON.stringify(one.logs)).not.toMatch(/appliance["=]/);
});

test('requests over all appliances that compete for memory are answered, and give it back', async () => {
  const size = { devices: 200 };
  const asms = await simulateSeveral({ a: { size }, b: { size }, c: { size }, d: { size } });
  const bytes = JSON.stringify(asms.a.estate.devices).length;
  const query = (name) => `{ devices(filter: { not: { name: { icontains: "none${name}" } } }) {
    counts(by: [HEALTH]) { count } totalCount } }`;
  const gateway = await gatewayToSeveral(asms, { maxHeldBytes: 3 * bytes });
  const answers = await Promise.all([1, 2, 3, 4, 5, 6].map((each) => gateway.data(query(each))));
  for (const { devices } of answers)
    expect(devices.totalCount).toBe(4 * asms.a.estate.devices.length);
  expect(await metricsOf(gateway)).toContain('\nasm_gateway_held_bytes 0');
});

test('mirrors that are read at once share the size of one chunk', async () => {
  const firstLimit = async (appliances) => {
    const { asms } = await startSeveral(appliances, { ...RESTING, mirrorPreload: ['SERVER'] });
    const limit = () =>
      asms.a.calls.find(({ path }) => path.endsWith('/Server')).query.get('limit');
    return Number(await eventually(limit));
  };
  const slow = { behaviour: { latencyMs: 300 } };
  const alone = await firstLimit({ a: {} });
  expect(await firstLimit({ a: slow, b: slow, c: slow, d: slow })).toBe(alone / 4);
});

test('a preloaded list that the product lacks is no warning', async () => {
  const { logs } = await start(
    { product: 'powerflex' },
    { ...RESTING, mirrorPreload: ['CHASSIS'], logLevel: 'debug' },
  );
  const line = () => logs.find(({ msg }) => msg === 'mirror not refreshed');
  await eventually(() => expect(line()).toMatchObject({ level: 20, code: 'ASM_UNSUPPORTED' }));
});

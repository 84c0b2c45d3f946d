import { join } from 'node:path';
import { expect, test } from 'vitest';
import { chassisRows } from '../paging/model.js';
import { gatewayToSeveral, simulateSeveral, startSeveral } from '../support/appliances.js';
import { folderWith } from '../support/command.js';
import { gatewayTo, reads } from '../support/gateway.js';

const SMALL = { size: { devices: 20 } };
const TWO = { east: SMALL, west: SMALL };
const DOWN = { kind: 'status', status: 503 };
const NO_RETRIES = { own: { east: { retries: 0 }, west: { retries: 0 } } };

const page = (list, given) =>
  `{ ${list}(${given}) { nodes { refId appliance { key } } pageInfo { endCursor hasNextPage hasPreviousPage } } }`;
const keysOf = ({ nodes }) => nodes.map(({ appliance }) => appliance.key);
const after = ({ pageInfo }) => `after: "${pageInfo.endCursor}"`;
const resetCalls = (asms) => {
  for (const asm of Object.values(asms)) asm.resetCalls();
};
const scoped = async ({ post }, query, extensions) =>
  (await post('/graphql', { query, extensions })).json();

test.each([
  '{ appliance: { key: { eq: "east" } }, refId: { eq: "A1" } }',
  '{ not: { appliance: { key: { eq: "west" } } }, refId: { eq: "A1" } }',
  '{ or: [{ appliance: { key: { eq: "east" } }, refId: { eq: "A1" } }, { appliance: { key: { eq: "north" } } }] }',
])('%s makes no call to the others, and the rest becomes a parameter', async (filter) => {
  const { asms, data } = await startSeveral(TWO);
  asms.west.injectFault(DOWN);
  await data(`{ devices(filter: ${filter}) { totalCount nodes { refId } } }`);
  expect(asms.west.calls).toEqual([]);
  expect(reads(asms.east).join()).toContain('filter=eq,refId,A1');
});

test('a first page asks each for a page, and a later one only where it goes on', async () => {
  const { asms, data } = await startSeveral(TWO);
  const { devices } = await data(page('devices', 'first: 5'));
  for (const asm of Object.values(asms))
    expect(reads(asm)).toEqual([expect.stringMatching(/limit=\d\b/)]);
  resetCalls(asms);
  await data(page('devices', `first: 5, ${after(devices)}`));
  expect([reads(asms.east).length, reads(asms.west).length]).toEqual([1, 0]);
});

test('a merged order reads a window of each appliance that is known to sort', {
  tags: 'heavy',
}, async () => {
  const options = { size: { devices: 0 }, behaviour: { extraColumns: { Chassis: ['refId'] } } };
  const asms = await simulateSeveral({ east: options, west: options });
  const own = {};
  for (const [key, asm] of Object.entries(asms)) {
    asm.estate.chassis = chassisRows(700, 1);
    const resources = { Chassis: { filter: {}, sort: { refId: { column: 'refId' } } } };
    const profile = { formatVersion: 1, appliance: asm.url, createdAt: '', resources };
    own[key] = { profile: join(folderWith({ 'p.json': JSON.stringify(profile) }), 'p.json') };
  }
  const { data } = await gatewayToSeveral(asms, { own });
  const seen = [];
  let from = '';
  for (let turn = 0; turn < 6; turn += 1) {
    resetCalls(asms);
    const given = `first: 125, orderBy: [{ field: REF_ID }] ${from}`;
    const { chassisList } = await data(page('chassisList', given));
    for (const asm of Object.values(asms))
      expect(reads(asm)).toEqual([expect.stringContaining('sort=refId')]);
    seen.push(...chassisList.nodes.map(({ refId, appliance }) => `${refId} ${appliance.key}`));
    from = after(chassisList);
  }
  const ids = asms.east.estate.chassis.map(({ refId }) => refId).sort();
  expect(seen).toEqual(ids.flatMap((id) => [`${id} east`, `${id} west`]).slice(0, 750));
});

test('old firmware by appliance is one request', async () => {
  const { asms, data } = await startSeveral(TWO);
  for (const [key, count] of Object.entries({ east: 2, west: 3 }))
    for (const device of asms[key].estate.devices.slice(0, count))
      device.firmwareDeviceInventories = [{ componentType: 'BIOS', version: '0.0.1' }];
  const { devices } = await data(`{
    devices(filter: { firmware: { some: { version: { eq: "0.0.1" } } } }) {
      counts(by: [APPLIANCE]) { appliance { key } count }
    }
  }`);
  expect(devices.counts).toEqual([
    { appliance: { key: 'west' }, count: 3 },
    { appliance: { key: 'east' }, count: 2 },
  ]);
});

test('a mean is that of all rows, not of the means of appliances', async () => {
  const { data } = await startSeveral({ east: SMALL, west: { size: { devices: 60 }, seed: 2 } });
  const { devices } = await data(
    '{ devices(first: 100) { nodes { memoryGb } counts(by: []) { avg { memoryGb } } } }',
  );
  const sizes = devices.nodes.map(({ memoryGb }) => memoryGb).filter(Boolean);
  expect(devices.counts[0].avg.memoryGb).toBeCloseTo(sizes.reduce((a, b) => a + b) / sizes.length);
});

test('a product that lacks a list adds no rows, and if all do that is an error', async () => {
  const flex = { ...SMALL, product: 'powerflex' };
  const several = await startSeveral({ east: SMALL, flex });
  const { chassisList } = await several.data(page('chassisList', 'first: 1'));
  const rest = await several.data(page('chassisList', `first: 50, ${after(chassisList)}`));
  expect(rest.chassisList.pageInfo.hasNextPage).toBe(false);
  const total = await several.data('{ chassisList { totalCount } }');
  expect(total.chassisList.totalCount).toBe(several.asms.east.estate.chassis.length);
  const none = await startSeveral({ a: flex, b: flex });
  expect((await none.query(page('chassisList', 'first: 1'))).codes).toEqual(['ASM_UNSUPPORTED']);
});

test.each(['', 'orderBy: [{ field: NAME }]', 'orderBy: [{ field: APPLIANCE }]'])(
  'one that is down fails a page by name, and under `partial` its cursor goes on (%s)',
  async (order) => {
    const several = await startSeveral(TWO, NO_RETRIES);
    const { devices } = await several.data(page('devices', `first: 1 ${order}`));
    expect(keysOf(devices)).toEqual(['east']);
    several.asms.east.injectFault(DOWN);
    const next = page('devices', `first: 50 ${order} ${after(devices)}`);
    expect((await several.query(next)).errors[0].message).toContain('east');
    const { data, extensions } = await scoped(several, next, { partial: true });
    expect(extensions.asm.missing).toEqual(['east']);
    expect(keysOf(data.devices)).toEqual(Array(20).fill('west'));
  },
);

test('under `partial`, a later page that runs out does without the next one if that is down', async () => {
  const several = await startSeveral(TWO, NO_RETRIES);
  const { devices } = await several.data(page('devices', 'first: 15'));
  several.asms.west.injectFault(DOWN);
  const next = page('devices', `first: 15, ${after(devices)}`);
  const { data, extensions } = await scoped(several, next, { partial: true });
  expect(extensions.asm.missing).toEqual(['west']);
  expect(keysOf(data.devices)).toEqual(Array(5).fill('east'));
});

test('a page goes on when the row of its cursor, the last of its appliance, has gone', async () => {
  const { asms, data } = await startSeveral(TWO);
  const { devices } = await data(page('devices', 'first: 20'));
  const gone = devices.nodes.at(-1).refId;
  asms.east.estate.devices = asms.east.estate.devices.filter(({ refId }) => refId !== gone);
  const next = await data(page('devices', `first: 50, ${after(devices)}`));
  expect(keysOf(next.devices)).toEqual(Array(20).fill('west'));
  expect(next.devices.pageInfo).toMatchObject({ hasPreviousPage: true, hasNextPage: false });
});

test.each(['', 'orderBy: [{ field: NAME }]'])(
  'a cursor from before there were several is that of `default`, or is refused (%s)',
  async (order) => {
    const asms = await simulateSeveral(TWO);
    const { devices } = await (await gatewayTo(asms.east)).data(
      page('devices', `first: 3 ${order}`),
    );
    const next = page('devices', `first: 100 ${order} ${after(devices)}`);
    const kept = await gatewayToSeveral({ default: asms.east, west: asms.west });
    const keys = keysOf((await kept.data(next)).devices);
    expect(keys.filter((key) => key === 'default')).toHaveLength(17);
    const { errors } = await (await gatewayToSeveral(asms)).query(next);
    expect(errors[0].message).toContain('an appliance that this request does not ask');
  },
);

test.each(['', 'orderBy: [{ field: NAME }]'])(
  'a nested cursor is not taken below the same id on another appliance (%s)',
  async (order) => {
    const several = await startSeveral(TWO);
    const nested = (appliance, from = '') =>
      scoped(
        several,
        `{ deviceGroups(first: 1) { nodes ${page('devices', `first: 1 ${order} ${from}`)} } }`,
        { appliance },
      );
    const [{ devices }] = (await nested('east')).data.deviceGroups.nodes;
    expect((await nested('east', after(devices))).errors).toBeUndefined();
    expect((await nested('west', after(devices))).errors[0].message).toContain('another list');
  },
);

test('an export fails by name: before its first row if one is down, and also midway', async () => {
  const { asms, post } = await startSeveral(TWO, NO_RETRIES);
  const query = '{ devices(first: 20) { nodes { refId credential { label } } } }';
  const exported = () => post('/export', { query, format: 'ndjson' });
  asms.west.injectFault(DOWN);
  const refused = await exported();
  expect(refused.ok).toBe(false);
  expect(await refused.text()).toContain('west');

  asms.west.clearFaults();
  asms.west.injectFault({ ...DOWN, path: /^\/credential/i });
  await expect(exported().then((response) => response.text())).rejects.toThrow();
  const whole = await post('/export', { query: query.replace('20', '40'), format: 'ndjson' });
  expect(await whole.text()).toMatch(/row 2\d, the Device .* of the appliance west/);
});

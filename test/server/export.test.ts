import { parse } from 'csv-parse/sync';
import { expect, test, vi } from 'vitest';
import { reads, refIds, start } from '../support/gateway.js';

const lines = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
const exported = async ({ post }, query, others = {}) =>
  (await post('/export', { query, ...others })).text();

test('walks all pages into CSV, with dotted columns in the order of the query', {
  tags: 'heavy',
}, async () => {
  const rig = await start({ size: { devices: 2300 } });
  const query = `query ($wide: Boolean!) { devices(first: 500) { totalCount pageInfo { endCursor } edges { node { refId ...Rest model @include(if: $wide) } } } }
    fragment Rest on Device { box: chassis { name } name deployments { name } }`;
  const [header, ...rows] = parse(await exported(rig, query, { variables: { wide: false } }));
  expect(header).toEqual(['refId', 'box.name', 'name', 'deployments.name']);
  expect(rows.map(([refId]) => refId)).toEqual(refIds(rig.asm.estate.devices));
  const { nodes } = (
    await rig.data(
      '{ devices(last: 1000) { nodes { refId chassis { name } name deployments { name } } } }',
    )
  ).devices;
  expect(rows.slice(-1000)).toEqual(
    nodes.map((node) => [
      node.refId,
      node.chassis?.name ?? '',
      node.name,
      JSON.stringify(node.deployments.map(({ name }) => name)),
    ]),
  );
});

test.each(['devices', 'servers'])(
  'gives the rows of /graphql as NDJSON, for filtered and ordered %s',
  async (list) => {
    const rig = await start();
    const field = (size) =>
      `{ rows: ${list}(first: ${size}, filter: { chassis: {} }, orderBy: [{ field: HEALTH }, { field: NAME, direction: DESC }]) { nodes { name health chassis { name } } } }`;
    expect(lines(await exported(rig, field(7), { format: 'ndjson' }))).toEqual(
      (await rig.data(field(1000))).rows.nodes,
    );
  },
);

test('no text becomes a formula, numbers stay numbers, and no row is lost', async () => {
  const names = ['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', ' =1', '\r=1', 'a,"b"\nc', 'plain', null];
  const rig = await start({
    estate: {
      devices: names.map((displayName, index) => ({
        refId: `d${index}`,
        displayName,
        memoryInGB: -1,
      })),
    },
  });
  expect(parse(await exported(rig, '{ devices { nodes { name memoryGb } } }')).slice(1)).toEqual(
    names.map((name, index) => [index < 7 ? `'${name}` : (name ?? ''), '-1']),
  );
  expect(
    parse(await exported(rig, '{ devices { nodes { name } } }'), { skip_empty_lines: true }),
  ).toHaveLength(names.length + 1);
  expect(
    await exported(rig, '{ devices(filter: { name: { eq: "none" } }) { nodes { refId name } } }'),
  ).toBe('refId,name\n');
});

test.each(['filter: { model: { icontains: "poweredge" } }', 'orderBy: [{ field: NAME }]'])(
  'calls grow linearly under %s',
  { tags: 'heavy' },
  async (argument) => {
    const counts = [];
    for (const devices of [1500, 6000]) {
      const rig = await start({ size: { devices }, behaviour: { staticEstate: true } });
      expect(
        parse(await exported(rig, `{ devices(${argument}) { nodes { name chassis { name } } } }`))
          .length,
      ).toBeGreaterThan(devices / 2);
      expect(reads(rig.asm).filter((call) => call.startsWith('/Chassis?offset=0'))).toHaveLength(1);
      counts.push(rig.asm.callCount);
    }
    expect(counts[1]).toBeLessThanOrEqual(4 * counts[0]);
  },
);

test('a failure before the first row has a status, and one after it breaks the stream', async () => {
  const rig = await start({}, { asmRetries: 0 });
  const query = '{ devices(first: 10) { nodes { refId defaultTemplate { name } } } }';
  rig.asm.injectFault({ kind: 'status', status: 503, path: '/ManagedDevice', times: 1 });
  expect((await rig.post('/export', { query })).status).toBe(503);
  rig.asm.injectFault({ kind: 'status', path: '/ServiceTemplate', every: 35 });
  const response = await rig.post('/export', { query });
  expect(response.status).toBe(200);
  await expect(response.text()).rejects.toThrow();
});

test('stops reading when the client leaves', async () => {
  const { asm, post, logs } = await start({ behaviour: { latencyMs: 50 } });
  const controller = new AbortController();
  await post(
    '/export',
    { query: '{ devices(first: 1) { nodes { defaultTemplate { name } } } }' },
    { signal: controller.signal },
  );
  controller.abort();
  await vi.waitFor(() => expect(logs.at(-1)).toMatchObject({ route: '/export' }), 10_000);
  expect(asm.callCount).toBeLessThan(60);
});

test.each([
  [{ query: '{ devices { nodes { name } } servers { nodes { name } } }' }, /one root connection/],
  [{ query: '{ device(id: "x") { name } }' }, /one root connection/],
  [{ query: '{ devices { totalCount } }' }, /one root connection/],
  [{ query: 'mutation { disableNtp { errors { code } } }' }, /one root connection/],
  [{ query: '{ devices(last: 5) { nodes { name } } }' }, /`last`/],
  [{ query: '{ devices { nodes { nome } } }' }, /nome/],
  [{ query: '{ devices { nodes { name } } }', format: 'xls' }, /format/],
  [{ query: '{ devices { nodes { name } } }', variables: { helth: 'RED' } }, /no variable \$helth/],
  [{}, /query/],
  [{ query: '{ devices { nodes { name } counts(by: [HEALTH]) { count } } }' }, /one kind of row/],
  [
    { query: '{ devices { a: counts(by: [HEALTH]) { count } b: counts(by: [STATE]) { count } } }' },
    /one kind of row/,
  ],
  [{ query: '{ servers { nodes { name disks { fqdd } } } }', rows: 'disk' }, /Choose from: disks/],
  [{ query: '{ servers { nodes { chassis { name } } } }', rows: 'chassis' }, /selects no list/],
  [{ query: '{ devices { nodes { name } } }', format: 'ndjson', bom: true }, /only for CSV/],
])('refuses %j with its reason', async (body, reason) => {
  const { asm, post } = await start();
  const response = await post('/export', body);
  expect([response.status, (await response.json()).errors[0].message, asm.callCount]).toEqual([
    400,
    expect.stringMatching(reason),
    0,
  ]);
});

test('gives a nested connection whole, and leaves out a filter whose variable is not set', async () => {
  const query =
    'query ($name: String) { deviceGroups(first: 1, filter: { name: { eq: $name } }) { nodes { devices { nodes { refId } } } } }';
  expect(
    lines(await exported(await start(), query, { format: 'ndjson' })).map(
      ({ devices }) => devices.nodes.length,
    ),
  ).toEqual([120, 16, 6, 0]);
});

test('an ordered export has its budget anew for each page that it reads', async () => {
  const rig = await start({ behaviour: { maxLimit: 10 } }, { maxAsmCalls: 2 });
  const text = await exported(rig, `{ servers(orderBy: [{ field: NAME }]) { nodes { refId } } }`, {
    format: 'ndjson',
  });
  expect(lines(text)).toHaveLength(rig.asm.estate.servers.length);
});

test('`rows` gives a row for each element, and repeats its parents', async () => {
  const rig = await start();
  const fields = 'name parts: nics { fqdd identities { current } } disks { fqdd }';
  const { nodes } = (await rig.data(`{ servers(first: 1000) { nodes { ${fields} } } }`)).servers;
  const query = `{ servers(first: 7) { nodes { ${fields} } } }`;
  const expected = nodes.flatMap(({ name, parts, disks }) =>
    parts.flatMap(({ fqdd, identities }) =>
      identities.map((identity) => ({ name, parts: { fqdd, identities: identity }, disks })),
    ),
  );
  expect(expected.length).toBeGreaterThan(nodes.length);
  const rows = 'parts.identities';
  expect(lines(await exported(rig, query, { rows, format: 'ndjson' }))).toEqual(expected);
  expect(parse(await exported(rig, query, { rows }))).toEqual([
    ['name', 'parts.fqdd', 'parts.identities.current', 'disks.fqdd'],
    ...expected.map(({ name, parts, disks }) => [
      name,
      parts.fqdd,
      parts.identities.current ?? '',
      JSON.stringify(disks.map(({ fqdd }) => fqdd)),
    ]),
  ]);
});

test('`rows` reaches through a connection or a missing link, and goes on past nodes with none', {
  tags: 'heavy',
}, async () => {
  const rig = await start();
  const groups = '{ deviceGroups { nodes { devices { totalCount nodes { name } } } } }';
  const members = await exported(rig, groups, { rows: 'devices' });
  expect(parse(members)).toHaveLength(1 + 120 + 16 + 6);
  expect(await exported(rig, groups, { rows: 'devices.nodes' })).toBe(members);
  const { servers } = await rig.data('{ servers(first: 1000) { nodes { disks { fqdd } } } }');
  const disks = '{ devices(first: 1) { nodes { server { disks { fqdd } } } } }';
  expect(parse(await exported(rig, disks, { rows: 'server.disks' }))).toHaveLength(
    1 + servers.nodes.flatMap((server) => server.disks).length,
  );
});

test('`limit` gives the first rows, and reads links for no others', { tags: 'heavy' }, async () => {
  const rig = await start();
  const query =
    '{ devices(orderBy: [{ field: NAME }]) { nodes { name defaultTemplate { name } } } }';
  const all = parse(await exported(rig, query));
  rig.asm.resetCalls();
  expect(parse(await exported(rig, query, { limit: 3 }))).toEqual(all.slice(0, 4));
  expect(reads(rig.asm).filter((call) => call.startsWith('/ServiceTemplate'))).toHaveLength(3);
  expect(parse(await exported(rig, query, { limit: 5000 }))).toEqual(all);
  const disks = '{ servers(first: 2) { nodes { name disks { fqdd } } } }';
  expect(parse(await exported(rig, disks, { rows: 'disks', limit: 11 }))).toEqual(
    parse(await exported(rig, disks, { rows: 'disks' })).slice(0, 12),
  );
});

test('`counts` gives a row for each group', async () => {
  const rig = await start();
  const query = `query ($by: [DeviceCountField!]!) { devices(first: 7) { groups: counts(by: $by) { health deviceType n: count } } }`;
  const variables = { by: ['HEALTH', 'DEVICE_TYPE'] };
  const { groups } = (await rig.data(query, variables)).devices;
  expect(parse(await exported(rig, query, { variables }))).toEqual([
    ['health', 'deviceType', 'n'],
    ...groups.map(({ health, deviceType, n }) => [health, deviceType, String(n)]),
  ]);
  expect(lines(await exported(rig, query, { variables, format: 'ndjson', limit: 2 }))).toEqual(
    groups.slice(0, 2),
  );
});

test('`bom` marks CSV once, however many batches follow', async () => {
  const rig = await start();
  const query = '{ devices(first: 50) { nodes { name } } }';
  const bytes = await (await rig.post('/export', { query, bom: true })).arrayBuffer();
  expect(Buffer.from(bytes).toString()).toBe(`\uFEFF${await exported(rig, query)}`);
});

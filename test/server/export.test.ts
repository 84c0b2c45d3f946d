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

test('walks all pages into CSV, with dotted columns in the order of the query', async () => {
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

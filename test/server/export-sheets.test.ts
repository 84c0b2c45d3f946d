import { readSheet } from 'read-excel-file/node';
import { expect, test } from 'vitest';
import { xlsx } from '../../src/export/xlsx.js';
import { start } from '../support/gateway.js';

const rowsIn = (bytes) => readSheet(Buffer.from(bytes), { trim: false });
const NAMES = '{ devices(first: 1) { nodes { name } } }';
const named = (names) => ({
  estate: { devices: names.map((displayName, index) => ({ refId: `d${index}`, displayName })) },
});

async function sheetOf({ post }, query) {
  const response = await post('/export', { query, format: 'xlsx' });
  expect(response.headers.get('content-type')).toMatch(/spreadsheetml\.sheet$/);
  return rowsIn(await response.arrayBuffer());
}

/** What arrives of an answer that is broken off. */
async function remainsOf(response) {
  const pieces = [];
  await expect(async () => {
    for await (const piece of response.body) pieces.push(piece);
  }).rejects.toThrow();
  return Buffer.concat(pieces);
}

test('xlsx cells have the types of the schema, whatever their values look like', async () => {
  const devices = [
    {
      refId: '0012345',
      serviceTag: '2.10',
      memoryInGB: -1,
      discoveredDate: '2016-03-01T10:00:07+02:00',
      needsAttention: true,
    },
    { refId: '1234E12', discoveredDate: '1899-01-01T00:00:00Z', needsAttention: false },
  ];
  const [header, first, second] = await sheetOf(
    await start({ estate: { devices } }),
    '{ devices { nodes { refId serviceTag _x0041_: memoryGb needsAttention deployments { name } discoveredAt } } }',
  );
  expect(header.join()).toBe(
    'refId,serviceTag,_x0041_,needsAttention,deployments.name,discoveredAt',
  );
  expect(first).toEqual(['0012345', '2.10', -1, true, '[]', expect.any(Date)]);
  expect(first[5] / 1000).toBeCloseTo(Date.parse('2016-03-01T08:00:07Z') / 1000, 2);
  expect(second).toEqual(['1234E12', null, null, false, '[]', '1899-01-01T00:00:00.000Z']);
});

test('xlsx keeps any text as it is', async () => {
  const names = [
    ...['=1+1', '@A1', '-1', 'TRUE', '#N/A', '2016-03-01', 'Zoë 🖥', '<t>&amp;]]>'],
    ...['a\r\nb\tc', 'a\0\x01\x1bb', 'a\uFFFE\uFFFF', 'a\uD800b'],
    ...['_x0041_', '_x005F_x0041_', '_x0041\x01', '&'.repeat(32_767)],
  ];
  const [, ...rows] = await sheetOf(await start(named(names)), NAMES.replace('1', '5'));
  expect(rows.flat()).toEqual(names);
});

test('an export without rows is a header in xlsx, and an empty array in json', async () => {
  const gateway = await start(named([]));
  expect(await sheetOf(gateway, NAMES)).toEqual([['name']]);
  expect(await (await gateway.post('/export', { query: NAMES, format: 'json' })).json()).toEqual(
    [],
  );
});

test('xlsx refuses a cell that is too long, and what came before it does not open', async () => {
  const { post } = await start(named(['short', 'x'.repeat(32_768)]));
  const early = await post('/export', { query: NAMES.replace('1', '2'), format: 'xlsx' });
  expect([early.status, (await early.json()).errors[0].message]).toEqual([
    400,
    expect.stringMatching(/32,767 characters.*`name` has more in row 2/),
  ]);
  const late = await post('/export', { query: NAMES, format: 'xlsx' });
  await expect(rowsIn(await remainsOf(late))).rejects.toThrow();
});

test('xlsx refuses more rows or columns than a sheet has', { tags: 'heavy' }, async () => {
  const column = { name: 'a', path: ['a'], type: 'Int', depth: 0 };
  const open = (count) => xlsx.open({ columns: Array(count).fill(column), bom: false });
  expect(() => open(16_385)).toThrow(/16,384 columns/);
  const encoder = open(1);
  await encoder.write({ rows: [{ a: 1 }], weight: 0 });
  await expect(encoder.write({ rows: Array(1_048_575), weight: 0 })).rejects.toThrow(
    /1,048,575 rows/,
  );
});

test('json is one array of the rows of NDJSON, over several batches', async () => {
  const { post } = await start();
  const query = '{ devices(first: 40) { nodes { name memoryGb chassis { name } } } }';
  const lines = (await (await post('/export', { query, format: 'ndjson' })).text()).trim();
  const rows = await (await post('/export', { query, format: 'json' })).json();
  expect(rows).toHaveLength(120);
  expect(rows.map((row) => JSON.stringify(row)).join('\n')).toBe(lines);
});

test('json that failed does not parse', async () => {
  const { asm, post } = await start({}, { asmRetries: 0 });
  asm.injectFault({ kind: 'status', path: '/ServiceTemplate', every: 15 });
  const query = '{ devices(first: 10) { nodes { defaultTemplate { name } } } }';
  const text = String(await remainsOf(await post('/export', { query, format: 'json' })));
  expect(text).toMatch(/^\[\n\{/);
  expect(() => JSON.parse(text)).toThrow();
});

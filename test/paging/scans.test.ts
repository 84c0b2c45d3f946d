import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { refIds } from '../support/gateway.js';
import { RESTING } from '../support/mirror.js';
import { json, stubbed } from '../support/stub.js';

const ROW_BYTES = 1000;
const rowOf = (refId) => ({ refId, description: 'x'.repeat(ROW_BYTES - 40) });
const rowsOf = (count) => Array.from({ length: count }, (_, index) => rowOf(`old${index}`));
/** A chunk takes a quarter of the largest body. */
const inChunksOf = (rows) => ({ asmMaxBodyBytes: 4 * rows * ROW_BYTES });

/** An appliance whose list of chassis is changed by `state.change` after each call for it. */
async function restless(
  { cap = Infinity, sendsTotal = false, ignores = [] } = {},
  settings = inChunksOf(128),
) {
  const state = { rows: [], change: (_rows, _call) => undefined, calls: 0, sent: 0 };
  const list = ({ query }) => {
    const parameter = (name, usual) => (ignores.includes(name) ? usual : Number(query.get(name)));
    const offset = parameter('offset', 0);
    const rows = state.rows.slice(offset, offset + Math.min(cap, parameter('limit', Infinity)));
    const headers = sendsTotal ? { 'x-dell-collection-total-count': state.rows.length } : {};
    state.calls += 1;
    state.sent += rows.length;
    state.change(state.rows, state.calls);
    return { ...json(rows), headers };
  };
  const gateway = await stubbed({ '/Chassis': list }, settings);
  /** An export passes on what the scan yields, so a row that came twice would show. */
  const scan = async (rows, change = () => undefined) => {
    Object.assign(state, { rows, change, calls: 0, sent: 0 });
    const query = '{ chassisList { nodes { refId } } }';
    const text = await (await gateway.post('/export?format=ndjson', { query })).text();
    const lines = text.split('\n').filter(Boolean);
    return { ids: refIds(lines.map((line) => JSON.parse(line))), sent: state.sent };
  };
  /** Teaches the gateway the size of a row, and a length up to which to read ahead. */
  const teach = async (length = 0) => {
    for (const count of [99, length]) await scan(rowsOf(count));
  };
  return { ...gateway, state, scan, teach };
}

function expectWhole(ids, rowsAfter) {
  const found = new Set(ids);
  expect(ids).toHaveLength(found.size);
  expect(refIds(rowsAfter).filter((id) => id.startsWith('old') && !found.has(id))).toEqual([]);
}

const move = (rows, from, to) => rows.splice(to, 0, ...rows.splice(from, 1));
const replace = (rows, call, from, to) => {
  rows.splice(from, 1);
  rows.splice(to, 0, rowOf(`new${call}`));
};

describe.each([
  ['sends no total', {}],
  ['sends a total', { sendsTotal: true }],
  ['caps pages at 100', { cap: 100 }],
  ['caps pages at 77, and sends a total', { cap: 77, sendsTotal: true }],
])('a scan of 1,200 rows, where ASM %s', (_, appliance) => {
  test.each([
    ['nothing changes', 1.04, () => undefined],
    ['the first is replaced by a last', 1.15, (rows, call) => replace(rows, call, 0, 1200)],
    [
      'any is replaced by a last',
      1.15,
      (rows, call) => replace(rows, call, (call * 97) % 1200, 1200),
    ],
    ['ten go', 1.4, (rows) => rows.splice(0, 10)],
    ['the first moves to the end', 1.15, (rows) => move(rows, 0, 1200)],
    ['the last moves to the start', 2.15, (rows) => move(rows, 1199, 0)],
    // This looks just like the move above.
    ['the last is replaced by a first', 2.15, (rows, call) => replace(rows, call, 1199, 0)],
  ])(
    'is whole if at each call %s, and reads at most %d times the list',
    { tags: 'heavy' },
    async (_, most, change) => {
      const { scan, teach } = await restless(appliance);
      await teach();
      const rows = rowsOf(1200);
      const { ids, sent } = await scan(rows, change);
      expectWhole(ids, rows);
      expect(sent / 1200).toBeLessThan(most);
    },
  );
});

test.each([
  ['by itself', (rows) => move(rows, 300, 5)],
  ['as another moves the other way', (rows) => move(rows, 300, 5) && move(rows, 6, 350)],
])('a row that moves into the part already read %s is found', async (_, change) => {
  for (const cacheTtlMs of [0, 60_000]) {
    const { state, data } = await restless({}, { ...inChunksOf(128), ...RESTING, cacheTtlMs });
    Object.assign(state, {
      rows: rowsOf(400),
      calls: 0,
      change: (rows, call) => call === 1 && change(rows),
    });
    expect((await data('{ chassisList { totalCount } }')).chassisList.totalCount).toBe(400);
  }
});

test('a scan that reads ahead is whole while a row is replaced at each call', {
  tags: 'heavy',
}, async () => {
  const { scan, teach } = await restless();
  await teach(1200);
  const rows = rowsOf(1200);
  const { ids, sent } = await scan(rows, (_, call) => replace(rows, call, 0, 1200));
  expectWhole(ids, rows);
  // If calls overtake each other, the three chunks under way are read again.
  expect(sent / 1200).toBeLessThan(1.45);
});

test('a row that moves from the start of a chunk to its end does not pass for an ignored offset', async () => {
  const { scan } = await restless({ cap: 13, sendsTotal: true });
  const rows = rowsOf(23);
  expectWhole((await scan(rows, (_, call) => call === 1 && move(rows, 0, 12))).ids, rows);
});

test('a move is found although a later removal makes the count come out right', async () => {
  const { scan, teach } = await restless();
  await teach();
  const rows = rowsOf(400);
  const { ids } = await scan(rows, (_, call) => {
    if (call === 1) move(rows, 300, 5);
    if (call === 2) rows.shift();
  });
  expectWhole(ids, rows);
});

test('a row that ASM lists twice costs no second pass', async () => {
  const { scan, teach } = await restless();
  await teach();
  const rows = rowsOf(400).flatMap((row, index) => (index % 3 === 0 ? [row, row] : [row]));
  const { ids, sent } = await scan(rows);
  expect(ids).toEqual(refIds(rowsOf(400)));
  expect(sent / rows.length).toBeLessThan(1.1);
});

test('a list that is too large for one call, and turns at each, is an error', async () => {
  const { state, query } = await restless();
  Object.assign(state, {
    rows: rowsOf(1200),
    sent: 0,
    change: (rows) => rows.push(...rows.splice(0, 250)),
  });
  const { errors } = await query('{ chassisList { totalCount } }');
  expect(errors[0].message).toContain('kept changing');
  expect(state.sent / 1200).toBeLessThan(2);
});

describe.each([
  ['pages', {}, 32],
  ['pages in small chunks', {}, 8],
  ['caps pages at 20', { cap: 20 }, 32],
  ['caps pages at 13, and sends a total', { cap: 13, sendsTotal: true }, 32],
  ['ignores limit', { ignores: ['limit'] }, 64],
  ['ignores offset', { ignores: ['offset'] }, 64],
  ['ignores offset and limit', { ignores: ['offset', 'limit'] }, 64],
])('where ASM %s', (name, appliance, chunkRows) => {
  const place = fc.nat(9999);
  const pick = (rows, at) => Math.floor((at / 10_000) * rows.length);
  const EDITS = {
    remove: (rows, from) => rows.splice(pick(rows, from), 1),
    insert: (rows, from, _, id) => rows.splice(pick(rows, from), 0, rowOf(id)),
    append: (rows, _from, _to, id) => rows.push(rowOf(id)),
    move: (rows, from, to) => move(rows, pick(rows, from), pick(rows, to)),
  };

  // A move in the same gap between calls as a removal looks like another removal, so they are kept apart.
  test.each([
    [['remove', 'append'], 1.7],
    [['remove', 'insert'], 2.9],
    [['move'], 2.9],
  ])('a scan is whole under any edits of the kinds %j', { tags: 'heavy' }, async (kinds, most) => {
    const { scan, teach } = await restless(appliance, inChunksOf(chunkRows));
    await teach();
    const edit = fc.tuple(fc.constantFrom(...kinds), place, place);
    const script = fc.array(fc.array(edit, { maxLength: chunkRows > 8 ? 2 : 1 }), {
      minLength: 60,
      maxLength: 60,
    });
    // Without paging, the list must fit in one reply, and not have a length that looks like a cap.
    const length = appliance.ignores
      ? fc.integer({ min: 145, max: 185 })
      : fc.nat(100 + 3 * chunkRows);
    const total = { rows: 0, sent: 0 };
    await fc.assert(
      fc.asyncProperty(length, script, async (count, edits) => {
        const rows = rowsOf(count);
        const { ids, sent } = await scan(rows, (_, call) => {
          for (const [index, [kind, from, to]] of (edits[call - 1] ?? []).entries())
            EDITS[kind](rows, from, to, `new${call}.${index}`);
        });
        expectWhole(ids, rows);
        total.rows += count;
        total.sent += sent;
      }),
      { seed: name.length, numRuns: Number(process.env.PROPERTY_RUNS ?? 15), unbiased: true },
    );
    if (!appliance.ignores) expect(total.sent / total.rows).toBeLessThan(most);
  });
});

import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { parseInSlices } from '../../src/asm/wire/json-slices.js';
import { Pace } from '../../src/base/pace.js';
import { start } from '../support/gateway.js';
import { RESTING } from '../support/mirror.js';
import { countComparisons, countValues, shortenSlices, workOf } from '../support/work.js';

// A loop that is not paced goes through a whole list in one turn of the event loop, and so reads at
// least as many values as the list has rows.

const ROWS = 6000;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const scattered = (index) => (index * 2741) % ROWS;

const devices = times(ROWS, (index) => ({
  refId: `d${index}`,
  displayName: `blade-${scattered(index)}`,
  serviceTag: `TAG${index}`,
  deviceType: 'BladeServer',
  health: index % 3 === 0 ? 'RED' : 'GREEN',
  memoryInGB: index % 512,
  chassisId: `c${index % 40}`,
}));
const chassis = times(40, (index) => ({ refId: `c${index}`, name: `chassis-${index}` }));
const APPLIANCE = {
  size: { devices: 0 },
  estate: { devices, chassis },
  behaviour: { staticEstate: true },
  recordCalls: false,
};
/** A reply is gone through at once, so it must be much shorter than the list. */
const SMALL_CHUNKS = { asmMaxBodyBytes: 300_000 };

const asking = (query) => (gateway) => gateway.data(query);
const exporting = (query) => async (gateway) => {
  const text = await (await gateway.post('/export?format=ndjson', { query })).text();
  expect(text.split('\n').length).toBeGreaterThan(ROWS / 4);
};
const BY_NAME = 'orderBy: [{ field: NAME }]';

const ORDERS = [
  ['an order', asking(`{ devices(${BY_NAME}) { nodes { name } } }`)],
  ['a search', asking('{ search(text: "blade", types: [DEVICE]) { path } }')],
  ['an ordered export', exporting(`{ devices(${BY_NAME}) { nodes { name } } }`)],
];

const SORTS = [
  ...ORDERS,
  ['counts of many groups', asking('{ devices { counts(by: [NAME]) { count } } }')],
];

const REQUESTS = [
  ...ORDERS,
  ['a filter', asking('{ devices(filter: { name: { endsWith: "7" } }) { totalCount } }')],
  [
    'a filter through a link',
    asking('{ devices(filter: { chassis: { name: { endsWith: "7" } } }) { totalCount } }'),
  ],
  ['a join by an index', asking('{ chassisList(first: 2) { nodes { devices { name } } } }')],
  ['counts and sums', asking('{ devices { counts(by: []) { count sum { memoryGb } } } }')],
  ['counts by a field', asking('{ devices { counts(by: [HEALTH]) { health count } } }')],
  ['counts by a link', asking('{ devices { counts(by: [CHASSIS]) { chassis { name } count } } }')],
  [
    'a wide page',
    asking(`{ devices(first: 1000) { nodes { ${times(40, (n) => `a${n}: name`)} } } }`),
  ],
  ['an export', exporting('{ devices { nodes { name health } } }')],
  [
    'a filtered export',
    exporting('{ devices(filter: { health: { eq: RED } }) { nodes { name } } }'),
  ],
];

describe.each([
  ['live', {}],
  ['mirrored', RESTING],
])('%s', (_, settings) => {
  async function measure(request, count) {
    const gateway = await start(APPLIANCE, { ...SMALL_CHUNKS, ...settings });
    shortenSlices();
    return workOf(() => request(gateway), count());
  }

  test.each(REQUESTS)(
    '%s never reads a whole list in one turn',
    { tags: 'heavy' },
    async (_, request) => {
      const { values, longest } = await measure(request, countValues);
      expect(values).toBeGreaterThan(ROWS);
      expect(longest).toBeLessThan(ROWS);
    },
  );

  test.each(SORTS)(
    '%s never sorts a whole list in one turn',
    { tags: 'heavy' },
    async (_, request) => {
      const { values, longest } = await measure(request, countComparisons);
      expect(values).toBeGreaterThan(ROWS);
      expect(longest).toBeLessThan(ROWS);
    },
  );
});

test.each([0, 1, 256, 257, ROWS])(
  'a paced sort of %d items is stable, and yields',
  async (count) => {
    shortenSlices();
    const items = times(count, (index) => ({ index, key: scattered(index) % 97 }));
    const byKey = (a, b) => a.key - b.key;
    let comparisons = 0;
    const counting = (a, b) => {
      comparisons += 1;
      return byKey(a, b);
    };
    const { result, longest } = await workOf(
      () => new Pace('a caller', undefined).sort(items, counting),
      () => comparisons,
    );
    expect(result).toEqual(items.toSorted(byKey));
    expect(longest).toBeLessThan(ROWS * 0.75);
  },
);

test('a long reply is parsed a part at a time', async () => {
  const bytes = Buffer.from(JSON.stringify(devices));
  shortenSlices();
  const parse = vi.spyOn(JSON, 'parse');
  onTestFinished(() => parse.mockRestore());
  const { values, longest } = await workOf(
    () => parseInSlices(bytes, 'data'),
    () => parse.mock.calls.reduce((sum, [text]) => sum + text.length, 0),
  );
  expect(values).toBeGreaterThanOrEqual(bytes.length);
  expect(longest).toBeLessThan(bytes.length / 4);
});

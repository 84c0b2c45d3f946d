import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Pace, ROWS_AT_ONCE } from '../../src/base/pace.js';
import { Grouping } from '../../src/query/counts.js';
import { Searcher } from '../../src/query/search.js';
import { RowList } from '../../src/store/row-list.js';
import { start } from '../support/gateway.js';
import { RESTING } from '../support/mirror.js';
import { countValues, shortenSlices } from '../support/work.js';

const ROWS = 6000;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const aliased = (count, field) => times(count, (index) => `a${index}: ${field(index)}`);

/** The first chassis has one device, and the second all the others. */
const APPLIANCE = {
  size: { devices: 0 },
  estate: {
    devices: times(ROWS, (index) => ({
      refId: `d${index}`,
      displayName: `blade-${index}`,
      deviceType: 'BladeServer',
      memoryInGB: 1 + (index % 2),
      chassisId: index === 0 ? 'c0' : 'c1',
    })),
    chassis: times(2, (index) => ({ refId: `c${index}`, name: `chassis-${index}` })),
  },
  behaviour: { staticEstate: true },
  recordCalls: false,
};

function spyOn(object, name) {
  const spy = vi.spyOn(object, name);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

/** The most calls of an async method that were under way at once. */
function mostAtOnce(object, name) {
  const original = object[name];
  let [running, most] = [0, 0];
  spyOn(object, name).mockImplementation(async function (...args) {
    running += 1;
    most = Math.max(most, running);
    try {
      return await original.apply(this, args);
    } finally {
      running -= 1;
    }
  });
  return () => most;
}

async function inParts({ post }, query, variables) {
  const response = await post(
    '/graphql',
    { query, variables },
    { headers: { accept: 'text/event-stream' } },
  );
  const events = [...(await response.text()).matchAll(/^data: (\{.*)$/gm)];
  const [first, ...later] = events.map(([, json]) => JSON.parse(json));
  const parts = later.flatMap(({ incremental = [] }) => incremental);
  const errors = [first, ...parts].flatMap((part) => part.errors ?? []);
  return { data: first.data, parts, codes: [...new Set(errors.map((e) => e.extensions.code))] };
}

describe.each([
  ['live', {}],
  ['mirrored', RESTING],
])('%s', (_, settings) => {
  const other = (index) => `filter: { not: { name: { endsWith: "-${index}" } } }`;

  test('aliases of one count share it, and groups past the limit are never made', {
    tags: 'heavy',
  }, async () => {
    const { query } = await start(APPLIANCE, { ...settings, maxCost: 2.5 * ROWS });
    const [groupings, groups] = [spyOn(Grouping, 'of'), spyOn(Grouping.prototype, 'at')];
    const fields = aliased(99, () => 'counts(by: [NAME]) { count }');
    expect((await query(`{ devices(first: 1) { ${fields} } }`)).codes).toContain('LIMIT_EXCEEDED');
    expect(groupings).toHaveBeenCalledTimes(1);
    expect(groups.mock.calls.length).toBeLessThan(2.5 * ROWS);
  });

  test('counts that differ stop once the limit is passed', { tags: 'heavy' }, async () => {
    const { query } = await start(APPLIANCE, { ...settings, maxCost: 2.5 * ROWS });
    const groupings = spyOn(Grouping, 'of');
    const fields = aliased(99, (n) => `devices(${other(n)}) { counts(by: [NAME]) { count } }`);
    expect((await query(`{ ${fields} }`)).codes).toContain('LIMIT_EXCEEDED');
    expect(groupings.mock.calls.length).toBeLessThan(4 + ROWS_AT_ONCE / ROWS);
  });

  test.each([
    ['orders', RowList.prototype, 'sort', 'orderBy: [{ field: NAME }]', 'nodes { name }'],
    ['counts through a link', Grouping, 'of', '', 'counts(by: [CHASSIS]) { chassis { name } }'],
  ])(
    'aliased %s take turns, and all are answered',
    { tags: 'heavy' },
    async (_, object, name, order, selection) => {
      const { data } = await start(APPLIANCE, settings);
      const most = mostAtOnce(object, name);
      shortenSlices();
      const field = (n) => `devices(first: 1, ${other(n)} ${order}) { totalCount ${selection} }`;
      const answers = Object.values(await data(`{ ${aliased(12, field)} }`));
      expect(answers.map(({ totalCount }) => totalCount)).toEqual(times(12, () => ROWS - 1));
      expect(most()).toBeGreaterThan(0);
      expect(most() * ROWS).toBeLessThanOrEqual(ROWS_AT_ONCE);
    },
  );

  test.each(['@stream { name count }', '{ name ... @defer { count } }'])(
    'a long list with %s comes in place',
    { tags: 'heavy' },
    async (selection) => {
      const gateway = await start(APPLIANCE, settings);
      const { data, parts, codes } = await inParts(
        gateway,
        `{ devices { counts(by: [NAME]) ${selection} } }`,
      );
      expect([parts, codes]).toEqual([[], []]);
      expect(data.devices.counts).toHaveLength(ROWS);
      expect(data.devices.counts[0]).toEqual({ name: 'blade-0', count: 1 });
    },
  );
});

test('aliased searches take turns', { tags: 'heavy' }, async () => {
  const { data } = await start(APPLIANCE);
  const [matches, places] = ['bestMatch', 'locate'].map((name) => spyOn(Searcher.prototype, name));
  await data(
    `{ ${aliased(5, () => 'search(text: "blade", types: [DEVICE], first: 1) { path }')} }`,
  );
  const [firstHit] = places.mock.invocationCallOrder;
  const held = matches.mock.invocationCallOrder.filter((call) => call < firstHit);
  expect(held.length).toBeLessThanOrEqual(2 * ROWS);
});

test('a page, its total and its groups share one filtering', { tags: 'heavy' }, async () => {
  const { data } = await start(APPLIANCE, RESTING);
  const values = countValues();
  const ask = async (selection) => {
    const before = values();
    await data(`{ devices(first: 1, filter: { name: { endsWith: "77" } }) { ${selection} } }`);
    return values() - before;
  };
  await ask('nodes { name } totalCount');
  expect(await ask('nodes { name } a: totalCount b: totalCount')).toBeLessThan(1.5 * ROWS);
  expect(await ask('nodes { name } totalCount counts(by: []) { count }')).toBeLessThan(1.5 * ROWS);
});

test('a pass that fails makes room for the next, and none begins once the request has ended', async () => {
  const ending = new AbortController();
  const pace = new Pace('a caller', ending.signal);
  const late = vi.fn();
  const steps = [() => Promise.reject(new Error('failed')), () => ending.abort(), late];
  const ends = await Promise.allSettled(steps.map((step) => pace.pass(ROWS_AT_ONCE + 1, step)));
  expect(ends.map(({ status }) => status)).toEqual(['rejected', 'fulfilled', 'rejected']);
  expect(late).not.toHaveBeenCalled();
});

describe('parts', () => {
  test('a page is streamed and deferred in full, unless `if` says no', {
    tags: 'heavy',
  }, async () => {
    const gateway = await start(APPLIANCE);
    const query = `query ($split: Boolean!) { devices(first: 1000) {
      nodes @stream(initialCount: 10, if: $split) { refId ... @defer(if: $split, label: "n") { name } } } }`;
    const { data, parts } = await inParts(gateway, query, { split: true });
    expect(data.devices.nodes).toEqual(times(10, (index) => ({ refId: `d${index}` })));
    expect(parts.flatMap(({ items = [] }) => items)).toHaveLength(990);
    expect(parts.filter(({ label }) => label === 'n')).toHaveLength(1000);
    const whole = await inParts(gateway, query, { split: false });
    expect([whole.data.devices.nodes.length, whole.parts]).toEqual([1000, []]);
  });

  test.each(['@stream { name }', '{ ... @defer { name } }'])(
    'aliases of %s share the bound, and lose no row',
    { tags: 'heavy' },
    async (selection) => {
      const fields = aliased(12, () => `devices(first: 1000) { nodes ${selection} }`);
      const { data, parts, codes } = await inParts(await start(APPLIANCE), `{ ${fields} }`);
      const inPlace = Object.values(data).flatMap(({ nodes }) => nodes.filter(({ name }) => name));
      expect([inPlace.length + parts.length, codes]).toEqual([12_000, []]);
      expect(parts.length).toBeLessThanOrEqual(5000);
    },
  );

  test('a list inside a list is counted before any of it is deferred', {
    tags: 'heavy',
  }, async () => {
    const { data, parts, codes } = await inParts(
      await start(APPLIANCE),
      '{ devices(last: 3) { nodes { chassis { devices { ... @defer { name } } } } } }',
    );
    expect([parts, codes]).toEqual([[], []]);
    expect(data.devices.nodes[2].chassis.devices).toHaveLength(ROWS - 1);
  });

  test('parts that can no longer come in place count against the cost', {
    tags: 'heavy',
  }, async () => {
    const gateway = await start(APPLIANCE, { maxCost: 5 * ROWS });
    const ask = (directive) =>
      inParts(gateway, `{ chassisList { nodes { devices { ... ${directive} { name } } } } }`);
    expect((await ask('')).codes).toEqual([]);
    const { parts, codes } = await ask('@defer');
    expect(parts.length).toBeLessThan(5000);
    expect(codes).toEqual(['LIMIT_EXCEEDED']);
  });
});

// @module-tag heavy

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gatewayToSeveral, simulateSeveral } from '../support/appliances.js';
import { gatewayTo } from '../support/gateway.js';
import { historyPath } from '../support/history.js';
import { eventually, RESTING } from '../support/mirror.js';

// The gateway over several appliances against the plain union of one gateway for each.

const RUNS = Number(process.env.PROPERTY_RUNS ?? 15);
/** Not in the order of their keys. */
const ESTATES = {
  west: { size: { devices: 24 } },
  flex: { size: { devices: 12 }, product: 'powerflex' },
  east: { size: { devices: 24 } },
};
const KEYS = Object.keys(ESTATES);
const FIELDS =
  'refId name health deviceType memoryGb chassis { refId serviceTag } credential { label }';
const NODE = `appliance { key } ${FIELDS}`;

const { filter } = fc.letrec((tie) => ({
  filter: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(
      {},
      { health: { eq: 'GREEN' } },
      { memoryGb: { gt: 64 } },
      { serviceTag: { contains: '1' } },
      { chassis: {} },
      { chassis: { health: { eq: 'GREEN' } } },
      { chassis: { appliance: { key: { eq: 'east' } } } },
    ),
    fc.subarray(KEYS).map((keys) => ({ appliance: { key: { in: keys } } })),
    fc.record({ not: tie('filter') }),
    fc.record({ or: fc.tuple(tie('filter'), tie('filter')) }),
    fc.record({ and: fc.tuple(tie('filter'), tie('filter')) }),
  ),
}));

const VALUES = {
  APPLIANCE: (row) => row.appliance.key,
  NAME: (row) => row.name,
  HEALTH: (row) => row.health,
  DEVICE_TYPE: (row) => row.deviceType,
  MEMORY_GB: (row) => row.memoryGb,
};
const order = fc.array(
  fc.record({
    field: fc.constantFrom(...Object.keys(VALUES)),
    direction: fc.constantFrom('ASC', 'DESC'),
  }),
  { maxLength: 3, size: 'max' },
);

/** The filter for a gateway that has only this appliance, and does not know its key. */
function filterFor(key, given) {
  if (Array.isArray(given)) return given.map((part) => filterFor(key, part));
  if (typeof given !== 'object') return given;
  const keys = given.appliance?.key;
  if (keys) return (keys.in ?? [keys.eq]).includes(key) ? {} : { not: {} };
  return Object.fromEntries(Object.entries(given).map(([name, on]) => [name, filterFor(key, on)]));
}

function compare(a, b, direction = 'ASC') {
  if (a === b) return 0;
  if (a === null || b === null) return a === null ? 1 : -1;
  return a < b === (direction === 'ASC') ? -1 : 1;
}

async function unionOf(separate, given, orderBy) {
  const rows = [];
  for (const key of KEYS) {
    const { devices } = await separate[key].data(
      `query ($filter: DeviceFilter) { devices(filter: $filter, first: 1000) { nodes { ${FIELDS} } } }`,
      { filter: filterFor(key, given) },
    );
    rows.push(...devices.nodes.map((row) => ({ appliance: { key }, ...row })));
  }
  if (orderBy.length === 0) return rows;
  return rows.sort(
    (a, b) =>
      orderBy
        .map(({ field, direction }) => compare(VALUES[field](a), VALUES[field](b), direction))
        .find(Boolean) ??
      (compare(a.refId, b.refId) || compare(a.appliance.key, b.appliance.key)),
  );
}

const PAGE = `query ($filter: DeviceFilter, $orderBy: [DeviceOrder!], $first: Int, $last: Int, $after: String, $before: String) {
  devices(filter: $filter, orderBy: $orderBy, first: $first, last: $last, after: $after, before: $before) {
    edges { cursor node { ${NODE} } } pageInfo { hasNextPage hasPreviousPage }
  }
}`;

const COUNTS = `query ($filter: DeviceFilter) { devices(filter: $filter) {
  totalCount
  byHealth: counts(by: [HEALTH]) { health count sum { memoryGb } }
  byChassis: counts(by: [CHASSIS]) { chassis { refId appliance { key } } count sum { memoryGb } }
  byAppliance: counts(by: [APPLIANCE, HEALTH]) { appliance { key } health count sum { memoryGb } }
  all: counts(by: []) { count sum { memoryGb } }
} }`;

function expectGroups(groups, rows, sharedBy) {
  const expected = new Map();
  for (const row of rows) {
    const id = JSON.stringify(sharedBy(row));
    const group = expected.get(id) ?? { ...sharedBy(row), count: 0, sum: { memoryGb: 0 } };
    group.count += 1;
    group.sum.memoryGb += row.memoryGb ?? 0;
    expected.set(id, group);
  }
  const given = groups.map((group) => ({ ...group, sum: { memoryGb: group.sum.memoryGb ?? 0 } }));
  expect(given).toEqual(expect.arrayContaining([...expected.values()]));
  const sizes = [...expected.values()].map(({ count }) => count).sort((a, b) => b - a);
  expect(given.map(({ count }) => count)).toEqual(sizes);
}

async function checkPages(ask, question, rows, { size, backward, bounds }) {
  const cursors = [];
  /** Reads a page between two rows, by their places in the whole list. */
  async function checkPage(after, before) {
    const { devices } = await ask(PAGE, {
      ...question,
      [backward ? 'last' : 'first']: size,
      after: cursors[after],
      before: cursors[before],
    });
    const from = after === undefined ? 0 : after + 1;
    const to = Math.max(from, before ?? rows.length);
    const start = backward ? Math.max(from, to - size) : from;
    const end = Math.min(to, start + size);
    expect(devices.edges.map(({ node }) => node)).toEqual(rows.slice(start, end));
    expect(devices.pageInfo).toEqual({
      hasPreviousPage: start > (backward ? from : 0),
      hasNextPage: end < (backward ? rows.length : to),
    });
    for (const [index, { cursor }] of devices.edges.entries()) cursors[start + index] = cursor;
    return { start, end };
  }
  let page = await checkPage();
  while (backward && page.start > 0) page = await checkPage(undefined, page.start);
  while (!backward && page.end < rows.length) page = await checkPage(page.end - 1);
  if (rows.length === 0) return;
  for (const [after, before] of bounds) await checkPage(after % rows.length, before % rows.length);
  await (backward ? checkPage(undefined, 0) : checkPage(rows.length - 1));
}

const SOURCES = {
  live: () => ({}),
  'from the mirror': () => RESTING,
  'at a past time': () => ({ ...RESTING, historyUrl: historyPath() }),
};

/** Waits until the history has what the questions need, and gives that time. */
const recordedTime = (several) =>
  eventually(async () => {
    const at = new Date().toISOString();
    const query = `{ devices(first: 1000) { nodes { ${NODE} } } }`;
    const answer = await several.post('/graphql', { query, extensions: { at } });
    expect((await answer.json()).errors).toBeUndefined();
    return at;
  });

test.each(Object.keys(SOURCES).map((name, seed) => [name, seed]))(
  'pages, counts and exports are the union of the separate answers, %s',
  async (source, seed) => {
    const asms = await simulateSeveral(ESTATES);
    // Equal ids then stand for rows that differ.
    asms.east.drift(12);
    for (const chassis of asms.east.estate.chassis) chassis.serviceTag += '-EAST';
    const separate = {};
    for (const key of KEYS) separate[key] = await gatewayTo(asms[key]);
    const settings = SOURCES[source]();
    const several = await gatewayToSeveral(asms, settings);
    const at = settings.historyUrl && (await recordedTime(several));
    const send = (path, query, variables, more = {}) =>
      several.post(path, { query, variables, extensions: { at }, ...more });
    async function ask(query, variables) {
      const { data, errors } = await (await send('/graphql', query, variables)).json();
      expect(errors).toBeUndefined();
      return data;
    }
    const paging = fc.record({
      size: fc.constantFrom(7, 12, 24, 25, 100),
      backward: fc.boolean(),
      bounds: fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 2, maxLength: 2 }),
    });

    await fc.assert(
      fc.asyncProperty(filter, order, paging, async (filter, orderBy, paging) => {
        const rows = await unionOf(separate, filter, orderBy);
        await checkPages(ask, { filter, orderBy }, rows, paging);

        const { devices } = await ask(COUNTS, { filter });
        expect([devices.totalCount, devices.all[0].count]).toEqual([rows.length, rows.length]);
        expectGroups(devices.byHealth, rows, ({ health }) => ({ health }));
        expectGroups(devices.byAppliance, rows, ({ appliance, health }) => ({ appliance, health }));
        expectGroups(devices.byChassis, rows, ({ appliance, chassis }) => ({
          chassis: chassis && { refId: chassis.refId, appliance },
        }));

        const exported = await send(
          '/export',
          `query ($filter: DeviceFilter, $orderBy: [DeviceOrder!]) {
            devices(filter: $filter, orderBy: $orderBy, first: 25) { nodes { ${NODE} } }
          }`,
          { filter, orderBy },
          { format: 'ndjson' },
        );
        const lines = (await exported.text()).split('\n').filter(Boolean);
        expect(lines.map((line) => JSON.parse(line))).toEqual(rows);
      }),
      { seed, numRuns: RUNS, endOnFailure: true },
    );
  },
  120_000,
);

import { expect, onTestFinished, test, vi } from 'vitest';
import { devices } from '../../src/asm/resources/device.js';
import { servers } from '../../src/asm/resources/server.js';
import { SLICE_WORK } from '../../src/base/event-loop.js';
import { Executor } from '../../src/engine/executor/executor.js';
import { FORMATS } from '../../src/export/formats.js';
import { awkwardRequests } from '../support/awkward-requests.js';
import { READ_TOKEN, start } from '../support/gateway.js';
import { bearer } from '../support/http.js';
import { countValues, workOf } from '../support/work.js';

const ESTATE = { size: { devices: 600, chassis: 36 }, behaviour: { staticEstate: true } };
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const nest = (count, open, core, close) => open.repeat(count) + core + close.repeat(count);

function countReads(field) {
  const spy = vi.spyOn(field, 'read');
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.length;
}

/** A turn may end with one list of its own length, and two turns may fall between two looks. */
const LONGEST_STRETCH = 4 * SLICE_WORK;

test('a list below many rows is gone through once', { tags: 'heavy' }, async () => {
  const { data } = await start(ESTATE);
  const counted = countValues();
  const { result, values } = await workOf(
    () => data('{ devices(first: 600) { nodes { groups { name devices { totalCount } } } } }'),
    counted,
  );
  expect(result.devices.nodes.flatMap(({ groups }) => groups)).toContainEqual({
    name: 'Global',
    devices: { totalCount: expect.toSatisfy((count) => count > 300) },
  });
  expect(values).toBeLessThan(600 * 30);
});

test('an `or` through one link follows it once', { tags: 'heavy' }, async () => {
  const { data } = await start(ESTATE);
  const names = times(200, (index) => `chassis-${String(index).padStart(2, '0')}`);
  const counted = countValues();
  const count = (filter) =>
    workOf(
      () =>
        data('query ($filter: DeviceFilter) { devices(filter: $filter) { totalCount } }', {
          filter,
        }),
      counted,
    );
  const among = await count({ chassis: { name: { in: names } } });
  const either = await count({ or: names.map((eq) => ({ chassis: { name: { eq } } })) });
  expect(either.result).toEqual(among.result);
  expect(among.result.devices.totalCount).toBeGreaterThan(100);
  expect(either.values).toBeLessThan(among.values + 36 * 200);
});

test('an `or` into the same parts goes into them once', { tags: 'heavy' }, async () => {
  const { asm, data } = await start(ESTATE);
  const count = (filter) =>
    data('query ($filter: ServerFilter) { servers(filter: $filter) { totalCount } }', { filter });
  const having = (current) => ({ nics: { some: { identities: { some: { current } } } } });
  const ends = times(100, (index) => `:${String(index).padStart(2, '0')}`);
  const reads = countReads(servers.fields.nics);
  const either = await count({ or: ends.map((endsWith) => having({ endsWith })) });
  expect(reads()).toBe(asm.estate.servers.length);
  const neither = await count({ and: ends.map((endsWith) => ({ not: having({ endsWith }) })) });
  expect(either.servers.totalCount).toBeGreaterThan(10);
  expect(either.servers.totalCount + neither.servers.totalCount).toBe(asm.estate.servers.length);
});

test('an `or` on one field reads it once', async () => {
  const { asm, data } = await start(ESTATE);
  const reads = countReads(devices.fields.name);
  const or = times(100, (index) => `{ name: { ieq: "BLADE-${index + 10}" } }`);
  const { totalCount } = (await data(`{ devices(filter: { or: [${or}] }) { totalCount } }`))
    .devices;
  expect([totalCount, reads()]).toEqual([100, asm.estate.devices.length]);
});

test('a filter below many rows is compiled once, and a variable is read once', async () => {
  const { data } = await start(ESTATE);
  const made = vi.spyOn(Set.prototype, 'add');
  onTestFinished(() => made.mockRestore());
  const tags = ['a-tag-to-count', ...times(500, String)];
  await data(
    `query ($tags: [String!]) { chassisList { nodes { credential {
      devices(filter: { or: [${times(50, () => '{ serviceTag: { in: $tags } }')}] }) { totalCount } } } } }`,
    { tags },
  );
  expect(made.mock.calls.filter(([value]) => value === tags[0])).toHaveLength(1);
});

const EXPLODING = `{ devices(first: 200, filter: { chassis: {} }) { nodes { ${nest(3, 'chassis { devices {', 'name', '} }')} } } }`;

test('a large answer is built in slices, and a small request passes it', {
  tags: 'heavy',
}, async () => {
  const { data, as } = await start(ESTATE);
  const other = as(bearer(READ_TOKEN));
  await other.data('{ __typename }');
  const finished = [];
  const counted = countValues();
  const { values, longest } = await workOf(async () => {
    const before = counted();
    const large = data(EXPLODING).then(() => finished.push('large'));
    await vi.waitFor(() => expect(counted() - before).toBeGreaterThan(5000), {
      interval: 1,
      timeout: 30_000,
    });
    await other.data('{ __typename }').then(() => finished.push('small'));
    await large;
  }, counted);
  expect(finished).toEqual(['small', 'large']);
  expect(values).toBeGreaterThan(LONGEST_STRETCH);
  expect(longest).toBeLessThan(LONGEST_STRETCH);
});

test('the many fields that share one reply go through it a few at a time', {
  tags: 'heavy',
}, async () => {
  const { data } = await start(ESTATE);
  const ids = countReads(devices.fields.refId);
  const pages = times(99, (index) => `p${index}: devices(first: 600) { pageInfo { hasNextPage } }`);
  const { longest, values } = await workOf(() => data(`{ ${pages} }`), ids);
  expect(values).toBeGreaterThan(99 * 600);
  expect(longest).toBeLessThan(values / 2);
});

test('wide queries that arrive together are begun a few at a time', { tags: 'heavy' }, async () => {
  const { gateway } = await start();
  const begun = vi.spyOn(Executor.prototype, 'execute');
  onTestFinished(() => begun.mockRestore());
  const query = `{ ${times(90, (index) => `p${index}: networks(first: 1) { nodes { name } }`)} }`;
  const { result, values, longest } = await workOf(
    () => Promise.all(times(40, () => gateway.execute({ query }))),
    () => begun.mock.calls.length,
  );
  expect(result.flatMap(({ errors = [] }) => errors)).toEqual([]);
  expect(values).toBe(40);
  expect(longest).toBeLessThan(20);
});

test('exports that run together write a few slices at a time', { tags: 'heavy' }, async () => {
  const { post } = await start(ESTATE);
  let slices = 0;
  const { open } = FORMATS.ndjson;
  const opened = vi.spyOn(FORMATS.ndjson, 'open').mockImplementation((layout) => ({
    write(slice) {
      slices += 1;
      open(layout).write(slice);
      // A reader that always keeps up.
      return '.';
    },
  }));
  onTestFinished(() => opened.mockRestore());
  const query = `{ deviceGroups(filter: { name: { eq: "Global" } }) { nodes {
    members: devices(first: 300) { nodes { name } }
    others: devices(first: 300) { nodes { name } } } } }`;
  const download = async () => (await post('/export?format=ndjson&rows=members', { query })).text();
  const { result, longest } = await workOf(
    () => Promise.all(times(60, download)),
    () => slices,
  );
  expect(result).toEqual(times(60, () => expect.stringMatching(/^\.{10,}$/)));
  expect(longest).toBeLessThan(16);
});

test('slices do not split batches', { tags: 'heavy' }, async () => {
  const { asm, query } = await start(ESTATE);
  await query('{ networks { totalCount } }');
  const wide = times(90, (index) => `a${index}: name`);
  const narrow = await query('{ devices(first: 600) { nodes { server { model } } } }');
  asm.resetCalls();
  const { errors, calls } = await query(
    `{ devices(first: 600) { nodes { ${wide} server { model } } } }`,
  );
  expect([errors, calls]).toEqual([undefined, narrow.calls]);
});

test.each([
  ['long keys', `{ devices(first: 100) { nodes { ${'k'.repeat(30_000)}: name } } }`],
  [
    'long texts',
    '{ deviceGroups(first: 1) { nodes { devices(first: 100) { nodes { groups { description } } } } } }',
  ],
  [
    'errors',
    `{ devices { counts(by: [MODEL, HEALTH, STATE, COMPLIANCE]) { ${times(20, (index) => `a${index}: kind`)} } } }`,
  ],
])('%s count towards the cost', async (_, document) => {
  const { asm, query } = await start({}, { maxCost: 5000 });
  for (const group of asm.estate.deviceGroups) group.groupDescription = 'text '.repeat(10_000);
  const { errors } = await query(document);
  expect(errors.map(({ extensions }) => extensions.limit?.name)).toContain('GATEWAY_MAX_COST');
});

test('awkward requests are answered or refused by a limit, with bounded work between turns', {
  tags: 'heavy',
}, async () => {
  const { query } = await start(
    { size: { devices: 150 }, behaviour: { staticEstate: true } },
    { maxCost: 100_000 },
  );
  const counted = countValues();
  let answered = 0;
  for (const request of awkwardRequests(2, Number(process.env.PROPERTY_RUNS ?? 25), 0.1)) {
    const { result, values, longest } = await workOf(
      () => query(request.query, request.variables),
      counted,
    );
    const faults = (result.errors ?? []).filter(
      ({ message, extensions }) =>
        extensions.code !== 'LIMIT_EXCEEDED' && !message.includes('is null where'),
    );
    expect(faults, request.query).toEqual([]);
    expect(longest, request.query).toBeLessThan(LONGEST_STRETCH);
    expect(values, request.query).toBeLessThan(500_000);
    answered += Number(!result.errors);
  }
  expect(answered).toBeGreaterThan(12);
});

test('requests that came together share their calls, though they take turns on the CPU', {
  tags: 'heavy',
}, async () => {
  const { asm, query } = await start({
    ...ESTATE,
    behaviour: { staticEstate: true, latencyMs: 1 },
  });
  const document = `{ devices(first: 300) { nodes { ${times(60, (index) => `a${index}: name`)} chassis { name } } } }`;
  await query(document);
  const { calls } = await query(document);
  asm.resetCalls();
  // Only the first call is slow, so that all requests have come by the time that it is answered.
  asm.behaviour.latencyMs = 500;
  const answers = Promise.all(times(8, () => query(document)));
  await vi.waitFor(() => expect(asm.callCount).toBeGreaterThan(0), { interval: 1 });
  asm.behaviour.latencyMs = 1;
  await answers;
  expect(asm.callCount).toBeLessThanOrEqual(2 * calls);
  asm.resetCalls();
  expect((await query(document)).calls).toBe(calls);
});

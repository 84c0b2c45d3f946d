import { expect, test } from 'vitest';
import { reads, refIds, start } from '../support/gateway.js';
import { chassisRows, readPage, walkPages } from './model.js';

const withChassis = (count, behaviour = {}) =>
  start({ estate: { chassis: chassisRows(count, 1) }, behaviour });

test('turns first and after into limit and offset', async () => {
  const { asm, data } = await withChassis(233);
  const { pageInfo } = await readPage(data, { first: 10 });
  await readPage(data, { first: 10, after: pageInfo.endCursor });
  expect(reads(asm)).toEqual(['/Chassis?offset=0&limit=11', '/Chassis?offset=9&limit=12']);
});

test('gives 50 rows by default, and none for first: 0', async () => {
  const { data } = await withChassis(51);
  expect(await readPage(data, {})).toMatchObject({
    nodes: { length: 50 },
    pageInfo: { hasNextPage: true, hasPreviousPage: false },
  });
  expect(await readPage(data, { first: 0 })).toMatchObject({
    nodes: [],
    pageInfo: { hasNextPage: true, endCursor: null },
  });
});

test.each([
  [{ serviceTag: { eq: 'a+b' } }, ['eq,serviceTag,a+b']],
  [{ serviceTag: { in: ['A1', 'a b'] } }, ['eq,serviceTag,A1,a b']],
  [
    { and: [{ serviceTag: { contains: '1' } }, { health: { eq: 'RED' } }] },
    ['co,serviceTag,1', 'eq,health,RED'],
  ],
  [{ serviceTag: { eq: 'a,b' } }, []],
  [{ serviceTag: { eq: '' } }, []],
  [{ serviceTag: { icontains: 'a' } }, []],
  [{ name: { eq: 'A1' } }, []],
  [{ health: { eq: 'OTHER' } }, []],
  [{ not: { serviceTag: { eq: 'A1' } } }, []],
])('sends %j to ASM as %j, in one call', async (filter, sent) => {
  const { asm, data } = await withChassis(233);
  expect((await readPage(data, { filter })).nodes.length).toBeGreaterThan(0);
  expect(asm.calls.slice(1).map(({ query }) => query.getAll('filter'))).toEqual([sent]);
});

test('sends an attested order, and no other', async () => {
  const { asm, data } = await withChassis(233);
  await readPage(data, { orderBy: [{ field: 'SERVICE_TAG', direction: 'DESC' }] });
  await readPage(data, { orderBy: [{ field: 'NAME' }] });
  expect(asm.calls.slice(1).map(({ query }) => query.get('sort'))).toEqual(['-serviceTag', null]);
});

test('finds the rows of an enum value that ASM spells otherwise', async () => {
  const { data } = await start({
    estate: {
      chassis: [
        { refId: 'a', health: 'Red' },
        { refId: 'b', health: 'GREEN' },
      ],
    },
  });
  expect(refIds((await readPage(data, { filter: { health: { eq: 'RED' } } })).nodes)).toEqual([
    'a',
  ]);
});

test.each([
  [{ filter: { serviceTag: { eq: 'A1' }, ipAddress: { contains: '1' } } }],
  [{ orderBy: [{ field: 'SERVICE_TAG' }] }],
])('remembers the column that ASM refused in %j', async (variables) => {
  const { asm, data } = await withChassis(51, { refusedColumns: ['serviceTag'] });
  await readPage(data, variables);
  asm.resetCalls();
  await readPage(data, variables);
  expect(asm.calls.map(({ status }) => status)).toEqual([200]);
  expect(reads(asm)[0].includes('managementIP')).toBe('filter' in variables);
});

test('stops scanning once the page is full', { tags: 'heavy' }, async () => {
  const { asm, data } = await start({ size: { devices: 5000 } });
  await data('{ devices(filter: { health: { eq: RED } }, first: 5) { nodes { name } } }');
  expect(reads(asm)).toHaveLength(1);
});

test('counts with the count operation, and reads the last page by it', async () => {
  const { asm, data } = await start();
  expect(await data('{ devices { totalCount } }')).toEqual({ devices: { totalCount: 120 } });
  expect(reads(asm)).toEqual(['/ManagedDevice/count']);
  expect(refIds((await data('{ devices(last: 3) { nodes { refId } } }')).devices.nodes)).toEqual(
    refIds(asm.estate.devices.slice(-3)),
  );
  expect(reads(asm).at(-1)).toBe('/ManagedDevice?offset=116&limit=5');
});

test('fails, where it can tell that rows are out of reach', async () => {
  const { query } = await start({ behaviour: { ignoreOffset: true, maxLimit: 50 } });
  expect((await query('{ devices(first: 100) { nodes { name } } }')).errors[0].message).toMatch(
    /120 rows.*only 50/,
  );
});

test.each([[[]], [[{ field: 'REF_ID' }]]])(
  'goes on from a cursor after rows came and went (order %j)',
  async (orderBy) => {
    const { asm, data } = await withChassis(51);
    const all = refIds((await walkPages(data, { orderBy }, 1000, false)).pages[0].nodes);
    const first = await readPage(data, { orderBy, first: 10 });
    const second = async () =>
      refIds((await readPage(data, { orderBy, first: 10, after: first.pageInfo.endCursor })).nodes);
    asm.estate.chassis.unshift({ refId: 'a-newcomer' });
    expect(await second()).toEqual(all.slice(10, 20));
    asm.estate.chassis = asm.estate.chassis.filter(
      ({ refId }) => !all.slice(0, 10).includes(refId),
    );
    expect(await second()).toEqual(all.slice(10, 20));
  },
);

test('takes the rows between two cursors', async () => {
  const { asm, data } = await withChassis(20);
  const { edges } = (await data('{ chassisList { edges { cursor } } }')).chassisList;
  const between = { after: edges[2].cursor, before: edges[8].cursor };
  expect(refIds((await readPage(data, between)).nodes)).toEqual(
    refIds(asm.estate.chassis.slice(3, 8)),
  );
  expect(refIds((await readPage(data, { ...between, last: 2 })).nodes)).toEqual(
    refIds(asm.estate.chassis.slice(6, 8)),
  );
});

test('refuses a bad page size, cursor or filter with its reason, before any call', async () => {
  const { asm, data, query } = await withChassis(5);
  const { endCursor } = (await readPage(data, { first: 1 })).pageInfo;
  asm.resetCalls();
  for (const [field, reason] of [
    ['chassisList(first: 1001)', /1001.*0 to 1000/],
    ['chassisList(last: -1)', /`last` is -1/],
    ['chassisList(first: 1, last: 1)', /not both/],
    ['chassisList(after: "nonsense")', /not a cursor/],
    [
      `chassisList(before: "${endCursor}", orderBy: [{ field: NAME }])`,
      /another list, filter or order/,
    ],
    [`devices(after: "${endCursor}")`, /another list/],
    ['chassisList(filter: { name: { eq: null } })', /isNull/],
    ['chassisList(filter: { updatedAt: { gt: "2016-02-30T00:00:00Z" } })', /DateTime/],
  ]) {
    const { errors } = await query(`{ ${field} { nodes { id } } }`);
    expect(errors).toMatchObject([
      { message: expect.stringMatching(reason), extensions: { code: 'BAD_USER_INPUT' } },
    ]);
  }
  expect(asm.callCount).toBe(0);
});

test('reads a list once for a page and its count', async () => {
  const { asm, data } = await withChassis(233);
  await readPage(data, { filter: { name: { eq: 'a' } }, first: 2, count: true });
  expect(reads(asm)).toHaveLength(1);
});

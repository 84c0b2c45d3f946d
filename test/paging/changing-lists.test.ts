import { expect, test } from 'vitest';
import { gatewayTo, refIds, start } from '../support/gateway.js';
import { serve } from '../support/http.js';
import { json, stubbed } from '../support/stub.js';
import { chassisRows, readPage, walkPages } from './model.js';

/** An appliance with 300 chassis in pages of at most 100, which `change` alters before each later page. */
async function restless(change) {
  const rows = Array.from({ length: 300 }, (_, index) => ({ refId: `c${index}` }));
  const limits = [];
  const url = await serve((request, response) => {
    const query = new URL(request.url, 'http://asm').searchParams;
    const [offset, limit] = [Number(query.get('offset')), Number(query.get('limit'))];
    if (request.method === 'GET' && !request.url.includes('/Chassis'))
      return response.writeHead(403).end();
    limits.push(limit);
    if (offset > 0) change(rows, limits.length);
    const body =
      request.method === 'POST'
        ? { apiKey: 'k', apiSecret: 's' }
        : rows.slice(offset, offset + Math.min(limit, 100));
    response.setHeader('content-type', 'application/json').end(JSON.stringify(body));
  });
  return {
    rows,
    limits,
    ...(await gatewayTo({ url, accounts: [{ username: 'a', password: 'b' }] })),
  };
}

const ALL = '{ chassisList(first: 1000, orderBy: [{ field: NAME }]) { nodes { refId } } }';

test.each([
  ['come', (rows, call) => call % 3 === 0 && rows.unshift({ refId: `new${call}` })],
  ['go', (rows, call) => call % 3 === 0 && rows.shift()],
])('a scan loses no row, and never asks for everything, while rows %s', async (_, change) => {
  const { rows, limits, data } = await restless(change);
  const found = refIds((await data(ALL)).chassisList.nodes);
  expect(found).toEqual(expect.arrayContaining(refIds(rows).filter((id) => id.startsWith('c'))));
  expect(new Set(found).size).toBe(found.length);
  expect(Math.max(...limits)).toBeLessThan(5000);
});

test.each([
  ['turns', (rows) => rows.push(...rows.splice(0, 60))],
  [
    'grows at its start',
    (rows, call) =>
      rows.unshift(...Array.from({ length: 60 }, (_, index) => ({ refId: `${call} ${index}` }))),
  ],
])('a list that %s at every call is an error, not a short answer', async (_, change) => {
  const { query } = await restless(change);
  expect((await query(ALL)).errors[0].message).toContain('kept changing');
});

test('paging backward from a row that no longer matches still knows what follows', async () => {
  const { asm, data } = await start({
    estate: { chassis: chassisRows(20, 1).map((row) => ({ ...row, name: 'on' })) },
  });
  const filter = { name: { eq: 'on' } };
  const { endCursor } = (await readPage(data, { filter, first: 5 })).pageInfo;
  asm.estate.chassis[4].name = 'off';
  expect(await readPage(data, { filter, last: 50, before: endCursor })).toMatchObject({
    nodes: { length: 4 },
    pageInfo: { hasNextPage: true },
  });
});

test('a row that ASM sends twice comes once, and the pages end', async () => {
  const { data } = await stubbed({ '/Chassis': json([...'abac'].map((refId) => ({ refId }))) });
  for (const size of [1, 10]) {
    expect(
      (await walkPages(data, {}, size, false)).pages.flatMap(({ nodes }) => refIds(nodes)),
    ).toEqual([...'abc']);
  }
});

const hundred = () => Array.from({ length: 100 }, (_, index) => ({ refId: `c${index}` }));
const move = (rows, from, to) => rows.splice(to, 0, ...rows.splice(from, 1));

test.each([
  ['its row moves to the end', 10, (rows) => move(rows, 9, 99), 'c10'],
  ['its row moves to the start', 10, (rows) => move(rows, 9, 0), 'c10'],
  ['its row, the first of all, moves to the end', 1, (rows) => move(rows, 0, 99), 'c1'],
  ['the row before it moves to the end', 10, (rows) => move(rows, 8, 99), 'c10'],
  ['the row after it moves to the end', 10, (rows) => move(rows, 10, 99), 'c11'],
  ['the row after it moves to the start', 10, (rows) => move(rows, 10, 0), 'c11'],
  [
    'its row moves, and the one before it goes',
    10,
    (rows) => move(rows, 9, 99) && rows.splice(8, 1),
    'c10',
  ],
])('a cursor without an order keeps its place when %s', async (_, first, change, next) => {
  const { asm, data } = await start({ estate: { chassis: hundred() } });
  const { endCursor: after } = (await readPage(data, { first })).pageInfo;
  change(asm.estate.chassis);
  expect(refIds((await readPage(data, { first: 1, after })).nodes)).toEqual([next]);
});

test('paging backward keeps its place when the row of the cursor moves to the start', async () => {
  const { asm, data } = await start({ estate: { chassis: hundred() } });
  const { startCursor: before } = (await readPage(data, { last: 10 })).pageInfo;
  move(asm.estate.chassis, 90, 0);
  expect(refIds((await readPage(data, { last: 1, before })).nodes)).toEqual(['c89']);
});

test.each([[undefined], [[{ field: 'REF_ID' }]]])(
  'paging towards a cursor ends at it, under the order %j',
  async (orderBy) => {
    const { data } = await start({ estate: { chassis: hundred() } });
    const { endCursor: middle } = (await readPage(data, { first: 26, orderBy })).pageInfo;
    const sizes = async (variables, [more, from, cursor]) => {
      const { nodes, pageInfo } = await readPage(data, { ...variables, orderBy });
      const rest =
        pageInfo[more] && nodes.length > 0
          ? await sizes({ ...variables, [from]: pageInfo[cursor] }, [more, from, cursor])
          : [];
      return [nodes.length, ...rest];
    };
    expect(
      await sizes({ first: 10, before: middle }, ['hasNextPage', 'after', 'endCursor']),
    ).toEqual([10, 10, 5]);
    expect(
      await sizes({ last: 37, after: middle }, ['hasPreviousPage', 'before', 'startCursor']),
    ).toEqual([37, 37]);
  },
);

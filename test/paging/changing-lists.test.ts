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

test('a list that never holds still is an error, not a short answer', async () => {
  const { query } = await restless((rows) => rows.push(...rows.splice(0, 60)));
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

import { expect, test } from 'vitest';
import { refIds } from '../support/gateway.js';
import { json, stubbed } from '../support/stub.js';

const withChassis = (property, values) =>
  stubbed({ '/Chassis': json(values.map((value) => ({ refId: value, [property]: value }))) });

const found = async ({ data }, args) =>
  refIds((await data(`{ chassisList(${args}) { nodes { refId } } }`)).chassisList.nodes);

test('a natural order goes by numbers and ignores case, and the plain one is as it was', async () => {
  const gateway = await withChassis('name', [
    'blade-10',
    'Blade-3',
    'blade-2',
    '10.0.0.100',
    '10.0.0.9',
    'blade',
  ]);
  expect(await found(gateway, 'orderBy: { field: NAME, natural: true }')).toEqual([
    '10.0.0.9',
    '10.0.0.100',
    'blade',
    'blade-2',
    'Blade-3',
    'blade-10',
  ]);
  expect(await found(gateway, 'orderBy: { field: NAME }')).toEqual([
    '10.0.0.100',
    '10.0.0.9',
    'Blade-3',
    'blade',
    'blade-10',
    'blade-2',
  ]);
});

test('a cursor of one order is refused under the other, and released cursors still hold', async () => {
  const { query, data } = await withChassis('name', ['a', 'b']);
  const page = (natural, after) =>
    `{ chassisList(first: 1, filter: { name: { in: ["a", "b"] } }, orderBy: { field: NAME, natural: ${natural} }, after: "${after}") { nodes { refId } } }`;
  expect(
    (await data(page(false, 'WyI4M29rM2l3NGIyIiwiYSIsMCxbImEiXSxudWxsLCJiIl0'))).chassisList.nodes,
  ).toEqual([{ refId: 'b' }]);
  expect(
    (await query(page(true, 'WyI4M29rM2l3NGIyIiwiYSIsMCxbImEiXSxudWxsLCJiIl0'))).errors[0].message,
  ).toContain('another list, filter or order');
});

test.each([
  ['lt: "2.10"', ['2.9', '2.09.1', '1.100']],
  ['gte: "2.10"', ['2.10', '2.10.0', '10.0', 'A03']],
  ['gt: "a02", lte: "a03"', ['A03']],
  ['ieq: "a03"', ['A03']],
  ['endsWith: ".0"', ['2.10.0', '10.0']],
])('versions under %s', async (operators, expected) => {
  const gateway = await withChassis('midPlaneVersion', [
    '2.9',
    '2.09.1',
    '1.100',
    '2.10',
    '2.10.0',
    '10.0',
    'A03',
  ]);
  expect(await found(gateway, `filter: { midplaneVersion: { ${operators} } }`)).toEqual(expected);
});

const ADDRESSES = [
  '10.1.15.255',
  '10.1.16.0',
  '10.1',
  '010.1.0.1',
  'N/A',
  '2001:DB8::5',
  '2001:db9::5',
];

test.each([
  ['10.1.0.0/20', ['10.1.15.255']],
  ['10.1.16.7/24', ['10.1.16.0']],
  ['0.0.0.0/0', ['10.1.15.255', '10.1.16.0']],
  ['2001:db8::/32', ['2001:DB8::5']],
])('the subnet %s', async (subnet, expected) => {
  const gateway = await withChassis('managementIP', ADDRESSES);
  expect(await found(gateway, `filter: { ipAddress: { inSubnet: "${subnet}" } }`)).toEqual(
    expected,
  );
});

test.each([
  ['10.1.0.0', 'no prefix length'],
  ['10.1/16', 'whole IPv4 or IPv6 address'],
  ['10.1.0.0/33', 'from 0 to 32'],
  ['10.1.0.0/255.255.0.0', 'from 0 to 32'],
  ['::/129', 'from 0 to 128'],
])('%s is refused as a subnet, before any call', async (subnet, reason) => {
  const { query } = await withChassis('managementIP', ADDRESSES);
  expect(
    await query(`{ chassisList(filter: { ipAddress: { inSubnet: "${subnet}" } }) { totalCount } }`),
  ).toMatchObject({
    calls: 0,
    errors: [{ message: expect.stringContaining(reason), extensions: { code: 'BAD_USER_INPUT' } }],
  });
});

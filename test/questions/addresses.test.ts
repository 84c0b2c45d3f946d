import fc from 'fast-check';
import { expect, test } from 'vitest';
import { reads, refIds, start } from '../support/gateway.js';
import { json, stubbed } from '../support/stub.js';

const SEARCH = `query ($text: String!, $types: [EntityType!]) {
  search(text: $text, types: $types) { path value node { refId } } }`;

const hits = async ({ data }, text, ...types) =>
  (await data(SEARCH, { text, types })).search.map(
    ({ node, path, value }) => `${node.refId} ${path} ${value}`,
  );

const hex = (number, width) => number.toString(16).padStart(width, '0');
const inBlocks = (text, size, separator) =>
  text.match(new RegExp(`.{${size}}`, 'g')).join(separator);
const inAnyCase = (spellings) => spellings.flatMap((text) => [text, text.toUpperCase()]);

function spellingsOfHardware(bytes) {
  const digits = bytes.map((byte) => hex(byte, 2)).join('');
  return inAnyCase([
    ...[':', '-', ' '].map((separator) => inBlocks(digits, 2, separator)),
    inBlocks(digits, 4, '.'),
    bytes.map((byte) => hex(byte, 1)).join(':'),
    digits,
    `0x${digits}`,
  ]);
}

function spellingsOfIpv6(groups) {
  const [full, unpadded] = [4, 1].map((width) => groups.map((n) => hex(n, width)).join(':'));
  const { hostname } = new URL(`http://[${full}]`);
  return inAnyCase([full, unpadded, hostname, hostname.slice(1, -1)]);
}

const some = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const byte = fc.nat(255);
const group = fc.oneof(fc.constant(0), fc.nat(0xffff));

test.each([
  ['MAC address', 'idracMACAddress', 'idracMacAddress', some(byte, 6).map(spellingsOfHardware)],
  ['world-wide name', 'idracMACAddress', 'idracMacAddress', some(byte, 8).map(spellingsOfHardware)],
  [
    'IPv6 address',
    'managementIP',
    'ipAddress',
    some(group, 7).map((groups) => spellingsOfIpv6([0x2001, ...groups])),
  ],
])(
  'any spelling of a %s finds all others, and nothing else',
  { tags: 'heavy' },
  async (_, property, field, kind) => {
    const addresses = fc.sample(kind, { seed: 19, numRuns: 6 });
    const rows = addresses.flatMap((spellings, which) =>
      spellings.map((text, index) => ({ refId: `${which}-${hex(index, 2)}`, [property]: text })),
    );
    const { data } = await stubbed({ '/Server': json(rows) });
    const filters = ['eq', 'ieq', 'contains', 'icontains', 'startsWith', 'endsWith']
      .map((name) => `${name}: $text`)
      .concat('in: [$text]', 'gte: $text, lte: $text');
    const document = `query ($text: String!) {
    search(text: $text, types: [SERVER]) { node { refId } }
    ${filters.map((filter, n) => `f${n}: servers(filter: { ${field}: { ${filter} } }) { nodes { refId } }`)} }`;
    const holds = fc.asyncProperty(fc.nat(addresses.length - 1), fc.nat(), async (which, index) => {
      const text = addresses[which][index % addresses[which].length];
      const { search, ...lists } = await data(document, { text });
      const expected = refIds(rows).filter((id) => id.startsWith(`${which}-`));
      expect(search.map(({ node }) => node.refId).sort()).toEqual(expected);
      for (const { nodes } of Object.values(lists)) expect(refIds(nodes)).toEqual(expected);
    });
    await fc.assert(holds, { seed: 19, numRuns: 20 });
  },
);

const servers = [
  { refId: 'a', idracMACAddress: '00:1E:C9:0A:BB:CC', managementIP: '2001:DB8::A' },
  { refId: 'b', idracMACAddress: '10:01:E0:BB:CC:00', managementIP: '2001:0db8:0:0:0:0:0:9' },
  { refId: 'c', managementIP: '10.1.0.5' },
  { refId: 'd', managementIP: '2001:db8::10' },
];

test.each([
  ['filter: { idracMacAddress: { startsWith: "00-1e-c9" } }', 'a'],
  ['filter: { idracMacAddress: { contains: "00:1e" } }', 'a'],
  ['filter: { idracMacAddress: { endsWith: "bbcc" } }', 'a'],
  ['filter: { ipAddress: { startsWith: "2001:0db8:" } }', 'abd'],
  ['filter: { ipAddress: { startsWith: "2001:db8::" } }', 'abd'],
  ['filter: { ipAddress: { in: ["010.001.000.005", "[2001:db8::9]"] } }', 'bc'],
  ['orderBy: { field: IP_ADDRESS, natural: true }', 'cbad'],
])('servers(%s)', async (args, expected) => {
  const { data } = await stubbed({ '/Server': json(servers) });
  const { nodes } = (await data(`{ servers(${args}) { nodes { refId } } }`)).servers;
  expect(refIds(nodes).join('')).toBe(expected);
});

test('four digits find the MAC address that ends with them', async () => {
  const gateway = await stubbed({ '/Server': json(servers) });
  expect(await hits(gateway, 'BBCC', 'SERVER')).toEqual(['a idracMacAddress 00:1E:C9:0A:BB:CC']);
});

test('ASM is sent plain IPv4, and no spelling that it would miss', async () => {
  const { data, asm } = await start({ size: { devices: 20 } });
  const [chassis] = (await data('{ chassisList(first: 1) { nodes { ipAddress } } }')).chassisList
    .nodes;
  const plain = chassis.ipAddress;
  const padded = plain.replace(/\d+/g, (number) => number.padStart(3, '0'));
  for (const text of [plain, padded, `::ffff:${plain}`]) {
    const before = reads(asm).length;
    const answer = await data(
      `{ chassisList(filter: { ipAddress: { eq: "${text}" } }) { nodes { ipAddress } } }`,
    );
    expect(answer.chassisList.nodes).toEqual([chassis]);
    expect(reads(asm).slice(before).join().includes('filter=')).toBe(text === plain);
  }
});

test('an address finds the networks whose ranges hold it, after its holder', async () => {
  const network = (id, startingIp, endingIp) => ({
    id,
    staticNetworkConfiguration: { ipRange: [{ startingIp, endingIp }] },
  });
  const gateway = await stubbed({
    '/Network': json([
      network('four', '10.1.0.9', '10.1.1.100'),
      network('six', '2001:db8::1', '2001:db8::ff'),
      network('broken', '10.1.0.9', 'N/A'),
    ]),
    '/ManagedDevice': json(
      ['10.1.0.200', '10.1.0.20'].map((ip) => ({ refId: `d${ip.length}`, ipAddress: ip })),
    ),
  });
  const find = (text) => hits(gateway, text, 'NETWORK', 'DEVICE');
  expect(await find('10.1.0.20')).toEqual([
    'd9 ipAddress 10.1.0.20',
    'four ranges 10.1.0.9-10.1.1.100',
    'd10 ipAddress 10.1.0.200',
  ]);
  expect(await find('2001:0DB8:0:0:0:0:0:A0')).toEqual(['six ranges 2001:db8::1-2001:db8::ff']);
  expect(await find('10.1.1.100')).toEqual(['four ranges.endIp 10.1.1.100']);
  for (const outside of ['10.1.0.8', '10.1.1.101']) expect(await find(outside)).toEqual([]);
});

test('a switch and its module are joined though they spell the address differently', async () => {
  const { data } = await stubbed({
    '/ManagedDevice': json([{ refId: 's', deviceType: 'dellswitch', ipAddress: '2001:DB8::5' }]),
    '/Chassis': json([{ refId: 'c', ioms: [{ managementIP: '2001:0db8:0:0:0:0:0:5' }] }]),
  });
  expect(
    await data(`{ devices { nodes { chassis { refId } } }
      chassisList { nodes { ioms { device { refId } } } } }`),
  ).toEqual({
    devices: { nodes: [{ chassis: { refId: 'c' } }] },
    chassisList: { nodes: [{ ioms: [{ device: { refId: 's' } }] }] },
  });
});

test('all spellings of an address are one group', async () => {
  const twice = [...servers, { refId: 'e', managementIP: '2001:db8::9' }];
  const { data } = await stubbed({ '/Server': json(twice) });
  const { counts } = (await data('{ servers { counts(by: [IP_ADDRESS]) { ipAddress count } } }'))
    .servers;
  expect(counts).toHaveLength(4);
  expect(counts[0]).toEqual({ ipAddress: '2001:0db8:0:0:0:0:0:9', count: 2 });
});

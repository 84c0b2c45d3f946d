import { expect, test } from 'vitest';
import { gatewayTo, reads, start } from '../support/gateway.js';
import { RESTING } from '../support/mirror.js';
import { hasReference, sample } from '../support/samples.js';
import { json, stubbed } from '../support/stub.js';

const SEARCH = `query ($text: String!, $types: [EntityType!], $first: Int) {
  search(text: $text, types: $types, first: $first) { path value node { __typename refId } } }`;

const hits = async ({ data }, variables) =>
  (await data(SEARCH, variables)).search.map(
    ({ node, path, value }) => `${node.__typename} ${node.refId} ${path} ${value}`,
  );

const server = {
  refId: 's',
  displayName: 'blade-1',
  networkInterfaceList: [
    {
      identityList: [
        { permanentIdentity: '00:1E:C9:0A:BB:CC', currentIdentity: '00:1E:C9:0A:BB:CC' },
      ],
    },
  ],
  memoryList: [{ serialNumber: 'SN-778' }],
};
const devices = ['my-blade-1', 'blade-10', 'BLADE-1', 'blade-1b', 'other'].map((name, index) => ({
  refId: `d${index}`,
  displayName: name,
}));
const small = () => stubbed({ '/Server': json([server]), '/ManagedDevice': json(devices) });
const types = ['SERVER', 'DEVICE'];

test('gives exact matches first, then those that begin with the text, in any case', async () => {
  const gateway = await small();
  expect(await hits(gateway, { text: ' Blade-1 ', types })).toEqual([
    'Device d2 name BLADE-1',
    'Server s name blade-1',
    'Device d3 name blade-1b',
    'Device d1 name blade-10',
    'Device d0 name my-blade-1',
  ]);
  expect(await hits(gateway, { text: 'blade', types, first: 1 })).toEqual([
    'Device d2 name BLADE-1',
  ]);
  expect(await hits(gateway, { text: 'sn-778', types })).toEqual([
    'Server s memoryModules.serialNumber SN-778',
  ]);
});

test.each([
  '00:1e:c9:0a:bb:cc',
  '00-1E-C9-0A-BB-CC',
  '001e.c90a.bbcc',
  '001EC90ABBCC',
  '0:1e:c9:a:bb:cc',
  '00 1E C9 0A BB CC',
  '001ec9-0abbcc',
  '0a-bb-cc',
  'c90abb',
])('finds a MAC address written %s', async (text) => {
  expect(await hits(await small(), { text, types })).toEqual([
    'Server s nics.identities.current 00:1E:C9:0A:BB:CC',
  ]);
});

test('reads only the types asked for, and answers alike from the mirror', async () => {
  const live = await start({ size: { devices: 31 } });
  await hits(live, { text: 'blade', types: ['DEVICE'] });
  expect(reads(live.asm)).toEqual([expect.stringMatching(/^\/ManagedDevice\?/)]);
  const mirrored = await gatewayTo(live.asm, RESTING);
  const expected = await hits(live, { text: '1', first: 1000 });
  expect(new Set(expected.map((hit) => hit.split(' ')[0])).size).toBeGreaterThan(4);
  expect(await hits(mirrored, { text: '1', first: 1000 })).toEqual(expected);
  expect((await mirrored.query(SEARCH, { text: 'rack' })).calls).toBe(0);
});

test.skipIf(!hasReference)('finds what a recorded deployment holds', async () => {
  const deployments = [
    sample('asm-8/deployment-blades.json'),
    ...sample('powerflex-4/deployment-list.json'),
  ];
  const gateway = await stubbed({ '/Deployment': json(deployments) });
  for (const [index, text] of ['172.28.9.126', '10.1039.122'].entries()) {
    expect(await hits(gateway, { text, types: ['DEPLOYMENT'] })).toEqual([
      `Deployment ${deployments[index].id} addresses.ipAddress ${text}`,
    ]);
  }
});

test('a list that cannot be read fails the search, and is named', async () => {
  const { query } = await stubbed({ '/ManagedDevice': json(devices), '/User': { status: 403 } });
  expect(await query(SEARCH, { text: 'blade', types: ['DEVICE', 'USER'] })).toMatchObject({
    data: { search: null },
    errors: [
      {
        message: expect.stringMatching(/^User could not be searched/),
        extensions: { code: 'FORBIDDEN' },
      },
    ],
  });
});

test.each([
  [{ text: '  ' }, 'is empty'],
  [{ text: 'x'.repeat(257) }, 'at most 256'],
  [{ text: 'x', first: 1001 }, '0 to 1000'],
  [{ text: 'x', types: [] }, 'at least one'],
])('refuses %j', async (variables, reason) => {
  const { errors, calls } = await (await small()).query(SEARCH, variables);
  expect([errors[0].extensions.code, errors[0].message, calls]).toEqual([
    'BAD_USER_INPUT',
    expect.stringContaining(reason),
    0,
  ]);
});

import { expect, test } from 'vitest';
import { FORMATS, start } from '../support/gateway.js';
import { hasReference, sample } from '../support/samples.js';
import { json, stubbed } from '../support/stub.js';

const withRanges = (...ranges) => ({
  id: 'n',
  staticNetworkConfiguration: {
    ipRange: ranges.map(([startingIp, endingIp]) => ({ startingIp, endingIp })),
  },
});

test.each([
  [[], [], 0],
  [
    [
      ['10.0.0.250', '10.0.1.5'],
      ['10.0.1.0', '10.0.1.9'],
      ['10.0.1.2', '10.0.1.2'],
    ],
    [12, 10, 1],
    16,
  ],
  [[['2001:db8::1', '2001:db8::1:0']], [65_536], 65_536],
])('the ranges %j have their sizes', async (ranges, sizes, rangeSize) => {
  const { data } = await stubbed({ '/Network': json([withRanges(...ranges)]) });
  expect(
    (await data('{ networks { nodes { rangeSize ranges { size } } } }')).networks.nodes,
  ).toEqual([{ rangeSize, ranges: sizes.map((size) => ({ size })) }]);
});

test('a range that is none has no size, with an error', async () => {
  const { query } = await stubbed({ '/Network': json([withRanges(['10.0.0.9', '10.0.0.1'])]) });
  expect(await query('{ networks { nodes { rangeSize } } }')).toMatchObject({
    data: { networks: { nodes: [{ rangeSize: null }] } },
    codes: ['ASM_BAD_RESPONSE'],
  });
});

test.skipIf(!hasReference).each([
  ['asm-8/deployment-blades.json', '172.28.9.', ['172.28.9.125', '172.28.9.126']],
  ['powerflex-4/deployment-list.json', '10.10.10.', ['10.10.10.6', '10.10.10.7', '10.10.10.8']],
])(
  'a network lists what %s holds in it, once and with its holder',
  async (name, prefix, expected) => {
    const [deployment] = [sample(name)].flat();
    const ids = new Set(JSON.stringify(deployment).match(/\b[\da-f]{32}\b/g));
    const { data } = await stubbed({
      '/Deployment': json([deployment]),
      '/Network': json([...ids].map((id) => ({ id }))),
    });
    const { networks } =
      await data(`{ networks(filter: { addresses: { some: { ipAddress: { startsWith: "${prefix}" } } } }) {
    nodes { addresses { ipAddress deviceRefId deployment { refId } component { deviceRefId } } } } }`);
    expect(networks.nodes).toHaveLength(1);
    const [{ addresses }] = networks.nodes;
    expect(addresses).toMatchObject(
      expected.map((ipAddress) => ({ ipAddress, deployment: { refId: deployment.id } })),
    );
    const holders = deployment.serviceTemplate.components;
    for (const { ipAddress, deviceRefId, component } of addresses) {
      const holder = holders.find((part) =>
        JSON.stringify(part).includes(`"ipAddress":"${ipAddress}"`),
      );
      expect([deviceRefId, component.deviceRefId]).toEqual([holder.asmGUID, holder.asmGUID]);
    }
  },
);

test.each(FORMATS)(
  "a blade's wiring leads to the switches in its chassis, in %s",
  { tags: 'heavy' },
  async (asmFormat) => {
    const { data } = await start({}, { asmFormat });
    const { servers } =
      await data(`{ servers(first: 2, filter: { chassis: {}, device: { inUse: { eq: true } } }) { nodes {
    chassis { refId } wiring { switches { refId kind chassis { refId } } portConnections { switch { refId } } } } } }`);
    expect(servers.nodes).toHaveLength(2);
    for (const { chassis, wiring } of servers.nodes) {
      expect(wiring.switches).toEqual(
        wiring.portConnections.map((cable) => ({ ...cable.switch, kind: 'SWITCH', chassis })),
      );
      expect(wiring.switches).toHaveLength(2);
    }
  },
);

test('a switch is found by its certificate too, and one that is not in the inventory is left out', async () => {
  const deployment = {
    id: 'd',
    serviceTemplate: { components: [{ id: 'c', type: 'SERVER', asmGUID: 's' }] },
  };
  const { data } = await stubbed({
    '/Deployment': json([deployment]),
    '/ManagedDevice': json([{ refId: '1', puppetCertName: 'Brocade-1' }]),
    '/Deployment/serverNetworking/d/c': json({
      related_switches: ['unknown'],
      fc_interfaces: [{ connected_switch: 'brocade-1' }],
    }),
  });
  const { deployments } = await data(
    '{ deployments { nodes { components { wiring { switches { refId } } } } } }',
  );
  expect(deployments.nodes[0].components[0].wiring.switches).toEqual([{ refId: '1' }]);
});

import { describe, expect, test } from 'vitest';
import { EstateCountsDocument, UnhealthyDevicesDocument } from '../generated/operations.js';
import { APPLIANCES, on, refIds, start } from '../support/gateway.js';
import { listsOn, rootLists, schema } from '../support/selections.js';
import { json, stubbed } from '../support/stub.js';

/** All pairs of ids that a link joins. */
async function pairs(data, path) {
  const [list, link] = path.split('.');
  const { type } = rootLists.find(({ name }) => name === list);
  const isConnection = /Connection/.test(String(schema.getType(type).getFields()[link].type));
  const linked = isConnection ? `${link}(first: 1000) { nodes { refId } }` : `${link} { refId }`;
  const { rows } = await data(`{ rows: ${list}(first: 200) { nodes { refId to: ${linked} } } }`);
  return rows.nodes.flatMap(({ refId, to }) =>
    [to?.nodes ?? to ?? []].flat().map((other) => [refId, other.refId]),
  );
}

describe.each(APPLIANCES)('on %s, in %s', (product, asmFormat) => {
  const { start } = on(product);
  const isAsm = product === 'asm';
  /** PowerFlex Manager has no chassis, and forgets its discoveries. */
  const applies = (text) => isAsm || !/chassis|discover/i.test(text);

  test('every link agrees with its reverse', { tags: 'heavy' }, async () => {
    const { data } = await start({}, { asmFormat });
    for (const [there, back] of [
      ['devices.server', 'servers.device'],
      ['servers.chassis', 'chassisList.servers'],
      ['devices.deployments', 'deployments.devices'],
      ['deployments.template', 'templates.deployments'],
      ['deployments.networks', 'networks.deployments'],
      ['templates.networks', 'networks.templates'],
      ['devices.groups', 'deviceGroups.devices'],
      ['deviceGroups.users', 'users.deviceGroups'],
      ['devices.credential', 'credentials.devices'],
      ['servers.credential', 'credentials.servers'],
      ['chassisList.credential', 'credentials.chassisList'],
      ['deployments.firmwareRepository', 'firmwareRepositories.deployments'],
      ['firmwareBundles.repository', 'firmwareRepositories.bundles'],
      ['firmwareBundles.components', 'firmwareComponents.bundles'],
      ['firmwareComponents.repositories', 'firmwareRepositories.components'],
      ['templates.assignedUsers', 'users.templates'],
      ['discoveries.devices', 'devices.discoveries'],
    ]) {
      if (!applies(there)) continue;
      const forward = await pairs(data, there);
      expect(forward.length, there).toBeGreaterThan(0);
      expect((await pairs(data, back)).map(([a, b]) => [b, a]).sort(), there).toEqual(
        forward.sort(),
      );
    }
    if (!isAsm) return;
    const held = [
      ...(await pairs(data, 'chassisList.devices')),
      ...(await pairs(data, 'chassisList.device')),
    ];
    expect(held.map(([a, b]) => [b, a]).sort()).toEqual(
      (await pairs(data, 'devices.chassis')).sort(),
    );
  });

  test.runIf(isAsm)(
    'a device finds its chassis by id, by service tag, or by the address of a module',
    async () => {
      const chassis = [
        {
          refId: 'box',
          servers: [{ serviceTag: 'BLADE' }],
          ioms: [{ id: 'm', managementIP: '192.0.2.9' }],
        },
      ];
      const devices = [
        { refId: 'named', deviceType: 'dellswitch', chassisId: 'box' },
        { refId: 'listed', deviceType: 'BladeServer', serviceTag: 'BLADE' },
        { refId: 'module', deviceType: 'dellswitch', ipAddress: '192.0.2.9' },
        { refId: 'untagged', deviceType: 'BladeServer' },
      ];
      const { data } = await start({ estate: { chassis, devices } }, { asmFormat });
      expect(await pairs(data, 'devices.chassis')).toEqual([
        ['named', 'box'],
        ['listed', 'box'],
        ['module', 'box'],
      ]);
      expect((await pairs(data, 'chassisList.devices')).map(([, id]) => id).sort()).toEqual([
        'listed',
        'module',
        'named',
      ]);
    },
  );

  test('every entity is found by its global id, by its refId, and through node', {
    tags: 'heavy',
  }, async () => {
    const { data } = await start({}, { asmFormat });
    for (const { name, type } of listsOn(product).filter(({ name }) => applies(name))) {
      const [row] = (await data(`{ rows: ${name}(first: 1) { nodes { id refId } } }`)).rows.nodes;
      const one = type[0].toLowerCase() + type.slice(1);
      expect(
        await data(
          `{ a: ${one}(id: "${row.id}") { id refId } b: ${one}(id: "${row.refId}") { id refId } node(id: "${row.id}") { __typename } }`,
        ),
      ).toEqual({
        a: row,
        b: row,
        node: { __typename: type },
      });
    }
  });

  test('finds by service tag, and nodes by bare ids', { tags: 'heavy' }, async () => {
    const { asm, data } = await start({}, { asmFormat });
    for (const [field, list] of [
      ['device', 'devices'],
      ['chassis', 'chassis'],
      ['server', 'servers'],
    ]) {
      if (!applies(field)) continue;
      const { refId, serviceTag } = asm.estate[list].at(-1);
      expect(
        await data(
          `{ found: ${field}(serviceTag: "${serviceTag}") { refId } none: ${field}(serviceTag: "none") { refId } }`,
        ),
      ).toEqual({ found: { refId }, none: null });
    }
    const ids = [asm.estate.networks[0].id, 'nothing', asm.estate.servers[0].refId];
    expect(
      (await data('query ($ids: [ID!]!) { nodes(ids: $ids) { __typename } }', { ids })).nodes,
    ).toEqual([{ __typename: 'Network' }, null, { __typename: 'Device' }]);
  });

  test('filters through links', { tags: 'heavy' }, async () => {
    const { data } = await start({}, { asmFormat });
    const matching = async (list, filter) =>
      refIds(
        (await data(`{ rows: ${list}(first: 1000, filter: ${filter}) { nodes { refId } } }`)).rows
          .nodes,
      );
    const all = await data(
      '{ devices(first: 1000) { nodes { refId health chassis { name } } } deployments { nodes { refId devices { compliance health } } } }',
    );
    const isRed = (device) => device.health === 'RED';
    for (const [list, filter, holds] of [
      [
        'devices',
        '{ chassis: { name: { eq: "chassis-01" } }, not: { health: { eq: GREEN } } }',
        (row) => row.chassis?.name === 'chassis-01' && row.health !== 'GREEN',
      ],
      [
        'devices',
        '{ or: [{ not: { chassis: {} } }, { health: { eq: RED } }] }',
        (row) => !row.chassis || isRed(row),
      ],
      [
        'deployments',
        '{ devices: { some: { compliance: { eq: NONCOMPLIANT } } } }',
        (row) => row.devices.some((device) => device.compliance === 'NONCOMPLIANT'),
      ],
      [
        'deployments',
        '{ devices: { none: { health: { eq: RED } } } }',
        (row) => !row.devices.some(isRed),
      ],
      [
        'deployments',
        '{ devices: { every: { health: { eq: GREEN } } } }',
        (row) => row.devices.every((device) => device.health === 'GREEN'),
      ],
    ]) {
      if (!applies(filter)) continue;
      const expected = refIds(all[list].nodes.filter(holds));
      expect(expected.length, filter).toBeGreaterThan(0);
      expect(expected.length, filter).toBeLessThan(all[list].nodes.length);
      expect(await matching(list, filter), filter).toEqual(expected);
    }
  });

  test('counts in groups', { tags: 'heavy' }, async () => {
    const { asm, data } = await start({}, { asmFormat });
    const { devices } = await data(EstateCountsDocument);
    const count = (holds) => asm.estate.devices.filter(holds).length;
    expect(devices.byKindAndHealth.reduce((sum, group) => sum + group.count, 0)).toBe(120);
    expect(devices.byKindAndHealth[0]).toEqual({
      kind: 'SERVER',
      health: 'GREEN',
      count: count((row) => /Server/.test(row.deviceType) && row.health === 'GREEN'),
    });
    for (const group of devices.byCompliance)
      expect(group.count).toBe(count((row) => (row.compliance ?? null) === group.compliance));
    expect((await data(UnhealthyDevicesDocument)).devices.totalCount).toBe(
      count((row) => ['RED', 'YELLOW'].includes(row.health)),
    );
  });

  test.runIf(isAsm)('compares firmware with the default repository, or a given one', async () => {
    const { asm, data } = await start({}, { asmFormat });
    const { refId } = asm.estate.devices.find(
      (row) => row.compliance === 'NONCOMPLIANT' && /Server/.test(row.deviceType),
    );
    const { id } = asm.estate.firmwareRepositories.find((row) => row.embedded);
    expect(
      (
        await data(
          `{ device(id: "${refId}") { usual: complianceReport { compliance } given: complianceReport(repositoryId: "${id}") { compliance } } }`,
        )
      ).device,
    ).toEqual({
      usual: { compliance: 'NONCOMPLIANT' },
      given: { compliance: 'COMPLIANT' },
    });
  });
});

test('a failed link fails the filter that needs it, and never reads as no match', async () => {
  const { asm, query } = await start({}, { asmRetries: 0 });
  asm.injectFault({ kind: 'status', status: 503, path: '/Chassis' });
  expect(await query('{ devices(filter: { chassis: {} }) { nodes { id } } }')).toMatchObject({
    data: { devices: null },
    codes: ['ASM_UNAVAILABLE'],
  });
});

test.each([
  ['{ device { id } }', /exactly one/],
  ['{ device(id: "a", serviceTag: "b") { id } }', /exactly one/],
  [`{ device(id: "${btoa('Network:1')}") { id } }`, /id of a Network/],
  ['{ devices { counts(by: [KIND]) { health } } }', /not grouped by health/],
])('refuses %s', async (document, reason) => {
  const { codes, errors } = await (await start()).query(document);
  expect([codes, errors[0].message]).toEqual([['BAD_USER_INPUT'], expect.stringMatching(reason)]);
});

test('a tag that means "unknown" joins nothing, and the address decides between equal tags', async () => {
  const box = (refId, managementIP) => ({
    refId,
    ioms: [{ serviceTag: 'TWIN', managementIP }, { serviceTag: 'N/A' }],
  });
  const module = (refId, serviceTag, ipAddress) => ({
    refId,
    serviceTag,
    ipAddress,
    deviceType: 'dellswitch',
  });
  const { data } = await start({
    estate: {
      chassis: [box('A', '192.0.2.1'), box('B', '192.0.2.2')],
      devices: [
        module('a', 'TWIN', '192.0.2.1'),
        module('b', 'TWIN', '192.0.2.2'),
        module('rack', 'N/A', '192.0.2.3'),
      ],
    },
  });
  expect(await pairs(data, 'devices.chassis')).toEqual([
    ['a', 'A'],
    ['b', 'B'],
  ]);
  expect(await pairs(data, 'chassisList.devices')).toEqual([
    ['A', 'a'],
    ['B', 'b'],
  ]);
  expect((await data('{ chassis(id: "B") { ioms { device { refId } } } }')).chassis.ioms).toEqual([
    { device: { refId: 'b' } },
    { device: null },
  ]);
});

test("a group's devices are the same from the list, which leaves them out, as by id", async () => {
  const [a, b] = ['a', 'b'].map((refId) => ({
    refId,
    deviceGroupList: { deviceGroup: [{ groupSeqId: 1 }] },
  }));
  const group = { groupSeqId: 1, groupUserList: {}, managedDeviceList: { managedDevices: [b, a] } };
  const { data } = await stubbed({
    '/ManagedDevice': json([a, b]),
    '/DeviceGroup': json([{ ...group, managedDeviceList: null }]),
    '/DeviceGroup/1': json(group),
  });
  const devices = 'devices { nodes { refId } }';
  const { deviceGroup } = await data(`{ deviceGroup(id: "1") { ${devices} } }`);
  expect(refIds(deviceGroup.devices.nodes)).toEqual(['b', 'a']);
  expect((await data(`{ deviceGroups { nodes { ${devices} } } }`)).deviceGroups.nodes).toEqual([
    deviceGroup,
  ]);
});

test.each([true, false])(
  'a repository with packages and no bundles shows them (abridged by id: %s)',
  async (abridgeFirmwareById) => {
    const firmwareRepositories = [
      { id: 'r', softwareBundles: [], softwareComponents: [{ id: 'p' }] },
    ];
    const { data } = await start({
      estate: { firmwareRepositories },
      behaviour: { abridgeFirmwareById },
    });
    const [selection, expected] = ['components { totalCount }', { components: { totalCount: 1 } }];
    expect(await data(`{ firmwareRepository(id: "r") { ${selection} } }`)).toEqual({
      firmwareRepository: expected,
    });
    expect(
      (await data(`{ firmwareRepositories { nodes { ${selection} } } }`)).firmwareRepositories
        .nodes,
    ).toEqual([expected]);
  },
);

import { describe, expect, test } from 'vitest';
import { SECRET_MARKER } from '../../src/simulator/index.js';
import { APPLIANCES, refIds, start, writes } from '../support/gateway.js';

const AWKWARD = '</name> & "é" ]]> 0012\n?a=b#c';
const password = `<&>'" ${SECRET_MARKER}`;

describe.each(APPLIANCES)('on %s, in %s', (product, asmFormat) => {
  const isAsm = product === 'asm';

  async function rig() {
    const started = await start({ product }, { asmFormat });
    /** Runs a mutation that must succeed, and returns the selected object. */
    const done = async (name, input, field = '', selection = '') => {
      const payload = await started.mutate(
        name,
        input,
        selection ? `${field} { ${selection} }` : field,
      );
      expect(payload.errors, name).toEqual([]);
      expect(JSON.stringify([payload, started.logs])).not.toContain(SECRET_MARKER);
      return payload[field];
    };
    return { ...started, done };
  }

  test.each(
    [
      ['Network', 'name', { type: 'PXE', vlanId: 7 }, {}],
      ['DeviceGroup', 'name', { description: 'pool' }, {}],
      [
        'Credential',
        'label',
        { kind: 'SWITCH', username: 'root' },
        { password, snmpCommunityString: password },
      ],
      ['User', 'username', { role: 'standard', email: 'new@example.com' }, { password }],
      [
        'OsRepository',
        'name',
        { imageType: 'redhat', sourcePath: 'https://files.example.com/a.iso' },
        { password },
      ],
      ['Template', 'name', { category: 'Web' }, {}],
    ].filter(([type]) => isAsm || type !== 'User'),
  )('a %s is created, changed and deleted', async (type, nameField, values, secrets) => {
    const { asm, data, done, mutate } = await rig();
    const field = type[0].toLowerCase() + type.slice(1);
    const selection = `id ${nameField} ${Object.keys(values).join(' ')}`;
    const made = await done(
      `create${type}`,
      { [nameField]: 'first', ...values, ...secrets },
      field,
      selection,
    );
    expect(made).toMatchObject({ [nameField]: 'first', ...values });
    expect(
      (await mutate(`create${type}`, { [nameField]: 'first', ...values, ...secrets })).errors,
    ).toMatchObject([{ code: 'CONFLICT', message: 'The name first is already taken.' }]);
    const { id } = made;
    expect(await done(`update${type}`, { id, [nameField]: AWKWARD }, field, selection)).toEqual({
      ...made,
      [nameField]: AWKWARD,
    });
    expect(JSON.stringify(asm.estate).split(JSON.stringify(password))).toHaveLength(
      Object.keys(secrets).length + 1,
    );
    expect(await done(`delete${type}`, { id }, 'deletedId')).toBe(id);
    expect(await data(`{ node(id: "${id}") { id } }`)).toEqual({ node: null });
    expect((await mutate(`update${type}`, { id, [nameField]: 'late' })).errors).toMatchObject([
      { code: 'NOT_FOUND', path: ['input', 'id'] },
    ]);
    const types = writes(asm).flatMap(({ contentType }) => contentType ?? []);
    expect(new Set(types)).toEqual(
      new Set([`application/${type === 'Credential' ? 'xml' : asmFormat}`]),
    );
  });

  test('a template is copied, edited, published and deployable', { tags: 'heavy' }, async () => {
    const { asm, done } = await rig();
    const source = asm.estate.templates[0];
    const parameters = [
      {
        componentId: source.components[0].id,
        resourceId: 'asm::server',
        parameterId: 'os_host_name',
        value: 'preset',
      },
    ];
    const { id, draft } = await done(
      'createTemplate',
      { name: 'Copy', copyOfId: source.id, parameters },
      'template',
      'id draft',
    );
    const addComponents = [
      {
        name: 'App',
        type: 'SERVICE',
        resources: [
          {
            resourceId: 'app',
            parameters: [{ parameterId: 'port', type: 'INTEGER', value: '80' }],
          },
        ],
      },
    ];
    const changed = await done(
      'updateTemplate',
      { id, addComponents, assignUserIds: ['2'] },
      'template',
      'assignedUsers { username } components { resources { parameters { value } } }',
    );
    expect(changed).toMatchObject({
      assignedUsers: [{ username: 'operator' }],
      components: [{}, { resources: [{ parameters: [{ value: '80' }] }] }],
    });
    await done('refreshTemplateComponents', { id });
    expect([draft, await done('publishTemplate', { id }, 'template', 'draft')]).toEqual([
      true,
      { draft: false },
    ]);
    await done('deployTemplate', { templateId: id, name: 'From the copy', assignUserIds: ['2'] });
    await done('unassignUsersFromTemplates', { userIds: ['2'] });
    await done('unassignUsersFromDeployments', { userIds: ['2'] });
    expect(asm.estate.deployments.at(-1).assignedUsers).toEqual([]);
    expect(
      await done(
        'updateTemplate',
        { id, removeComponentIds: [source.components[0].id] },
        'template',
        'assignedUsers { id } components { name }',
      ),
    ).toEqual({ assignedUsers: [], components: [{ name: 'App' }] });
    expect(
      await done('uploadTemplate', { body: { templateName: 'Uploaded' } }, 'template', 'name'),
    ).toEqual({ name: 'Uploaded' });
  });

  test('addresses of a static network are reserved and released', async () => {
    const { done, mutate } = await rig();
    const ranges = [{ startIp: '192.0.2.10', endIp: '192.0.2.12' }];
    const network = await done(
      'createNetwork',
      { name: 'n', type: 'PRIVATE_LAN', static: true, subnetMask: '255.255.255.0', ranges },
      'network',
      'id ranges { rangeId }',
    );
    const reservation = { networkId: network.id, count: 2, usageId: 'a&b=c d' };
    expect(await done('reserveIpAddresses', reservation, 'addresses')).toEqual([
      '192.0.2.10',
      '192.0.2.11',
    ]);
    expect((await mutate('reserveIpAddresses', reservation)).errors).toMatchObject([
      { code: 'REFUSED' },
    ]);
    await done('releaseIpAddresses', { usageId: reservation.usageId });
    expect(await done('reserveIpAddresses', { ...reservation, count: 1 }, 'addresses')).toEqual([
      '192.0.2.10',
    ]);
    const more = [...ranges, { startIp: '192.0.2.20', endIp: '192.0.2.30' }];
    expect(
      await done(
        'updateNetwork',
        { id: network.id, ranges: more },
        'network',
        'subnetMask ranges { rangeId }',
      ),
    ).toMatchObject({ subnetMask: '255.255.255.0', ranges: [network.ranges[0], {}] });
  });

  test('a group gains and loses members', async () => {
    const { asm, done } = await rig();
    const [a, b] = refIds(asm.estate.devices);
    const selection = 'id devices { nodes { refId } } users { refId }';
    const { id, ...made } = await done(
      'createDeviceGroup',
      { name: 'g', deviceIds: [a, a], userIds: ['1'] },
      'deviceGroup',
      selection,
    );
    expect(made).toEqual({ devices: { nodes: [{ refId: a }] }, users: [{ refId: '1' }] });
    expect(
      await done(
        'updateDeviceGroup',
        { id, addDeviceIds: [b], removeDeviceIds: [a], removeUserIds: ['1'] },
        'deviceGroup',
        selection,
      ),
    ).toEqual({ id, devices: { nodes: [{ refId: b }] }, users: [] });
  });

  test.runIf(isAsm)(
    'devices are discovered, unmanaged, managed, inventoried, added and removed',
    { tags: 'heavy' },
    async () => {
      const { asm, data, done } = await rig();
      const discovery = await done(
        'startDiscovery',
        { body: { from: '192.0.2.1', to: '192.0.2.2' } },
        'discovery',
        'id status',
      );
      await done('startChassisDiscovery', { body: { from: '192.0.2.9' } });
      asm.advanceJobs(5);
      const { status, devices } = (
        await data(`{ discovery(id: "${discovery.id}") { status devices { id inventoriedAt } } }`)
      ).discovery;
      expect([discovery.status, status, devices.length]).toEqual(['IN_PROGRESS', 'SUCCESS', 2]);
      const { id, inventoriedAt } = devices[0];
      expect(await done('unmanageDevice', { id }, 'device', 'state')).toEqual({
        state: 'UNMANAGED',
      });
      expect(await done('manageDevice', { id }, 'device', 'state')).toEqual({
        state: 'DISCOVERED',
      });
      expect(await done('runDeviceInventory', { id }, 'device', 'inventoriedAt')).not.toEqual({
        inventoriedAt,
      });
      await done('removeDevice', { id });
      await done('deleteDiscovery', { id: discovery.id });
      expect(
        await data(`{ device(id: "${id}") { id } discovery(id: "${discovery.id}") { id } }`),
      ).toEqual({ device: null, discovery: null });
      const added = [{ serviceTag: '7777E12', ipAddress: '192.0.2.77', deviceType: 'RackServer' }];
      expect(
        await done('addDevices', { devices: added }, 'devices', 'serviceTag ipAddress deviceType'),
      ).toEqual(added);
      const puppetCertName = 'rackserver-7777e12';
      expect(
        await done(
          'updatePuppetDevice',
          { puppetCertName, body: { a: 1 } },
          'device',
          'serviceTag',
        ),
      ).toEqual({ serviceTag: '7777E12' });
      expect(await data(`{ device(puppetCertName: "${puppetCertName}") { serviceTag } }`)).toEqual({
        device: { serviceTag: '7777E12' },
      });
    },
  );

  test.runIf(isAsm)('a chassis is changed, cleared, emptied and deleted', async () => {
    const { asm, done } = await rig();
    const { refId: id, servers } = asm.estate.chassis[0];
    await done('removeFromChassis', { serviceTag: servers[0].serviceTag, type: 'server' });
    expect(
      await done('updateChassis', { id, assetTag: '0042' }, 'chassis', 'assetTag slots { name }'),
    ).toMatchObject({ assetTag: '0042', slots: { length: servers.length - 1 } });
    expect(await done('clearSensorLog', { id }, 'chassis', 'sensorLog { message }')).toEqual({
      sensorLog: [],
    });
    await done('deleteChassis', { id });
    expect(refIds(asm.estate.chassis)).not.toContain(id);
  });

  test('repositories are tested, copied and used', async () => {
    const { asm, data, done, mutate } = await rig();
    const sourceLocation = `https://me:${SECRET_MARKER}@files.example.com/catalog.xml`;
    expect(await done('testFirmwareRepositoryConnection', { sourceLocation }, 'accepted')).toBe(
      true,
    );
    expect(
      await mutate(
        'testOsRepositoryConnection',
        { sourcePath: 'https://dead.invalid/a.iso' },
        'accepted',
      ),
    ).toMatchObject({ accepted: false, errors: [{ code: 'REFUSED' }] });
    const { id } = await done(
      'createFirmwareRepository',
      { sourceLocation, password },
      'firmwareRepository',
      'id sourceLocation',
    );
    asm.advanceJobs(5);
    expect(
      await done(
        'updateFirmwareRepository',
        { id, default: true },
        'firmwareRepository',
        'default state',
      ),
    ).toEqual({ default: true, state: 'AVAILABLE' });
    expect(asm.estate.firmwareRepositories.at(-1)).toMatchObject({ sourceLocation, password });
    const { refId } = asm.estate.devices.find(({ compliance }) => compliance === 'NONCOMPLIANT');
    await done('updateFirmware', {
      body: { updateType: 'DEVICE', scheduleType: 'updatenow', idList: [refId] },
    });
    asm.advanceJobs(5);
    expect(await data(`{ device(id: "${refId}") { compliance } }`)).toEqual({
      device: { compliance: 'COMPLIANT' },
    });
    expect(
      await done(
        'syncOsRepository',
        { id: asm.estate.osRepositories[0].id },
        'osRepository',
        'state',
      ),
    ).toEqual({ state: 'COPYING' });
    if (!isAsm) return;
    expect(
      await done('createAddOnModule', { uploadUrl: sourceLocation }, 'addOnModule', 'uploadUrl'),
    ).toEqual({ uploadUrl: 'https://files.example.com/catalog.xml' });
  });

  test.runIf(isAsm)('settings change, and keep what was not named', async () => {
    const { asm, done, mutate } = await rig();
    const before = structuredClone(asm.estate.settings);
    await done('setTimeZone', { zoneId: 'Asia/Kolkata' });
    await done('updateNtp', { secondaryServer: null });
    await done('updateProxy', { enabled: false, body: { port: '8080' } });
    await done('updateDhcp', { body: { enabled: true } });
    expect(
      await done(
        'updateWizardStatus',
        { showGettingStarted: true },
        'settings',
        'wizardStatus { showGettingStarted }',
      ),
    ).toEqual({ wizardStatus: { showGettingStarted: true } });
    expect(asm.estate.settings).toEqual({
      ...before,
      timeZone: before.timeZones[3],
      ntp: { ...before.ntp, secondaryNTPServer: null },
      proxy: { ...before.proxy, enabled: false, port: '8080' },
      dhcp: { enabled: true },
      wizardStatus: { ...before.wizardStatus, showGettingStarted: true },
    });
    expect((await mutate('setTimeZone', { zoneId: 'Mars' })).errors).toMatchObject([
      { code: 'NOT_AN_OPTION' },
    ]);
    expect(await done('disableNtp', undefined, 'settings', 'ntp { preferredServer }')).toEqual({
      ntp: { preferredServer: null },
    });
  });
});

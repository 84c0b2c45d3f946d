import { expect, test } from 'vitest';
import { rowOf } from '../../src/simulator/rows.js';
import { column, find, start } from './client.js';

test('a PUT replaces the object, and a refusal says why', async () => {
  const { estate, api } = await start();
  const target = `/Network/${find(estate.networks).id}`;
  expect(await api.status('PUT', target, { name: 'Bare', type: 'PXE' })).toBe(204);
  expect(await api.row(target)).not.toHaveProperty('vlanId');
  const refusal = await api.call('PUT', target, { body: { name: 'iSCSI', type: 'PXE' } });
  expect(await refusal.json()).toMatchObject({
    status: 409,
    messages: [{ messageCode: 'SIM409', displayMessage: expect.stringContaining('iSCSI') }],
  });
});

test('reserves and releases addresses', async () => {
  const { estate, api } = await start();
  const { id } = find(estate.networks, (network) => network.static);
  const assign = (usage: string, count: number) =>
    `/Network/ipAddress/assign?networkId=${id}&usageGUID=${usage}&numberToReserve=${count}`;
  expect(await api.json('PUT', assign('a', 2))).toEqual(['192.168.1.20', '192.168.1.21']);
  expect(await api.status('PUT', assign('b', 99))).toBe(400);
  await api.call('PUT', '/Network/ipAddress/release?usageGUID=a');
  expect(await api.json('PUT', assign('b', 99))).toHaveLength(99);
});

test('discovery adds devices, which can be grouped and removed', async () => {
  const { simulator, api } = await start();
  const range = { ranges: [{ from: '192.0.2.10', to: '192.0.2.12' }] };
  const { id, status } = await api.write('POST', '/DiscoveryRequest', range);
  simulator.advanceJobs(2);
  expect([status, (await api.row(`/DiscoveryRequest/${id}`)).status]).toEqual([
    'inprogress',
    'success',
  ]);
  expect(await api.json('GET', '/ManagedDevice/count')).toBe(123);

  const { refId } = find(await api.rows(`/DiscoveryRequest/discoveryresult/${id}`));
  const group = { groupName: 'New', managedDeviceList: { managedDevices: [{ refId }] } };
  await api.write('POST', '/DeviceGroup', group);
  const { deviceGroupList } = await api.row(`/ManagedDevice/${refId}`);
  expect(column(rowOf(deviceGroupList).deviceGroup, 'groupName')).toEqual(['Global', 'New']);

  expect(await api.status('DELETE', `/ManagedDevice/${refId}`)).toBe(204);
  expect(await api.status('GET', `/Server/${refId}`)).toBe(404);
  expect(await api.rows(`/DeviceGroup?filter=eq,devices,${refId}`)).toEqual([]);
});

test('repositories are copied', async () => {
  const { simulator, estate, api } = await start();
  const created = [
    await api.write('POST', '/OSRepository', {
      name: 'A',
      imageType: 'sles',
      sourcePath: 'nfs:/a',
    }),
    await api.write('POST', '/FirmwareRepository', { sourceLocation: 'ftp://files.invalid/b' }),
  ];
  expect(column(created, 'state')).toEqual(['copying', 'copying']);
  simulator.advanceJobs(2);
  const copied = [estate.osRepositories.at(-1), estate.firmwareRepositories.at(-1)];
  expect(column(copied, 'state')).toEqual(['available', 'errors']);
});

test('compliance depends on the repository, and an update mends it', async () => {
  const { simulator, estate, api } = await start();
  const listed = await api.rows('/ManagedDevice/withcompliance?limit=120');
  expect(column(listed, 'compliance')).toEqual(column(estate.devices, 'compliance'));

  const device = find(estate.devices, ({ compliance }) => compliance === 'NONCOMPLIANT');
  const minimum = find(estate.firmwareRepositories, ({ embedded }) => embedded);
  const checked = await api.write('POST', `/FirmwareRepository/compliance/${minimum.id}`, device);
  expect(checked.compliance).toBe('COMPLIANT');
  expect(find(checked.firmwareDeviceInventories)).toHaveProperty('firmwareComplianceComponents');

  await api.call('PUT', '/ManagedDevice/firmware', { body: { anyName: [device.refId] } });
  simulator.advanceJobs(2);
  const updated = await api.row(`/ManagedDevice/withcompliance/${device.refId}`);
  expect(updated.compliance).toBe('COMPLIANT');
});

test('answers the look-ups', async () => {
  const { estate, api } = await start();
  const chassis = find(estate.chassis);
  const iom = find(chassis.ioms);
  const server = await api.row('/Server/serviceTag/LAB%20UNIT%2007');
  const bundle = find(find(estate.firmwareRepositories).softwareBundles);
  expect(await api.row(`/Chassis/iom/ip/${iom.managementIP}`)).toEqual(chassis);
  expect(await api.row(`/FirmwareRepository/softwarebundle/${bundle.id}`)).toEqual(bundle);
  expect((await api.row('/ManagedDevice/puppet/rackserver-699')).serviceTag).toBe('699');
  const template = await api.row(`/ServiceTemplate/device/${server.refId}`);
  expect(column(template.components, 'asmGUID')).toEqual([server.refId]);

  const log = `/Chassis/${chassis.refId}/sensorlog`;
  expect(await api.rows(log)).not.toEqual([]);
  await api.call('DELETE', log);
  expect(await api.rows(log)).toEqual([]);
});

test('keeps users and settings', async () => {
  const { estate, api } = await start();
  const user = { userName: 'backup', role: 'ReadOnly', password: 'p' };
  expect((await api.write('POST', '/User', user)).userSeqId).toBe(5);
  await api.call('DELETE', '/ServiceTemplate/users?userId=2');
  expect(estate.templates.flatMap(({ assignedUsers }) => assignedUsers ?? [])).toEqual([]);

  const zone = find(await api.rows('/Timezone/all'), ({ iD }) => iD === 'Asia/Kolkata');
  await api.call('PUT', '/Timezone', { body: zone });
  expect(await api.row('/Timezone')).toEqual(zone);
  expect(await api.status('PUT', '/Timezone', { iD: 'Nowhere' })).toBe(400);
});

import { puppetCertName } from '../../src/simulator/estate/device.js';
import { hostInput } from './host-template.js';

/** For each mutation, an input that fits the simulator's estate as it is now. `n` makes the choices. */
export function inputsFor(asm, n) {
  const { estate } = asm;
  const any = (rows = [], by = n) => rows[by % rows.length] ?? {};
  const some = (ids) => ids.filter((_, index) => (n >> (index % 10)) & 1);
  const name = `name-${n}`;
  const address = `192.0.2.${1 + (n % 250)}`;
  const ref = (rows, property = 'id') => ({ id: String(any(rows)[property] ?? 'none') });
  // Rows that nothing uses yet can be deleted, and they come last.
  const newest = (rows, property) => ref(n % 4 ? rows.slice(-1) : rows, property);

  const deployment = ref(estate.deployments);
  const parts = any(estate.deployments).serviceTemplate?.components ?? [];
  const componentId = parts.find(({ type }) => type === 'SERVER')?.id ?? 'none';
  const device = ref(estate.devices, 'refId');
  const chassis = ref(estate.chassis, 'refId');
  const template = ref(estate.templates);
  const deviceIds = some(estate.devices.map(({ refId }) => refId));
  const userIds = [ref(estate.users, 'userSeqId').id];
  const credentials = estate.credentials.map(({ credential }) => credential);
  const credentialId = ref(credentials).id;
  const host = hostInput(asm, name);
  const body = { deviceStartIp: address };
  const source = `https://example.com/${n % 2 ? 'unsigned' : 'signed'}/${n}`;

  return {
    deployTemplate: { ...host, firmwareRepositoryId: ref(estate.firmwareRepositories).id },
    updateDeployment: { ...deployment, name, assignUserIds: asm.product === 'asm' ? userIds : [] },
    retryDeployment: deployment,
    cancelDeployment: newest(estate.deployments),
    teardownDeployment: deployment,
    teardownComponents: { ...deployment, componentIds: [componentId] },
    migrateServer: { ...deployment, componentId },
    addDeploymentComponents:
      asm.product === 'asm'
        ? {
            ...deployment,
            templateId: host.templateId,
            components: [{ componentId: host.parameters[0].componentId }],
            parameters: host.parameters,
          }
        : {
            ...deployment,
            components: [{ componentId }],
            parameters: [{ ...host.parameters[0], componentId }],
          },
    deleteDeployment: {
      ...deployment,
      ...(asm.product !== 'asm' &&
        any([{ serversInInventory: 'REMOVE' }, { serversManagedState: 'UNMANAGED' }])),
    },
    defineService: {
      body: { serviceTemplate: { components: [{ id: name, asmGUID: device.id }] } },
    },
    compareService: ref(estate.deployments.filter(({ brownfield }) => brownfield)),
    unassignUsersFromDeployments: { userIds },

    createTemplate: { name, assignUserIds: userIds },
    cloneTemplate: { ...template, name },
    updateTemplate: { ...template, name, assignUserIds: userIds },
    publishTemplate: ref(estate.templates.filter(({ draft }) => draft)),
    refreshTemplateComponents: template,
    uploadTemplate: { body: { templateName: name } },
    // The first is the one that is deployed.
    deleteTemplate: ref(estate.templates.slice(1)),
    unassignUsersFromTemplates: { userIds },

    addDevices: {
      devices: [
        { serviceTag: `TAG${n}`, ipAddress: address, deviceType: 'RackServer', credentialId },
      ],
    },
    manageDevice: device,
    unmanageDevice: device,
    runDeviceInventory: device,
    removeDevice: device,
    updatePuppetDevice: {
      puppetCertName: puppetCertName(any(estate.devices)),
      body: { fact: n },
    },
    updateChassis: { ...chassis, name, credentialId },
    clearSensorLog: chassis,
    removeFromChassis: {
      serviceTag: any(any(estate.chassis).servers).serviceTag ?? 'none',
      type: 'server',
    },
    deleteChassis: chassis,
    startDiscovery: { body },
    startChassisDiscovery: { body },
    discoverDevices: { ranges: [{ startIp: address }] },
    deleteDiscovery: ref(estate.discoveryRequests),

    createDeviceGroup: { name, deviceIds, userIds },
    updateDeviceGroup: {
      ...ref(estate.deviceGroups, 'groupSeqId'),
      name,
      [n % 3 ? 'removeDeviceIds' : 'addDeviceIds']: deviceIds,
    },
    deleteDeviceGroup: ref(estate.deviceGroups, 'groupSeqId'),
    createUser: { username: name, role: 'standard', password: name },
    updateUser: { id: userIds[0], username: name },
    deleteUser: { id: userIds[0] },
    createCredential: { kind: 'SERVER', label: name, username: name, password: name },
    updateCredential: { id: credentialId, label: name },
    deleteCredential: newest(credentials),

    createNetwork: { name, type: 'PXE' },
    updateNetwork: { ...ref(estate.networks), name, vlanId: n % 4000 },
    deleteNetwork: newest(estate.networks),
    reserveIpAddresses: {
      networkId: ref(estate.networks.filter((row) => row.static)).id,
      count: 1,
      usageId: 'u',
    },
    releaseIpAddresses: { usageId: 'u' },

    createFirmwareRepository: { name, sourceLocation: source, default: n % 3 === 0 },
    updateFirmwareRepository: { ...ref(estate.firmwareRepositories), name, default: true },
    approveFirmwareRepository: newest(estate.firmwareRepositories),
    testFirmwareRepositoryConnection: { sourceLocation: source },
    updateFirmware: {
      body: { idList: deviceIds, updateType: 'DEVICE', scheduleType: 'updatenow' },
    },
    startFirmwareUpdate: { deviceIds },
    createOsRepository: { name, imageType: 'redhat7', sourcePath: source },
    updateOsRepository: { ...ref(estate.osRepositories), name },
    syncOsRepository: ref(estate.osRepositories),
    deleteOsRepository: newest(estate.osRepositories),
    testOsRepositoryConnection: { sourcePath: source },
    createAddOnModule: { uploadUrl: source },

    setTimeZone: { zoneId: String(any(estate.settings.timeZones).iD) },
    updateNtp: { preferredServer: name },
    disableNtp: undefined,
    updateProxy: { server: name },
    updateDhcp: { domain: name },
    updateWizardStatus: { setupCompleted: n % 2 === 0 },
  };
}

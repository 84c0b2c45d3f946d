import { choices } from '../model/choices.js';
import {
  at,
  choice,
  choiceWithRaw,
  date,
  flag,
  int,
  many,
  shape,
  text,
  unknownAtZero,
  verbatim,
} from '../model/fields.js';
import { resource } from '../model/resource.js';
import { asRows, type Row } from '../wire/value.js';
import { COMPLIANCE, HEALTH, pciIds, refId } from './common.js';
import { firmwareComponents } from './firmware.js';

const DEVICE_KIND = choices(
  'DeviceKind',
  "ASM's device types, grouped. `deviceType` has the exact one.",
  {
    SERVER: [
      'A server of any form.',
      'BladeServer',
      'RackServer',
      'TowerServer',
      'FXServer',
      'SoftwareOnlyServer',
    ],
    CHASSIS: ['An enclosure for blades or sleds.', 'ChassisM1000e', 'ChassisFX'],
    SWITCH: ['A switch or I/O module.', 'dellswitch', 'genericswitch'],
    STORAGE: ['A storage array.', 'equallogic', 'compellent', 'netapp', 'emcvnx'],
    VM_MANAGER: ['vCenter or SCVMM.', 'vcenter', 'scvmm'],
  },
  { grouped: true },
);

const DEVICE_STATE = choices('DeviceState', 'What ASM does with a device.', {
  DISCOVERED: 'Managed, and available.',
  UNMANAGED: 'Listed, but left alone.',
  RESERVED: 'Held back from deployments.',
  READY: 'Available.',
  DEPLOYED: 'In use by a deployment.',
  UPDATE_FAILED: 'A firmware update failed.',
});

export const deviceType = {
  kind: choice(DEVICE_KIND, 'deviceType', 'What kind of device it is.'),
  deviceType: text('deviceType', 'The exact type, such as `BladeServer` or `dellswitch`.'),
};

const comparison = (name: string) => (row: Row) => at(row, 'firmwareComplianceComponents', name);

export const deviceFirmware = shape('DeviceFirmware', 'Firmware installed on a device.', {
  name: text('name', 'What the firmware is for.'),
  version: text('version', 'The installed version.'),
  componentId: text('componentID', "Dell's id for the component."),
  componentType: text('componentType', 'Such as `BIOS` or `FRMW`.'),
  ...pciIds,
  systemId: text('systemId', "Dell's id for the system model."),
  updatedAt: date('lastUpdateTime', 'When it was last updated.'),
  ...choiceWithRaw(
    'compliance',
    COMPLIANCE,
    comparison('compliantState'),
    'Filled in a compliance report.',
  ),
  defaultRepositoryComponents: many(
    firmwareComponents,
    comparison('defaultRepoComponents'),
    'What the default repository offers for it. Filled in a compliance report.',
  ),
  embeddedRepositoryComponents: many(
    firmwareComponents,
    comparison('embeddedRepoComponents'),
    "What ASM's built-in repository offers for it. Filled in a compliance report.",
  ),
});

const compliance = {
  ...choiceWithRaw(
    'compliance',
    COMPLIANCE,
    'compliance',
    'Whether its firmware matches the repository.',
  ),
  complianceCheckedAt: date('complianceCheckDate', 'When compliance was last checked.'),
  firmware: many(deviceFirmware, 'firmwareDeviceInventories', 'The installed firmware.'),
};

export const devices = resource(
  shape('Device', "Anything in ASM's inventory. ASM calls it a ManagedDevice.", {
    refId: refId('refId'),
    name: text('displayName', 'The name that ASM shows.'),
    serviceTag: text('serviceTag', "Dell's service tag, or what stands in for one."),
    ipAddress: text('ipAddress', 'The management address.'),
    hostName: text('hostname', 'The host name.'),
    model: text('model', 'The model name.'),
    manufacturer: text('manufacturer', 'Who made it, according to ASM.'),
    ...deviceType,
    discoveredType: text('discoverDeviceType', 'The type as discovery saw it, such as `IDRAC8`.'),
    ...choiceWithRaw('health', HEALTH, 'health', 'Its health.'),
    healthMessage: text('healthMessage', 'Why it has this health.'),
    ...choiceWithRaw('state', DEVICE_STATE, 'state', 'What ASM does with it.'),
    managedState: text(
      'managedState',
      'Whether it is managed, on releases that keep this apart from `state`.',
    ),
    statusMessage: text('statusMessage', "ASM's latest word on it."),
    ...compliance,
    operatingSystem: text('operatingSystem', 'The operating system.'),
    cpuCount: unknownAtZero(int('numberOfCPUs', 'Processors; 0 where unknown.')),
    cpuType: text('cpuType', 'The processor model.'),
    nicCount: unknownAtZero(int('nics', 'Network interfaces; 0 where unknown.')),
    memoryGb: unknownAtZero(int('memoryInGB', 'Memory in GB; 0 where unknown.')),
    failureCount: int('failuresCount', 'Failures that ASM has counted.'),
    inUse: flag(
      'inUse',
      'Whether a deployment uses it. ASM 8 does not say, so there it is whether it has `deployments`.',
    ),
    needsAttention: flag('needsAttention', 'Whether ASM flags it.'),
    systemId: text('systemId', "Dell's id for the system model."),
    firmwareName: text('firmwareName', 'The name of the repository that it is compared with.'),
    puppetCertName: text('puppetCertName', 'Its Puppet certificate name.'),
    chassisRefId: verbatim(
      'chassisId',
      'The chassis that it names. Prefer `chassis`, which also finds those that name none.',
    ),
    credentialRefId: verbatim('credId', 'The `refId` of its credential.'),
    infraTemplateRefId: verbatim('infraTemplateId', 'The infrastructure template last applied.'),
    infraTemplateAppliedAt: date(
      'infraTemplateDate',
      'When that infrastructure template was applied.',
    ),
    serverTemplateRefId: verbatim('serverTemplateId', 'The server template last applied.'),
    serverTemplateAppliedAt: date('serverTemplateDate', 'When that server template was applied.'),
    discoveredAt: date('discoveredDate', 'When ASM found it.'),
    inventoriedAt: date('inventoryDate', 'When its inventory last ran.'),
  }),
  {
    path: '/ManagedDevice',
    xmlRoot: 'ManagedDevice',
    filterColumns: { refId: 'refId' },
    rowBytes: 23_000,
    maxSingleGets: 25,
    hasCount: true,
    otherProperties: ['deviceGroupList', 'detailLink', 'refType', 'facts', 'config'],
  },
);

/** The same devices, as ASM answers when it is asked to compare their firmware. */
export const complianceReports = resource(
  shape('ComplianceReport', "A device's firmware, compared with a repository.", {
    refId: verbatim('refId', 'The `refId` of the device.'),
    ...compliance,
  }),
  {
    path: '/ManagedDevice/withcompliance',
    xmlRoot: 'ManagedDevice',
    filterColumns: { refId: 'refId' },
    rowBytes: devices.rowBytes,
    maxSingleGets: devices.maxSingleGets,
  },
);

/** Hollow copies of the groups that a device belongs to. */
export const groupsOnDevice = (device: Row) => asRows(at(device, 'deviceGroupList', 'deviceGroup'));

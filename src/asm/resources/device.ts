import { choices } from '../model/choices.js';
import {
  at,
  choice,
  choiceWithRaw,
  date,
  flag,
  int,
  ipText,
  keyedBy,
  many,
  shape,
  text,
  unknownAtZero,
  verbatim,
  versionText,
  volatile,
} from '../model/fields.js';
import { resource } from '../model/resource.js';
import { asRows, type Row } from '../wire/value.js';
import { allSuccessor, COMPLIANCE, HEALTH, pciIds, refId, successor } from './common.js';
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
    POWERFLEX_GATEWAY: ['The gateway to a PowerFlex cluster.', 'scaleio'],
  },
  { grouped: true },
);

export const DEVICE_STATE = choices('DeviceState', 'What ASM does with a device.', {
  DISCOVERED: 'Managed, and available.',
  UNMANAGED: 'Listed, but left alone.',
  RESERVED: 'Held back from deployments.',
  READY: 'Available.',
  DEPLOYED: 'In use by a deployment.',
  UPDATE_FAILED: 'A firmware update failed.',
  DEPLOYING: 'Being deployed.',
  UPDATING: 'Being updated.',
  PENDING: 'Waiting for a job.',
  PENDING_DELETE: 'About to be removed.',
  PENDING_SERVICE_MODE: 'About to enter service mode.',
  PENDING_CONFIGURATION_TEMPLATE: 'Waiting for a configuration template.',
  SERVICE_MODE: 'In service mode.',
  CONFIGURATION_ERROR: 'It could not be configured.',
  DISCOVERY_FAILED: 'It could not be discovered.',
  DEPLOYMENT_ERROR: 'Its deployment failed.',
  DELETE_FAILED: 'It could not be removed.',
  DELETED: 'Removed.',
  CANCELLED: 'Its job was stopped.',
});

export const deviceType = {
  kind: choice(DEVICE_KIND, 'deviceType', 'What kind of device it is.'),
  deviceType: text('deviceType', 'The exact type, such as `BladeServer` or `dellswitch`.'),
};

const comparison = (name: string) => (row: Row) => at(row, 'firmwareComplianceComponents', name);

const offeredBy = (property: string, repository: string) =>
  many(
    firmwareComponents,
    comparison(property),
    `What ${repository} offers for it. PowerFlex Manager does not say, so there it fails.`,
  );

const defaultRepositoryComponents = offeredBy('defaultRepoComponents', 'the default repository');

const latestOffered = (part: Row) =>
  defaultRepositoryComponents
    .read(part)
    .flatMap((offered) => firmwareComponents.fields.vendorVersion.read(offered) || [])
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .at(-1);

/** What only a compliance report says of installed firmware. */
export const comparedFields = {
  ...choiceWithRaw(
    'compliance',
    COMPLIANCE,
    comparison('compliantState'),
    "Whether it matches the repository, by its device's compliance report.",
  ),
  targetVersion: versionText(
    (part) => part.targetVersion ?? latestOffered(part),
    'The version that the repository has for it. On ASM 8, the latest `vendorVersion` of `defaultRepositoryComponents`.',
  ),
  defaultRepositoryComponents,
  embeddedRepositoryComponents: offeredBy('embeddedRepoComponents', "ASM's built-in repository"),
};

export const deviceFirmware = keyedBy(
  ['name', 'componentId'],
  shape('DeviceFirmware', 'Firmware installed on a device.', {
    name: text('name', 'What the firmware is for.'),
    version: versionText('version', 'The installed version.'),
    componentId: text('componentID', "Dell's id for the component."),
    componentType: text('componentType', 'Such as `BIOS` or `FRMW`.'),
    ...pciIds,
    systemId: text('systemId', "Dell's id for the system model."),
    updatedAt: date('lastUpdateTime', 'When it was last updated.'),
    ...comparedFields,
  }),
);

export const compliance = {
  ...choiceWithRaw(
    'compliance',
    COMPLIANCE,
    'compliance',
    'Whether its firmware matches the repository.',
  ),
  complianceCheckedAt: volatile(date('complianceCheckDate', 'When compliance was last checked.')),
  firmware: many(
    deviceFirmware,
    'firmwareDeviceInventories',
    "The installed firmware. On PowerFlex Manager a device's comes from its `server`, or else from its `complianceReport`, which may add software when a comparison is asked for.",
  ),
};

/** `vendor` is left out: nothing shows that it is the column of `manufacturer`. */
const columns = {
  refId: 'refId',
  name: 'displayName',
  serviceTag: 'serviceTag',
  ipAddress: 'ipAddress',
  deviceType: 'deviceType',
  model: 'model',
  health: 'health',
  healthMessage: 'healthMessage',
  state: 'state',
  statusMessage: 'statusMessage',
  compliance: 'compliant',
  infraTemplateRefId: 'infraTemplateId',
  serverTemplateRefId: 'serverTemplateId',
  puppetCertName: 'puppetCertName',
};

export const devices = resource(
  shape('Device', "Anything in ASM's inventory. ASM calls it a ManagedDevice.", {
    refId: refId('refId'),
    name: text('displayName', 'The name that ASM shows.'),
    serviceTag: text('serviceTag', "Dell's service tag, or what stands in for one."),
    ipAddress: ipText('ipAddress', 'The management address.'),
    hostName: text('hostname', "The host name. ASM 8 does not say, so there it is its `server`'s."),
    model: text('model', 'The model name.'),
    manufacturer: text('manufacturer', 'Who made it, according to ASM.'),
    ...deviceType,
    discoveredType: text('discoverDeviceType', 'The type as discovery saw it, such as `IDRAC8`.'),
    ...choiceWithRaw('health', HEALTH, 'health', 'Its health.'),
    healthMessage: text('healthMessage', 'Why it has this health.'),
    ...choiceWithRaw('state', DEVICE_STATE, 'state', 'What ASM does with it.'),
    managedState: successor(
      text('managedState', '`MANAGED`, `UNMANAGED` or `RESERVED`, where `state` does not say.'),
    ),
    statusMessage: successor(text('statusMessage', "ASM's latest word on it.")),
    ...compliance,
    operatingSystem: text('operatingSystem', 'The operating system.'),
    cpuCount: unknownAtZero(int('numberOfCPUs', 'Processors; 0 where unknown.')),
    cpuType: text(
      'cpuType',
      "The processor model. ASM 8 does not say, so there it is that of its `server`'s first processor.",
    ),
    nicCount: unknownAtZero(int('nics', 'Network interfaces; 0 where unknown.')),
    memoryGb: unknownAtZero(int('memoryInGB', 'Memory in GB; 0 where unknown.')),
    failureCount: int('failuresCount', 'Failures that ASM has counted.'),
    inUse: flag(
      'inUse',
      'Whether a deployment uses it. ASM 8 does not say, so there it is whether it has `deployments`.',
    ),
    needsAttention: successor(flag('needsAttention', 'Whether ASM flags it.')),
    systemId: successor(text('systemId', "Dell's id for the system model.")),
    firmwareName: successor(
      text('firmwareName', 'The name of the repository that it is compared with.'),
    ),
    puppetCertName: successor(text('puppetCertName', 'Its Puppet certificate name.')),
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
    inventoriedAt: volatile(date('inventoryDate', 'When its inventory last ran.')),
    ...allSuccessor({
      currentIpAddress: ipText(
        'currentIpAddress',
        'Its management address, where `ipAddress` may be a host name.',
      ),
      osIpAddress: ipText('osIpAddress', 'The address of its operating system.'),
      osImageType: text('osImageType', 'The kind of its operating system.'),
      svmName: text('svmName', 'The name of its storage virtual machine.'),
      svmIpAddress: ipText('svmIpAddress', 'The address of its storage virtual machine.'),
      svmImageType: text('svmImageType', 'The operating system of its storage virtual machine.'),
      customFirmware: flag('customFirmware', 'Whether it has custom firmware.'),
      esxiMaintMode: int(
        'esxiMaintMode',
        'Its ESXi maintenance mode, as a number. Recorded devices have 0.',
      ),
      flexosMaintMode: int(
        'flexosMaintMode',
        'Its PowerFlex maintenance mode, as a number. Recorded devices have 0.',
      ),
    }),
  }),
  {
    path: '/ManagedDevice',
    xmlRoot: 'ManagedDevice',
    filterColumns: { refId: 'refId' },
    rowBytes: 23_000,
    maxSingleGets: 25,
    hasCount: true,
    otherProperties: [
      'deviceGroupList',
      'detailLink',
      'refType',
      'facts',
      'config',
      'serviceReferences',
      'lastJobs',
      'vmList',
      'osAdminCredential',
      'svmAdminCredential',
    ],
    on: {
      powerflex: {
        filterColumns: { ...columns, credentialRefId: 'credId' },
        sortColumns: {
          ...columns,
          complianceCheckedAt: 'complianceCheckDate',
          discoveredAt: 'discoveredDate',
          inventoriedAt: 'inventoryDate',
          infraTemplateAppliedAt: 'infraTemplateDate',
          serverTemplateAppliedAt: 'serverTemplateDate',
        },
        optionalParts: [{ parameter: 'includeFacts', properties: [] }],
      },
    },
  },
);

/** Hollow copies of the groups that a device belongs to. */
export const groupsOnDevice = (device: Row) => asRows(at(device, 'deviceGroupList', 'deviceGroup'));

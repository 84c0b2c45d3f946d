import { choices } from '../model/choices.js';
import { openShape } from '../model/extra.js';
import {
  at,
  choiceWithRaw,
  date,
  flag,
  int,
  many,
  readOrNull,
  shape,
  text,
  verbatim,
} from '../model/fields.js';
import { resource } from '../model/resource.js';
import { asRows, isRow, type Row } from '../wire/value.js';
import { COMPLIANCE, HEALTH, history, refId } from './common.js';
import { COMPONENT_TYPE, component, hasParameters, validity } from './component.js';
import { deviceType } from './device.js';
import { allUsersAllowed, firmwareRepositoryRefId, useDefaultCatalog } from './template.js';

const STATUS = choices('DeploymentStatus', 'How far a deployment, or a member of one, has come.', {
  PENDING: 'Not begun.',
  IN_PROGRESS: 'Under way.',
  COMPLETE: ['Deployed.', 'Deployed'],
  ERROR: 'Failed.',
  CANCELLED: 'Stopped.',
  FIRMWARE_UPDATING: 'Updating firmware.',
});

export const member = shape(
  'DeploymentMember',
  "One component's progress in a deployment. ASM: `deploymentDevice`.",
  {
    componentId: verbatim('componentId', 'The `componentId` of its component.'),
    deviceRefId: verbatim(
      'refId',
      'The `refId` of its device. Null for virtual machines and applications.',
    ),
    ...choiceWithRaw('componentType', COMPONENT_TYPE, 'refType', 'What its component stands for.'),
    ...deviceType,
    serviceTag: text('serviceTag', 'The service tag of its device.'),
    ipAddress: text('ipAddress', 'The management address of its device.'),
    model: text('model', 'The model of its device.'),
    ...choiceWithRaw('status', STATUS, 'status', 'How far it has come.'),
    statusMessage: text('statusMessage', "ASM's latest word on it."),
    startedAt: date('statusStartTime', 'When work on it began.'),
    endedAt: date('statusEndTime', 'When work on it ended.'),
    ...choiceWithRaw('health', HEALTH, 'deviceHealth', 'The health of its device.'),
    healthMessage: text('healthMessage', 'Why it has this health.'),
    ...choiceWithRaw('compliance', COMPLIANCE, 'compliantState', 'Whether its firmware matches.'),
    brownfield: flag('brownfield', 'Whether it existed before ASM took it over.'),
    brownfieldStatus: text('brownfieldStatus', 'How it compares with what ASM took over.'),
  },
);

const logEntry = shape('DeploymentLogEntry', "A line of a deployment's log.", {
  loggedAt: date('timestamp', 'When it was written.'),
  level: text('level', 'Such as `info` or `error`.'),
  message: text('message', 'What it says.'),
  componentId: text(
    ['componentId', 'component_id'],
    "The deployment engine's id for the component.",
  ),
  executionId: text(['executionId', 'execution_id'], 'The run that it belongs to.'),
});

const virtualMachine = openShape('VirtualMachine', 'A virtual machine of a deployment.', {
  certificateName: text('certificateName', 'Its Puppet certificate name.'),
  model: text('vmModel', 'Its model.'),
  manufacturer: text('vmManufacturer', 'Its maker.'),
  ipAddress: text('vmIpaddress', 'Its address.'),
  serviceTag: text('vmServiceTag', 'What stands in for a service tag.'),
});

export const memberList = many(member, 'deploymentDevice', 'The progress of each component.');

/** The deployment's own, filled-in copy of its template. */
export const templateCopy = (deployment: Row): Row =>
  isRow(deployment.serviceTemplate) ? deployment.serviceTemplate : {};

export const componentsIn = (deployment: Row) => asRows(templateCopy(deployment).components);

const allows = (property: string, what: string) =>
  flag(property, `Whether ASM now allows ${what}.`);

const deploymentFields = {
  name: text('deploymentName', 'Its name.'),
  description: text('deploymentDescription', 'What it is for.'),
  ...choiceWithRaw('status', STATUS, 'status', 'How far it has come.'),
  ...choiceWithRaw(
    'health',
    HEALTH,
    'deploymentHealthStatusType',
    'Its health, which can be GREEN after an error.',
  ),
  ...choiceWithRaw(
    'deviceHealth',
    HEALTH,
    'overallDeviceHealth',
    'The health of its devices together.',
  ),
  compliant: flag('compliant', 'Whether the firmware of all its devices matches.'),
  owner: text('owner', 'The user who owns it.'),
  templateRefId: verbatim(
    (row) => at(row, 'serviceTemplate', 'originalTemplateId') || at(row, 'serviceTemplate', 'id'),
    'The `refId` of its source template, which may no longer exist.',
  ),
  templateName: text(
    (row) => templateCopy(row).templateName,
    'The name on its copy of the template.',
  ),
  templateValid: validity('templateValid').valid,
  allUsersAllowed,
  firmwareRepositoryRefId,
  useDefaultCatalog,
  updateServerFirmware: flag('updateServerFirmware', 'Whether it updates firmware.'),
  count: int('numberOfDeployments', 'How many copies were asked for.'),
  brownfield: flag('brownfield', 'Whether it existed before ASM took it over.'),
  vds: flag(['vds', 'vDS'], 'Whether it uses a distributed virtual switch.'),
  retry: flag('retry', 'Whether its last run was a repeat.'),
  teardown: flag('teardown', 'Whether it is marked for teardown.'),
  individualTeardown: flag(
    'individualTeardown',
    "ASM's flag for the teardown of single components.",
  ),
  canCancel: allows('canCancel', 'cancelling it'),
  canDelete: allows('canDelete', 'deleting it'),
  canDeleteResources: allows('canDeleteResources', 'removing its components'),
  canEdit: allows('canEdit', 'editing it'),
  canMigrate: allows('canMigrate', 'migrating a server'),
  canRetry: allows('canRetry', 'a retry'),
  canAddApplication: allows('canScaleupApplication', 'adding an application'),
  canAddCluster: allows('canScaleupCluster', 'adding a cluster'),
  canAddNetwork: allows('canScaleupNetwork', 'adding a network'),
  canAddServer: allows('canScaleupServer', 'adding a server'),
  canAddStorage: allows('canScaleupStorage', 'adding storage'),
  canAddVm: allows('canScaleupVM', 'adding a virtual machine'),
  scheduledAt: date(['scheduleDate', 'deploymentScheduledDate'], 'When it is due to begin.'),
  startedAt: date('deploymentStartedDate', 'When it began, on releases that say.'),
  finishedAt: date('deploymentFinishedDate', 'When it ended, on releases that say.'),
  ...history,
  log: many(logEntry, 'jobDetails', 'Its log.'),
  virtualMachines: many(virtualMachine, 'vms', 'Its virtual machines.'),
};

export const deployments = resource(
  shape('Deployment', 'A service deployed from a template.', {
    refId: refId('id'),
    ...deploymentFields,
  }),
  {
    path: '/Deployment',
    xmlRoot: 'Deployment',
    rowBytes: 16_000,
    abridged: {
      parameters: [['full', 'true']],
      looksWhole: (row) => hasParameters(row.serviceTemplate),
      wholeRowBytes: 128_000,
    },
    otherProperties: [
      'serviceTemplate',
      'deploymentDevice',
      'templateValid',
      'assignedUsers',
      'firmwareRepository',
      'firmwareRepositoryId',
    ],
  },
);

const WORKING = [
  'PENDING',
  'IN_PROGRESS',
  'CANCELLING',
  'FIRMWARE_UPDATING',
  'POST_DEPLOYMENT_SOFTWARE_UPDATING',
];
const RESTING = ['COMPLETE', 'ERROR', 'CANCELLED', 'INCOMPLETE', 'SERVICE_MODE', 'LIFECYCLE_MODE'];

const statusOf = (deployment: Row) => readOrNull(deployments.fields.status, deployment) ?? '';

/** A status that we do not know is neither at work nor at rest. */
export const isAtWork = (deployment: Row) => WORKING.includes(statusOf(deployment));
export const isAtRest = (deployment: Row) => RESTING.includes(statusOf(deployment));

/** Members repeat and miss devices, and a new deployment has none, so components count too. */
export function deviceIdsOf(deployment: Row): string[] {
  const ids = new Set<string | null>();
  for (const row of asRows(deployment.deploymentDevice))
    ids.add(readOrNull(member.fields.deviceRefId, row));
  for (const row of componentsIn(deployment)) {
    ids.add(readOrNull(component.fields.deviceRefId, row));
  }
  return [...ids].filter((id): id is string => Boolean(id));
}

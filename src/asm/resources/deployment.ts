import { choices } from '../model/choices.js';
import { openShape } from '../model/extra.js';
import {
  choiceWithRaw,
  date,
  flag,
  int,
  ipText,
  keyedBy,
  many,
  readOrNull,
  shape,
  text,
  texts,
  verbatim,
} from '../model/fields.js';
import { resource } from '../model/resource.js';
import { asRows, isRow, type Row } from '../wire/value.js';
import {
  allSuccessor,
  COMPLIANCE,
  HEALTH,
  HISTORY_DATE_COLUMNS,
  HISTORY_USER_COLUMNS,
  history,
  refId,
  SUCCESSOR_NOTE,
  successor,
} from './common.js';
import { COMPONENT_TYPE, component, dropParameters, hasParameters, validity } from './component.js';
import { DEVICE_STATE, deviceType } from './device.js';
import { allUsersAllowed, firmwareRepositoryRefId, useDefaultCatalog } from './template.js';

const STATUS = choices('DeploymentStatus', 'How far a deployment, or a member of one, has come.', {
  PENDING: 'Not begun.',
  IN_PROGRESS: 'Under way.',
  COMPLETE: ['Deployed.', 'Deployed'],
  ERROR: 'Failed.',
  CANCELLED: 'Stopped.',
  FIRMWARE_UPDATING: 'Updating firmware.',
  POST_DEPLOYMENT_SOFTWARE_UPDATING: 'Updating software, after the deployment itself.',
  CANCELLING: 'Being stopped.',
  INCOMPLETE: 'Deployed in part, and waiting for its owner.',
  SERVICE_MODE: 'Deployed, with a node in service mode.',
  LIFECYCLE_MODE: 'Deployed, and limited to monitoring and updates; see `lifecycleModeReasons`.',
});

const OPERATION = choices('DeploymentOperation', 'What is being done to a deployment.', {
  NONE: 'Nothing.',
  CREATE: 'It is being deployed.',
  RETRY: 'It is being run again.',
  SCALEUP: 'It is being added to.',
  TEARDOWN: 'It is being torn down.',
  UPDATE_FIRMWARE: 'Its firmware is being updated.',
  SERVICE_MODE: 'A node is entering or leaving service mode.',
});

export const member = keyedBy(
  ['componentId', 'deviceRefId'],
  shape('DeploymentMember', "One component's progress in a deployment. ASM: `deploymentDevice`.", {
    componentId: verbatim('componentId', 'The `componentId` of its component.'),
    deviceRefId: verbatim(
      'refId',
      'The `refId` of its device. Null for virtual machines and applications.',
    ),
    ...choiceWithRaw('componentType', COMPONENT_TYPE, 'refType', 'What its component stands for.'),
    ...deviceType,
    serviceTag: text('serviceTag', 'The service tag of its device.'),
    ipAddress: ipText('ipAddress', 'The management address of its device.'),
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
    ...choiceWithRaw('deviceState', DEVICE_STATE, 'deviceState', 'The state of its device.'),
    ...allSuccessor({
      currentIpAddress: ipText(
        'currentIpAddress',
        'The address of its device, where `ipAddress` may be a host name.',
      ),
      deviceGroupName: text('deviceGroupName', 'The pool of its device.'),
      puppetCertName: text('puppetCertName', 'The Puppet certificate name of its device.'),
    }),
  }),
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

const virtualMachine = keyedBy(
  ['certificateName', 'serviceTag'],
  openShape('VirtualMachine', `A virtual machine of a deployment. ${SUCCESSOR_NOTE}`, {
    certificateName: text('certificateName', 'Its Puppet certificate name.'),
    model: text('vmModel', 'Its model.'),
    manufacturer: text('vmManufacturer', 'Its maker.'),
    ipAddress: ipText('vmIpaddress', 'Its address.'),
    serviceTag: text('vmServiceTag', 'What stands in for a service tag.'),
  }),
);

export const memberList = many(member, 'deploymentDevice', 'The progress of each component.');

/** The deployment's own, filled-in copy of its template. */
export const templateCopy = (deployment: Row): Row =>
  isRow(deployment.serviceTemplate) ? deployment.serviceTemplate : {};

export const componentsIn = (deployment: Row) => asRows(templateCopy(deployment).components);

/** PowerFlex Manager gives the copy the deployment's own id, which leads to no template. */
function sourceTemplateId(deployment: Row): unknown {
  const { originalTemplateId, id } = templateCopy(deployment);
  return originalTemplateId || (id === deployment.id ? null : id);
}

const allows = (property: string, what: string) =>
  flag(property, `Whether ASM now allows ${what}. PowerFlex Manager does not say.`);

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
    sourceTemplateId,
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
  startedAt: successor(date('deploymentStartedDate', 'When it began.')),
  finishedAt: successor(date('deploymentFinishedDate', 'When it ended.')),
  ...history,
  log: many(logEntry, 'jobDetails', 'Its log. On PowerFlex Manager, one call for each deployment.'),
  virtualMachines: many(virtualMachine, 'vms', 'Its virtual machines.'),
  ...allSuccessor({
    ...choiceWithRaw('operationType', OPERATION, 'operationType', 'What is being done to it.'),
    operationStatus: text('operationStatus', 'How far that operation has come.'),
    currentStepCount: int('currentStepCount', 'The step that the operation has reached.'),
    totalNumOfSteps: int('totalNumOfSteps', 'How many steps the operation has.'),
    currentStepMessage: text('currentStepMessage', 'What that step does.'),
    currentBatchCount: int(
      'currentBatchCount',
      'The batch of nodes that the operation has reached.',
    ),
    totalBatchCount: int('totalBatchCount', 'How many batches the operation has.'),
    scaleUp: flag('scaleUp', 'Whether it is marked to be added to.'),
    lifecycleMode: flag('lifecycleMode', 'Whether it is limited to monitoring and updates.'),
    lifecycleModeReasons: texts('lifecycleModeReasons', 'Why it is.'),
    customImage: text('customImage', 'Its operating system image.'),
    jobId: text('jobId', 'Its job, for `Query.job`.'),
  }),
};

const columns = {
  name: 'name',
  description: 'deploymentDesc',
  health: 'health',
  ...HISTORY_USER_COLUMNS,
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
      looksFull: (row) => hasParameters(row.serviceTemplate),
      abridge: (row) => dropParameters(row.serviceTemplate),
      fullRowBytes: 128_000,
    },
    otherProperties: [
      'serviceTemplate',
      'deploymentDevice',
      'templateValid',
      'assignedUsers',
      'firmwareRepository',
      'firmwareRepositoryId',
    ],
    on: {
      powerflex: {
        filterColumns: columns,
        sortColumns: { ...columns, ...HISTORY_DATE_COLUMNS },
        optionalParts: [
          { parameter: 'includeTemplate', properties: ['serviceTemplate'] },
          { parameter: 'includeDevices', properties: ['deploymentDevice'] },
        ],
        linkReads: {
          template: ['serviceTemplate'],
          templateRefId: ['serviceTemplate'],
          templateName: ['serviceTemplate'],
          components: ['serviceTemplate'],
          firmwareRepository: ['firmwareRepository'],
          firmwareRepositoryRefId: ['firmwareRepository'],
          assignedUsers: ['assignedUsers'],
          complianceReports: ['id'],
        },
      },
    },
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

import { withCompliance } from '../estate/firmware.js';
import { deviceIdsOf } from '../estate/members.js';
import { type ApiCall, type Route, route } from '../http/router.js';
import { DEPLOYMENTS, DEVICES, FIRMWARE_REPOSITORIES, TEMPLATES } from '../lists/collections.js';
import { booleanParameter } from '../lists/page.js';
import { Refusal } from '../refusal.js';
import { createRepository, defaultRepository } from '../routes/firmware.js';
import { routes as asmRoutes } from '../routes/index.js';
import { deleteRoute, insertRow, pageReply, requireRow } from '../routes/store.js';
import { readTemplate } from '../routes/templates.js';
import { isTrue, omit, pick, type Row, rowOf, rowsOf, textOf } from '../rows.js';
import { listReply, NO_CONTENT, valueReply } from '../wire/reply.js';
import { deploymentRoutes } from './deployments.js';
import { VERSION } from './estate.js';
import { jobRoutes } from './jobs.js';

const shownDevice = ({ appliance }: ApiCall, device: Row, ...more: string[]) =>
  omit(
    device,
    ...(appliance.recordedRows.has(device) ? [] : ['firmwareDeviceInventories']),
    ...more,
  );

function complianceReport({ appliance }: ApiCall, device: Row): Row {
  const repository = defaultRepository(appliance.estate);
  const checked = withCompliance(device, repository);
  const version = (part: Row, firmwareVersion: unknown) => ({
    firmwareName: part.name,
    firmwareType: part.componentType,
    firmwareVersion,
  });
  return {
    id: device.refId,
    ...pick(device, 'serviceTag', 'ipAddress', 'hostname', 'model', 'deviceType', 'managedState'),
    deviceState: device.state,
    compliant: checked.compliance !== 'NONCOMPLIANT',
    available: true,
    canUpdate: checked.compliance === 'NONCOMPLIANT',
    firmwareRepositoryName: repository?.name ?? null,
    firmwareComplianceReportComponents: rowsOf(checked.firmwareDeviceInventories).map((part) => {
      const { compliantState, defaultRepoComponents } = rowOf(part.firmwareComplianceComponents);
      return {
        ...pick(part, 'id', 'name'),
        compliant: compliantState === 'COMPLIANT',
        currentVersion: {
          ...version(part, part.version),
          // The manual has the first spelling, and Dell's Go client reads the second.
          firmwareLastUpdateTime: part.lastUpdateTime ?? null,
          firmwareLastUpdate: part.lastUpdateTime ?? null,
        },
        targetVersion: version(part, rowsOf(defaultRepoComponents)[0]?.vendorVersion ?? null),
      };
    }),
  };
}

const ownRoutes = [
  ...deploymentRoutes,
  ...jobRoutes,
  deleteRoute(FIRMWARE_REPOSITORIES),

  route('GET /corelcm/status', () =>
    valueReply('status', { lcmStatus: 'READY', clusterVersion: VERSION, clusterBuild: '100' }),
  ),

  route('GET /ManagedDevice', (call) => {
    const left = booleanParameter(call.query, 'includeFacts', true) ? [] : ['parsedFacts'];
    return pageReply(call, DEVICES, {
      name: `without ${left}`,
      of: (row) => shownDevice(call, row, ...left),
    });
  }),

  route('GET /ManagedDevice/{refId}', (call, id) =>
    valueReply(DEVICES.name, shownDevice(call, requireRow(call, DEVICES, id))),
  ),

  route('POST /ManagedDevice/update', (call) => {
    for (const id of (call.query.get('deviceId') ?? '').split(','))
      requireRow(call, DEVICES, id).inventoryDate = call.appliance.changeDate();
    return NO_CONTENT;
  }),

  route('GET /ManagedDevice/{refId}/firmware/compliancereport', (call, id) =>
    valueReply('FirmwareComplianceReport', complianceReport(call, requireRow(call, DEVICES, id))),
  ),

  route('GET /Deployment/{id}/firmware/compliancereport', (call, id) => {
    const ids = new Set<unknown>(deviceIdsOf(requireRow(call, DEPLOYMENTS, id)));
    const devices = call.appliance.estate.devices.filter(({ refId }) => ids.has(refId));
    return listReply(
      'FirmwareComplianceReport',
      devices.map((device) => complianceReport(call, device)),
    );
  }),

  route('POST /ServiceTemplate/cloneTemplate', (call) => {
    const template = readTemplate(call);
    if (!isTrue(template.draft) || isTrue(template.templateLocked))
      throw new Refusal(400, 'A clone must be a draft, and not locked.');
    return valueReply(
      TEMPLATES.name,
      insertRow(call, TEMPLATES, { ...template, originalTemplateId: template.id }),
    );
  }),

  // Nothing is ever fetched. A source with "unsigned" in its name stands for a catalogue without a signature.
  route('POST /FirmwareRepository', (call) => {
    const isUnsigned = /unsigned/i.test(textOf(call.body.row().sourceLocation));
    const copied = isUnsigned
      ? { state: 'needsApproval', signature: 'Unsigned' }
      : { signature: 'Signed', extractProgress: 100 };
    const repository = createRepository(call, { downloadProgress: 100, ...copied });
    return valueReply(
      FIRMWARE_REPOSITORIES.name,
      Object.assign(repository, { downloadProgress: 0, extractProgress: 0 }),
      201,
    );
  }),

  route('PUT /FirmwareRepository/{id}/allowunsignedfile', (call, id) => {
    const repository = requireRow(call, FIRMWARE_REPOSITORIES, id);
    if (repository.state !== 'needsApproval')
      throw new Refusal(400, 'The catalogue needs no approval.');
    Object.assign(repository, { state: 'available', extractProgress: 100 });
    return NO_CONTENT;
  }),
];

const GONE =
  / \/(Chassis|AddOnModule|WizardStatus)|(POST|PUT|DELETE) \/User|\/migrate|\/defineService|\/chassislist|\/FirmwareRepository\/compliance|\/withcompliance\//;

const signatureOf = ({ method, segments }: Route) =>
  `${method} /${segments.join('/').replace(/{\w+}/g, '{}')}`;
const replaced = new Set(ownRoutes.map(signatureOf));

export const powerFlexRoutes = [
  ...ownRoutes,
  ...asmRoutes.filter(
    (known) => !replaced.has(signatureOf(known)) && !GONE.test(signatureOf(known)),
  ),
];

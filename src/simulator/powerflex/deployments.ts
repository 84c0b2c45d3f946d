import { isServer } from '../estate/device.js';
import { removeDevice } from '../estate/inventory.js';
import { componentsOf, deviceIdsOf, freeServers, statusProperties } from '../estate/members.js';
import { type ApiCall, readingRoute, route } from '../http/router.js';
import { isUnderWay, removeDeployment } from '../jobs/deployment.js';
import { DEPLOYMENTS } from '../lists/collections.js';
import { booleanParameter } from '../lists/page.js';
import { Refusal } from '../refusal.js';
import { deploy, listView, readNewDeployment, update, written } from '../routes/deployments.js';
import { checkName, pageReply, requireRow } from '../routes/store.js';
import { wantsFull } from '../routes/templates.js';
import { isTrue, omit, type Row, rowsOf } from '../rows.js';
import { listReply, NO_CONTENT, type Reply, valueReply } from '../wire/reply.js';
import { adoptTemplate } from './estate.js';

const unsent = ({ appliance }: ApiCall, deployment: Row): string[] =>
  appliance.recordedRows.has(deployment)
    ? []
    : Object.keys(deployment).filter((name) =>
        /^(can[A-Z].*|overallDeviceHealth|jobDetails)$/.test(name),
      );

const shown = (call: ApiCall, deployment: Row): Row =>
  omit(deployment, ...unsent(call, deployment));

function reply(call: ApiCall, deployment: Row): Reply {
  written(call, deployment);
  call.appliance.noteChange();
  return valueReply(DEPLOYMENTS.name, shown(call, deployment));
}

function option({ query }: ApiCall, name: string, ...values: string[]): string | null {
  const value = query.get(name);
  if (value === null || values.includes(value)) return value;
  throw new Refusal(400, `${name} must be ${values.join(' or ')}.`);
}

function asksToGrow(old: Row, body: Row): boolean {
  const known = new Set(componentsOf(old).map(({ id }) => id));
  return (
    (isTrue(body.scaleUp) && !isTrue(old.scaleUp)) ||
    componentsOf(body).some(({ id }) => !known.has(id))
  );
}

export const deploymentRoutes = [
  route('GET /Deployment', (call) => {
    const view = wantsFull(call) ? undefined : listView(call);
    const left = [
      ...(booleanParameter(call.query, 'includeTemplate', true) ? [] : ['serviceTemplate']),
      ...(booleanParameter(call.query, 'includeDevices', true) ? [] : ['deploymentDevice']),
    ];
    return pageReply(call, DEPLOYMENTS, {
      name: `${view?.name} without ${left}`,
      of: (row) => omit(view?.of(row) ?? row, ...unsent(call, row), ...left),
    });
  }),

  route('GET /Deployment/asmdeployerogs/{id}', (call, id) =>
    listReply('LogEntry', rowsOf(requireRow(call, DEPLOYMENTS, id).jobDetails)),
  ),

  route('GET /Deployment/{id}', (call, id) =>
    valueReply(DEPLOYMENTS.name, shown(call, requireRow(call, DEPLOYMENTS, id))),
  ),

  route('POST /Deployment', (call) => {
    const deployment = deploy(call);
    adoptTemplate(deployment);
    return reply(call, deployment);
  }),

  readingRoute('POST /Deployment/validate', (call) => {
    const { body } = readNewDeployment(call);
    checkName(call, DEPLOYMENTS, body);
    const nodes = componentsOf(body).filter(({ type }) => type === 'SERVER').length;
    const canDeploy = nodes <= freeServers(call.appliance.estate).length;
    const warningMessage = canDeploy ? null : 'There are not enough free nodes.';
    return valueReply(DEPLOYMENTS.name, {
      ...body,
      deploymentValidationResponse: { canDeploy, warningMessage, nodes },
    });
  }),

  route('PUT /Deployment/{id}', (call, id) => {
    const old = requireRow(call, DEPLOYMENTS, id);
    const body = call.body.row({ like: old });
    const { teardown, retry, scaleUp } = body;
    if (isTrue(teardown)) throw new Refusal(400, 'A resource group cannot be torn down.');
    if (asksToGrow(old, body) && !isTrue(retry))
      throw new Refusal(400, 'Adding to a resource group needs retry to be true.');
    const deployment = update(call, id);
    if (isTrue(retry)) deployment.operationType = isTrue(scaleUp) ? 'SCALEUP' : 'RETRY';
    return reply(call, deployment);
  }),

  route('POST /Deployment/{id}/cancel', (call, id) => {
    const deployment = requireRow(call, DEPLOYMENTS, id);
    call.body.row({ root: DEPLOYMENTS.name, like: deployment });
    if (!isUnderWay(deployment))
      throw new Refusal(400, 'The resource group is not being deployed.');
    deployment.status = 'cancelling';
    call.appliance.jobs.finishAfter(`Deployment ${id}`, 1, () => {
      const current = call.appliance.estate.deployments.find((row) => row.id === id);
      if (current)
        Object.assign(current, statusProperties('cancelled'), { retry: false, scaleUp: false });
    });
    return reply(call, deployment);
  }),

  route('DELETE /Deployment/{id}', (call, id) => {
    const { estate } = call.appliance;
    const deployment = requireRow(call, DEPLOYMENTS, id);
    const inventory = option(call, 'serversInInventory', 'keep', 'remove');
    const state = option(call, 'serversManagedState', 'managed', 'unmanaged');
    const ids = new Set<unknown>(deviceIdsOf(deployment));
    for (const server of estate.devices.filter((row) => isServer(row) && ids.has(row.refId))) {
      if (inventory === 'remove') removeDevice(estate, server);
      else if (state) server.managedState = state.toUpperCase();
    }
    removeDeployment(call.appliance, deployment);
    return NO_CONTENT;
  }),
];

import {
  assignDevice,
  componentsOf,
  deviceIdsOf,
  freeServers,
  makeMember,
  mirrorFirmwareUse,
  statusProperties,
} from '../estate/members.js';
import { serverWiring } from '../estate/wiring.js';
import { type ApiCall, readingRoute, route } from '../http/router.js';
import {
  beginLate,
  isMarkedForTeardown,
  isUnderWay,
  removeDeployment,
  runDeployment,
} from '../jobs/deployment.js';
import { DEPLOYMENTS, DEVICES, TEMPLATES } from '../lists/collections.js';
import { visibleRows } from '../lists/page.js';
import { Refusal } from '../refusal.js';
import { isRow, isTrue, pick, type Row, rowOf, rowsOf, textOf } from '../rows.js';
import { listReply, NO_CONTENT, type Reply, valueReply } from '../wire/reply.js';
import type { View } from '../wire/row-cache.js';
import {
  findRow,
  insertRow,
  pageReply,
  readRoute,
  replaceRow,
  requireRow,
  updateStamp,
} from './store.js';
import { abridge, readTemplate, wantsFull } from './templates.js';

const ABRIDGED: View = {
  name: 'abridged',
  of: (row) =>
    isRow(row.serviceTemplate) ? { ...row, serviceTemplate: abridge(row.serviceTemplate) } : row,
};

export const listView = ({ appliance }: ApiCall) =>
  appliance.behaviour.wholeDeploymentLists ? undefined : ABRIDGED;

/** Follows up a write: links the firmware repository, and sets any work going. */
export function written({ appliance }: ApiCall, deployment: Row): Reply {
  const { firmwareRepositories } = appliance.estate;
  mirrorFirmwareUse(firmwareRepositories, deployment, deployment.firmwareRepositoryId);
  if (isUnderWay(deployment)) runDeployment(appliance, deployment.id);
  return valueReply(DEPLOYMENTS.name, deployment);
}

/** The body of a new deployment, if it can be made, and the template that it came from. */
export function readNewDeployment(call: ApiCall): { body: Row; source: Row | undefined } {
  const { serviceTemplate } = call.body.rowAsSent({ root: DEPLOYMENTS.name });
  const source = findRow(call, TEMPLATES, textOf(rowOf(serviceTemplate).id));
  const body = call.body.row({ like: { serviceTemplate: source } });
  if (!componentsOf(body).some(({ resources }) => rowsOf(resources).length > 0)) {
    throw new Refusal(400, 'serviceTemplate must be the whole template, with its resources.');
  }
  if (isTrue(source?.draft) || isTrue(rowOf(serviceTemplate).draft)) {
    throw new Refusal(400, 'A draft template cannot be deployed.');
  }
  return { body, source };
}

export function deploy(call: ApiCall): Row {
  const { body, source } = readNewDeployment(call);
  const deployment = insertRow(call, DEPLOYMENTS, {
    ...body,
    ...statusProperties('pending'),
    owner: call.account.username,
    deploymentDevice: [],
    jobDetails: [],
  });
  if (source) source.lastDeployedDate = deployment.createdDate;
  return deployment;
}

export function update(call: ApiCall, id: string): Row {
  const old = requireRow(call, DEPLOYMENTS, id);
  const body = call.body.row({ root: DEPLOYMENTS.name, like: old });
  const unclear = ['retry', 'teardown'].find(
    (flag) => body[flag] !== old[flag] && !/^(true|false|null|undefined)$/.test(String(body[flag])),
  );
  if (unclear) throw new Refusal(400, `${unclear} must be true or false.`);
  const components = componentsOf(body);
  if (isTrue(body.teardown) && components.length > 0 && !components.some(isMarkedForTeardown)) {
    throw new Refusal(400, 'A teardown must mark the components to remove.');
  }
  const startsWork = isTrue(body.teardown) || isTrue(body.retry);
  const deployment = replaceRow(call, DEPLOYMENTS, old, body);
  const lag = call.appliance.behaviour.statusLagSteps;
  if (startsWork && lag > 0 && !isUnderWay(old)) beginLate(call.appliance, id, lag);
  else if (startsWork) Object.assign(deployment, statusProperties('pending'));
  return deployment;
}

function migrate(call: ApiCall, id: string, componentId: string): Reply {
  const deployment = requireRow(call, DEPLOYMENTS, id);
  const component = componentsOf(deployment).find((row) => row.id === componentId);
  if (component?.type !== 'SERVER') {
    throw new Refusal(404, 'The deployment has no server component with that id.');
  }
  const [target] = freeServers(call.appliance.estate);
  if (!target) throw new Refusal(409, 'There is no free server to move to.');
  assignDevice(component, target);
  Object.assign(deployment, statusProperties('pending'), updateStamp(call));
  return written(call, deployment);
}

function defineService(call: ApiCall): Reply {
  const body = call.body.row();
  const members = componentsOf(body).map((component) => ({
    ...makeMember(component, findRow(call, DEVICES, textOf(component.asmGUID)), 'complete'),
    brownfield: true,
  }));
  const deployment = insertRow(call, DEPLOYMENTS, {
    deploymentName: `Existing service ${call.appliance.mint.serviceTag()}`,
    ...body,
    ...statusProperties('complete'),
    owner: call.account.username,
    brownfield: true,
    deploymentDevice: members,
  });
  return written(call, deployment);
}

function findServers(call: ApiCall, copies: string): Reply {
  if (!/^[1-9]\d*$/.test(copies)) throw new Refusal(400, 'Ask for one deployment or more.');
  const wanted = rowsOf(readTemplate(call).components).filter(({ type }) => type === 'SERVER');
  const numberRequestedServers = wanted.length * Number(copies);
  const selectedServers = freeServers(call.appliance.estate)
    .slice(0, numberRequestedServers)
    .map((server, index) => ({
      ...pick(server, 'refId', 'serviceTag'),
      componentId: wanted[index % wanted.length]?.id,
    }));
  return valueReply('DeploymentFilterResponse', {
    numberRequestedServers,
    numberSelectedServers: selectedServers.length,
    selectedServers,
  });
}

function readWiring(call: ApiCall, id: string, serverId: string): Reply {
  const deployment = requireRow(call, DEPLOYMENTS, id);
  const component = componentsOf(deployment).find(
    (row) => row.id === serverId || row.asmGUID === serverId,
  );
  const refId = textOf(component?.asmGUID) || serverId;
  const server = deviceIdsOf(deployment).includes(refId) && findRow(call, DEVICES, refId);
  if (!server || (component && component.type !== 'SERVER')) {
    throw new Refusal(404, 'The deployment has no such server.');
  }
  return valueReply('ServerNetworkObjects', serverWiring(call.appliance.estate, server, component));
}

export const deploymentRoutes = [
  readRoute(DEPLOYMENTS),
  route('POST /Deployment', (call) => written(call, deploy(call))),
  route('PUT /Deployment/{id}', (call, id) => written(call, update(call, id))),
  route('PUT /Deployment/migrate/{id}/{componentId}', migrate),
  route('PUT /Deployment/migrateServer/{id}/{componentId}', migrate),
  route('POST /Deployment/defineService', defineService),
  route('GET /Deployment/serverNetworking/{id}/{serverId}', readWiring),
  readingRoute('POST /Deployment/filter/{copies}', findServers),

  route('GET /Deployment', (call) =>
    pageReply(call, DEPLOYMENTS, wantsFull(call) ? undefined : listView(call)),
  ),

  route('GET /Deployment/device/{deviceId}', (call, deviceId) => {
    const { estate, behaviour } = call.appliance;
    const using = estate.deployments.filter((row) =>
      deviceIdsOf(behaviour.deviceLookupByMembers ? pick(row, 'deploymentDevice') : row).includes(
        deviceId,
      ),
    );
    return listReply(DEPLOYMENTS.name, visibleRows(call, DEPLOYMENTS, using), listView(call));
  }),

  route('DELETE /Deployment/{id}', (call, id) => {
    removeDeployment(call.appliance, requireRow(call, DEPLOYMENTS, id));
    return NO_CONTENT;
  }),

  route('POST /Deployment/defineServiceDiff', (call) => {
    const deployment = findRow(call, DEPLOYMENTS, call.query.get('serviceId') ?? '');
    if (!isTrue(deployment?.brownfield)) {
      throw new Refusal(400, 'serviceId must name a brownfield service.');
    }
    return valueReply(DEPLOYMENTS.name, deployment, 201);
  }),
];

import type { Appliance } from '../appliance.js';
import { instantOf, logDate } from '../dates.js';
import { isGateway, isStorage, isVmManager } from '../estate/device.js';
import {
  assignDevice,
  componentsOf,
  freeServers,
  logEntry,
  makeMember,
  mirrorFirmwareUse,
  parametersOf,
  statusProperties,
} from '../estate/members.js';
import { isTrue, type Row, removeWhere, rowOf, rowsOf, textOf } from '../rows.js';

const statusOf = (row: Row): string => textOf(row.status).toLowerCase();

export const isUnderWay = (deployment: Row): boolean =>
  ['pending', 'in_progress'].includes(statusOf(deployment));

/** Clients mark a component for removal in either of two ways. */
export const isMarkedForTeardown = (component: Row): boolean =>
  isTrue(component.teardown) ||
  parametersOf(component).some(({ id, value }) => id === 'ensure' && value === 'absent');

/** Each step follows from the stored row alone, so a job survives any change made meanwhile. */
export function runDeployment(appliance: Appliance, id: unknown): void {
  appliance.jobs.start(`Deployment ${id}`, () => {
    const deployment = appliance.estate.deployments.find((row) => row.id === id);
    if (!deployment || !isUnderWay(deployment)) return 'done';
    if ((instantOf(deployment.scheduleDate) ?? 0) > appliance.now()) return 'running';
    if (isTrue(deployment.teardown)) tearDownStep(appliance, deployment);
    else if (statusOf(deployment) === 'pending') placeComponents(appliance, deployment);
    else buildStep(appliance, deployment);
    deployment.updatedDate = appliance.changeDate();
    return isUnderWay(deployment) ? 'running' : 'done';
  });
}

/** Leaves the old status in place for some steps. The flags as they then stand choose the work. */
export function beginLate(appliance: Appliance, id: unknown, steps: number): void {
  appliance.jobs.finishAfter(`Start of ${id}`, steps, () => {
    const deployment = appliance.estate.deployments.find((row) => row.id === id);
    if (!deployment || !(isTrue(deployment.teardown) || isTrue(deployment.retry))) return;
    Object.assign(deployment, statusProperties('pending'));
    runDeployment(appliance, id);
  });
}

export function removeDeployment({ estate }: Appliance, deployment: Row): void {
  removeWhere(estate.deployments, (row) => row === deployment);
  mirrorFirmwareUse(estate.firmwareRepositories, deployment, undefined);
}

function report(appliance: Appliance, deployment: Row, status: string, message: string): void {
  const entry = logEntry(logDate(appliance.now()), message, status === 'error' ? 'error' : 'info');
  Object.assign(deployment, statusProperties(status));
  deployment.jobDetails = [...rowsOf(deployment.jobDetails), entry];
  if (!isUnderWay(deployment))
    Object.assign(
      deployment,
      { retry: false, teardown: false },
      'scaleUp' in deployment && { scaleUp: false },
    );
}

function placeComponents(appliance: Appliance, deployment: Row): void {
  const { devices } = appliance.estate;
  const free = freeServers(appliance.estate);
  const components = componentsOf(deployment);
  const unplaced = components.filter(({ asmGUID }) => !asmGUID);
  if (unplaced.filter(({ type }) => type === 'SERVER').length > free.length) {
    report(appliance, deployment, 'error', 'There are not enough free servers.');
    return;
  }
  for (const component of unplaced) {
    let device: Row | undefined;
    if (component.type === 'SERVER') device = free.shift();
    if (component.type === 'STORAGE') device = devices.find(isStorage);
    if (component.type === 'CLUSTER') device = devices.find(isVmManager);
    if (component.type === 'SCALEIO') device = devices.find(isGateway);
    if (device) assignDevice(component, device);
  }

  const finished = rowsOf(deployment.deploymentDevice).filter((m) => statusOf(m) === 'complete');
  deployment.deploymentDevice = components.map((component) => {
    const refId = textOf(component.asmGUID);
    const kept = finished.find((m) => m.componentId === component.id && textOf(m.refId) === refId);
    const device = devices.find((row) => refId !== '' && row.refId === refId);
    return kept ?? makeMember(component, device, 'pending');
  });
  report(appliance, deployment, 'in_progress', 'Devices have been chosen.');
}

function buildStep(appliance: Appliance, deployment: Row): void {
  const now = logDate(appliance.now());
  const members = rowsOf(deployment.deploymentDevice);
  const waiting = members.filter((member) => statusOf(member) === 'pending');
  const busy = members.filter((member) => statusOf(member) === 'in_progress');
  if (waiting.length > 0) {
    for (const row of waiting) Object.assign(row, { status: 'in_progress', statusStartTime: now });
    report(appliance, deployment, 'in_progress', 'Components are being configured.');
  } else if (busy.length > 0) {
    for (const row of busy) Object.assign(row, { status: 'complete', statusEndTime: now });
    report(appliance, deployment, 'in_progress', 'Components have been configured.');
  } else {
    deployment.deploymentHealthStatusType = 'green';
    report(appliance, deployment, 'complete', 'The deployment is complete.');
  }
}

function tearDownStep(appliance: Appliance, deployment: Row): void {
  if (statusOf(deployment) === 'pending') {
    report(appliance, deployment, 'in_progress', 'The teardown has begun.');
    return;
  }
  const kept = componentsOf(deployment).filter((component) => !isMarkedForTeardown(component));
  if (kept.length === 0) {
    removeDeployment(appliance, deployment);
    return;
  }
  rowOf(deployment.serviceTemplate).components = kept;
  deployment.deploymentDevice = rowsOf(deployment.deploymentDevice).filter(({ componentId }) =>
    kept.some(({ id }) => id === componentId),
  );
  deployment.individualTeardown = false;
  report(appliance, deployment, 'complete', 'The chosen components have been removed.');
}

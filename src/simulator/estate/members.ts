import { pick, type Row, rowOf, rowsOf, textOf } from '../rows.js';
import type { Estate } from '../types.js';
import { isServer, puppetCertName } from './device.js';

// How a deployment is tied to its devices, for the generator and for jobs alike.

export const componentsOf = (deployment: Row): Row[] =>
  rowsOf(rowOf(deployment.serviceTemplate).components);

export const parametersOf = (component: Row): Row[] =>
  rowsOf(component.resources).flatMap((resource) => rowsOf(resource.parameters));

/** From member rows and from components: either may name a device that the other does not. */
export const deviceIdsOf = (deployment: Row): string[] =>
  [
    ...rowsOf(deployment.deploymentDevice).map((member) => textOf(member.refId)),
    ...componentsOf(deployment).map((component) => textOf(component.asmGUID)),
  ].filter((id) => id !== '');

export function freeServers({ devices, deployments }: Estate): Row[] {
  const taken = new Set(deployments.flatMap(deviceIdsOf));
  return devices.filter(
    (device) =>
      isServer(device) &&
      !['UNMANAGED', 'RESERVED'].includes(textOf(device.managedState ?? device.state)) &&
      !taken.has(textOf(device.refId)),
  );
}

export function assignDevice(component: Row, device: Row): void {
  component.asmGUID = device.refId;
  component.puppetCertName = puppetCertName(device);
}

/** A `deploymentDevice` row. Virtual machines and applications have no device. */
export const makeMember = (component: Row, device: Row | undefined, status: string): Row => ({
  refId: device?.refId ?? component.asmGUID ?? null,
  refType: component.type,
  componentId: component.id,
  deviceType: device?.deviceType ?? null,
  ipAddress: device?.ipAddress ?? null,
  serviceTag: device?.serviceTag ?? null,
  deviceHealth: device?.health ?? null,
  healthMessage: device?.healthMessage ?? null,
  compliantState: device?.compliance ?? null,
  status,
  statusMessage: null,
  statusStartTime: null,
  statusEndTime: null,
  logDump: null,
  brownfield: false,
  brownfieldStatus: 'NOT_APPLICABLE',
});

export const logEntry = (timestamp: string, message: string, level = 'info'): Row => ({
  level,
  message,
  timestamp,
  execution_id: '1',
});

/** A status, with the flags that say what can be done in it. */
export function statusProperties(status: string): Row {
  const isIdle = status !== 'pending' && status !== 'in_progress';
  return {
    status,
    canCancel: !isIdle,
    canEdit: isIdle,
    canDelete: isIdle,
    canDeleteResources: isIdle,
    canMigrate: isIdle,
    canRetry: isIdle,
    canScaleupApplication: isIdle,
    canScaleupCluster: isIdle,
    canScaleupNetwork: isIdle,
    canScaleupServer: isIdle,
    canScaleupStorage: isIdle,
    canScaleupVM: isIdle,
  };
}

/** Makes each firmware repository's `deployments` agree with whether this one uses it. */
export function mirrorFirmwareUse(repositories: Row[], deployment: Row, usedId: unknown): void {
  for (const repository of repositories) {
    const before = rowsOf(repository.deployments);
    const others = before.filter(({ id }) => id !== deployment.id);
    if (usedId && repository.id === usedId) {
      repository.deployments = [...others, pick(deployment, 'id', 'deploymentName')];
    } else if (others.length < before.length) repository.deployments = others;
  }
}

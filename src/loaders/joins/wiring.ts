import { readOrNull } from '../../asm/model/fields.js';
import { idOf } from '../../asm/model/resource.js';
import { pathTo } from '../../asm/paths.js';
import { component, componentIdOf } from '../../asm/resources/component.js';
import { deployments } from '../../asm/resources/deployment.js';
import { devices } from '../../asm/resources/device.js';
import {
  portConnection,
  serverWiring,
  storageInterface,
} from '../../asm/resources/network-configuration.js';
import { servers } from '../../asm/resources/server.js';
import type { Row } from '../../asm/wire/value.js';
import type { Index } from '../../store/row-list.js';
import type { Join } from '../link.js';
import type { Loaders } from '../loaders.js';
import { componentsOfDeployment, deploymentsOfDevice, ownerOf } from './services.js';

const { puppetCertName, kind } = devices.fields;

const devicesByCertificate: Index = {
  resource: devices,
  keysOf: (row) => [readOrNull(puppetCertName, row)?.toLowerCase() ?? null],
};

/** Wiring names a device by its Puppet certificate. For a recorded switch, that is its `refId` too. */
async function switchNamed(name: string | null, loaders: Loaders): Promise<Row | null> {
  if (!name) return null;
  const device =
    (await loaders.find(devices, name)) ??
    (await loaders.lists.lookUp(devicesByCertificate, name.toLowerCase()))[0];
  return device && readOrNull(kind, device) !== 'SERVER' ? device : null;
}

export const switchOfConnection: Join<Row | null> = (row, loaders) => {
  const { localDevice, localDeviceType, remoteDevice } = portConnection.fields;
  const isNear = /switch/i.test(localDeviceType.read(row) ?? '');
  return switchNamed((isNear ? localDevice : remoteDevice).read(row), loaders);
};

export const switchOfInterface: Join<Row | null> = (row, loaders) =>
  switchNamed(storageInterface.fields.connectedSwitch.read(row), loaders);

export const switchesOfWiring: Join<Row[]> = async (wiring, loaders) => {
  const { relatedSwitches, portConnections, fcInterfaces, fcoeInterfaces } = serverWiring.fields;
  const found = await Promise.all([
    ...relatedSwitches.read(wiring).map((name) => switchNamed(name, loaders)),
    ...portConnections.read(wiring).map((row) => switchOfConnection(row, loaders)),
    ...[fcInterfaces, fcoeInterfaces]
      .flatMap((list) => list.read(wiring))
      .map((row) => switchOfInterface(row, loaders)),
  ]);
  return [
    ...new Map(found.flatMap((row) => (row ? [[idOf(devices, row), row] as const] : []))).values(),
  ];
};

/** Only a server that a deployment has been given has any. */
export const wiringOfComponent: Join<Row | null> = async (part, loaders) => {
  const owner = ownerOf(part);
  if (owner?.resource !== deployments || component.fields.type.read(part) !== 'SERVER') return null;
  const deploymentId = idOf(deployments, owner.row);
  // The guide calls the second id `serverId`, which elsewhere means the component.
  for (const id of [componentIdOf(part), component.fields.deviceRefId.read(part)]) {
    const wiring =
      id && (await loaders.optional(pathTo('/Deployment/serverNetworking', deploymentId, id)));
    if (wiring) return wiring;
  }
  return null;
};

export const wiringOfServer: Join<Row | null> = async (server, loaders) => {
  const id = idOf(servers, server);
  // A server and its device have the same id.
  for (const deployment of await deploymentsOfDevice(server, loaders)) {
    const parts = await loaders.follow(componentsOfDeployment, deployment);
    const part = parts.find((other) => readOrNull(component.fields.deviceRefId, other) === id);
    const wiring = part && (await wiringOfComponent(part, loaders));
    if (wiring) return wiring;
  }
  return null;
};

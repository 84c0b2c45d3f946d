import type { Shape } from '../model/fields.js';
import type { Resource } from '../model/resource.js';
import { chassisSlot, ioModule } from './chassis.js';
import { complianceReports } from './compliance.js';
import { component } from './component.js';
import { credentials } from './credential.js';
import { deployments, member } from './deployment.js';
import { deviceFirmware, devices } from './device.js';
import { deviceGroups } from './device-group.js';
import { discoveredDevice, discoveryResult } from './discovery.js';
import { firmwareBundles, firmwareComponents, firmwareRepositories } from './firmware.js';
import { ENTITIES } from './index.js';
import { networkAssignment, networks } from './network.js';
import { networkAddress } from './network-address.js';
import {
  partition,
  portConnection,
  serverWiring,
  storageInterface,
} from './network-configuration.js';
import { osRepositories } from './os-repository.js';
import { option, parameter } from './parameter.js';
import { servers } from './server.js';
import { serverCandidate, serverMatch } from './server-match.js';
import { defaultTemplate, templates } from './template.js';

// What ASM, or a join, copies from one type of entity into another. A role that hides the type hides
// these too. A bare reference, such as an id or the name in `createdBy`, is no copy.

/** Parts that are copies as a whole. */
const COPIED_SHAPES = new Map<Shape, readonly Resource[]>([
  [chassisSlot, [servers]],
  [ioModule, [devices]],
  [complianceReports, [devices]],
  [discoveredDevice, [devices]],
  [discoveryResult, [devices]],
  [portConnection, [devices]],
  [component, [templates]],
  [defaultTemplate, [templates]],
  [networkAssignment, [networks]],
  [networkAddress, [networks, deployments]],
  [serverMatch, [servers]],
  [serverCandidate, [devices]],
  [serverWiring, [servers, deployments]],
]);

const copy = <Of extends Shape>(
  shape: Of,
  sources: readonly Resource[],
  ...names: (keyof Of['fields'] & string)[]
) => ({ shape: shape as Shape, sources, names: names as string[] });

const COPIED_FIELDS = [
  copy(devices, [servers], 'hostName', 'cpuType', 'firmware'),
  copy(devices, [deployments], 'inUse'),
  copy(devices, [firmwareRepositories], 'firmwareName'),
  copy(deviceFirmware, [firmwareComponents], 'targetVersion'),
  copy(complianceReports, [servers], 'firmware'),
  copy(complianceReports, [firmwareRepositories], 'repositoryName'),
  copy(deployments, [templates], 'templateName', 'templateValid'),
  copy(deployments, [osRepositories], 'customImage'),
  copy(member, [devices], 'kind', 'deviceType', 'serviceTag', 'model', 'puppetCertName'),
  copy(member, [devices], 'ipAddress', 'currentIpAddress', 'deviceState', 'rawDeviceState'),
  copy(member, [devices], 'health', 'rawHealth', 'healthMessage', 'compliance', 'rawCompliance'),
  copy(member, [deviceGroups], 'deviceGroupName'),
  copy(component, [devices], 'ipAddress', 'managementIpAddress', 'serialNumber', 'identifier'),
  copy(component, [devices], 'puppetCertName', 'osPuppetCertName'),
  // A network configuration is JSON in a value, with whole networks and a server's addresses in it.
  copy(parameter, [networks, servers], 'value'),
  // Nothing in a parameter says reliably which of these it offers.
  copy(option, [credentials, networks, deviceGroups, osRepositories, devices], 'name'),
  copy(partition, [servers], 'macAddress', 'wwnn', 'wwpn'),
  copy(serverWiring, [templates], 'name'),
  copy(serverWiring, [devices], 'server', 'serialNumber', 'relatedSwitches'),
  copy(storageInterface, [devices], 'connectedSwitch'),
  copy(serverMatch, [deviceGroups], 'failedPoolName'),
  copy(credentials, [devices], 'deviceCount', 'referenceCount'),
  copy(firmwareRepositories, [firmwareBundles], 'bundleCount', 'customBundleCount'),
  copy(firmwareRepositories, [firmwareComponents], 'componentCount'),
  copy(firmwareComponents, [firmwareRepositories], 'repositoryName'),
  copy(osRepositories, [templates, deployments], 'inUse'),
];

/** The types of entity that any row of this shape tells of. */
export const sourcesOfShape = (shape: Shape): readonly Resource[] =>
  COPIED_SHAPES.get(shape) ?? ENTITIES.filter((entity) => entity === shape);

/** The types that a field tells of, beyond those of its shape. */
export function sourcesOfField(
  shape: Shape,
  name: string,
  field = shape.fields[name],
): readonly Resource[] {
  // JSON holds the properties of which nothing is known, so it may hold a copy of anything.
  if (field?.kind === 'json') return ENTITIES;
  return [
    ...COPIED_FIELDS.flatMap((each) =>
      each.shape === shape && each.names.includes(name) ? each.sources : [],
    ),
    ...(field && 'shape' in field ? sourcesOfShape(field.shape) : []),
  ];
}

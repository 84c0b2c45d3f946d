import { readOrNull } from '../model/fields.js';
import type { Resource } from '../model/resource.js';
import { addOnModules } from '../resources/add-on-module.js';
import { chassis } from '../resources/chassis.js';
import { component } from '../resources/component.js';
import { credentials } from '../resources/credential.js';
import { componentsIn, deployments, deviceIdsOf, member } from '../resources/deployment.js';
import { devices } from '../resources/device.js';
import { deviceGroups, devicesOnGroup, listsItsDevices } from '../resources/device-group.js';
import { discoveries } from '../resources/discovery.js';
import { firmwareComponents, firmwareRepositories } from '../resources/firmware.js';
import { networks } from '../resources/network.js';
import { osRepositories } from '../resources/os-repository.js';
import { servers } from '../resources/server.js';
import { templates } from '../resources/template.js';
import { users } from '../resources/user.js';
import type { Touch, Touched } from '../touch.js';
import { asRows, type Row } from '../wire/value.js';

// What a write may change besides its own object. An appliance's real behaviour is not established,
// so this names every row and list that embeds, counts or offers the object in a field that we show.

export const listsOf = (...resources: Resource[]): Touch[] =>
  resources.map((resource) => ({ resource }));

export const rowsOf = (resource: Resource, ids: readonly (string | null)[]): Touch[] =>
  ids.flatMap((refId) => (refId ? { resource, refId } : []));

/** For a write that may add or remove devices. A chassis may take its blades with it. */
export const INVENTORY = listsOf(
  devices,
  servers,
  chassis,
  deviceGroups,
  credentials,
  deployments,
  discoveries,
);

/** For a write that sets a deployment to work, which may take any free device, address or image. */
export const RUN = listsOf(devices, networks, osRepositories);

/** Each touched row costs a call, so past this many a scan of their list is cheaper. */
const MAX_ROWS = 100;

interface Reach {
  /** The rows that one version of the object names. */
  names?(row: Row): Touch[];
  /** Touched by every write. */
  always?: Touch[];
  onCreate?: Touch[];
  onDelete?: Touch[];
}

function hardwareOf(deployment: Row): Touch[] {
  const { componentType, deviceRefId } = member.fields;
  const serverIds = [
    ...asRows(deployment.deploymentDevice)
      .filter((row) => readOrNull(componentType, row) === 'SERVER')
      .map((row) => readOrNull(deviceRefId, row)),
    ...componentsIn(deployment)
      .filter((row) => readOrNull(component.fields.type, row) === 'SERVER')
      .map((row) => readOrNull(component.fields.deviceRefId, row)),
  ];
  return [...rowsOf(devices, deviceIdsOf(deployment)), ...rowsOf(servers, serverIds)];
}

const deviceId = (row: Row) => readOrNull(devices.fields.refId, row);

const serverOf = (device: Row) =>
  readOrNull(devices.fields.kind, device) === 'SERVER' ? rowsOf(servers, [deviceId(device)]) : [];

const membersOf = (group: Row) =>
  listsItsDevices(group) ? rowsOf(devices, devicesOnGroup(group).map(deviceId)) : listsOf(devices);

/** Templates are in most of these, since their parameters offer other objects as options. */
const REACH = new Map<Resource, Reach>([
  [devices, { names: serverOf, always: listsOf(chassis, deployments), onDelete: INVENTORY }],
  // The device of a chassis need not have the chassis's id.
  [chassis, { always: listsOf(devices, credentials, deployments), onDelete: INVENTORY }],
  [
    deployments,
    {
      names: hardwareOf,
      onCreate: [...RUN, ...listsOf(templates, credentials)],
      onDelete: [...INVENTORY, ...listsOf(templates, networks, osRepositories)],
    },
  ],
  [templates, { always: listsOf(osRepositories, credentials), onDelete: listsOf(deployments) }],
  [networks, { always: listsOf(templates, deployments) }],
  [
    deviceGroups,
    { names: membersOf, always: listsOf(templates, deployments), onDelete: listsOf(devices) },
  ],
  [users, { always: listsOf(templates, deployments, deviceGroups) }],
  [credentials, { always: listsOf(templates), onDelete: INVENTORY }],
  // A new default repository changes the old one, and the compliance of every device.
  [
    firmwareRepositories,
    { always: listsOf(firmwareRepositories, firmwareComponents, devices, deployments, templates) },
  ],
  [osRepositories, { always: listsOf(templates) }],
  [addOnModules, { always: listsOf(templates) }],
  [discoveries, { onCreate: INVENTORY }],
]);

/** Joins touches, without repeats. */
export function merged(...parts: Touched[]): Touched {
  if (parts.includes('all')) return 'all';
  const touches = parts.flatMap((part) => (part === 'all' ? [] : part));
  return [...new Set(touches.map(({ resource }) => resource))].flatMap((resource) => {
    const own = touches.filter((touch) => touch.resource === resource);
    const ids = [...new Set(own.map(({ refId }) => refId ?? null))];
    const isList = ids.includes(null) || ids.length > MAX_ROWS;
    return isList ? listsOf(resource) : rowsOf(resource, ids);
  });
}

function reachOf(resource: Resource, own: Touch[], row: Row | null, on?: 'onCreate' | 'onDelete') {
  const reach = REACH.get(resource);
  if (!reach) return 'all';
  const named = (row && reach.names?.(row)) ?? [];
  return merged(own, named, reach.always ?? [], (on && reach[on]) ?? []);
}

export const touchedByCreate = (resource: Resource, row: Row): Touched =>
  reachOf(resource, listsOf(resource), row, 'onCreate');

/** `row` is the object before or after the edit, or null if it was not read. */
export const touchedByEdit = (resource: Resource, id: string, row: Row | null): Touched =>
  reachOf(resource, rowsOf(resource, [id]), row);

export const touchedByDelete = (resource: Resource, id: string): Touched =>
  reachOf(resource, rowsOf(resource, [id]), null, 'onDelete');

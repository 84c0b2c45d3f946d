import { deploymentLogPath } from '../../asm/lookups.js';
import { readOrNull } from '../../asm/model/fields.js';
import { idOf, type Resource } from '../../asm/model/resource.js';
import {
  componentIdOf,
  componentList,
  embeddedNetworks,
  networkIdsIn,
  resourceList,
} from '../../asm/resources/component.js';
import { deployments, deviceIdsOf, templateCopy } from '../../asm/resources/deployment.js';
import { devices } from '../../asm/resources/device.js';
import { networks } from '../../asm/resources/network.js';
import type { templates } from '../../asm/resources/template.js';
import { listRows } from '../../asm/wire/lists.js';
import { asList, type Row } from '../../asm/wire/value.js';
import { hasCode, hasStatus } from '../../base/errors.js';
import { andThen } from '../../base/maybe-promise.js';
import type { Index, RowList } from '../../store/row-list.js';
import type { Join } from '../link.js';
import type { Loaders } from '../loaders.js';

const deploymentsByDevice: Index = { resource: deployments, keysOf: deviceIdsOf };

async function deploymentsWithComponents(loaders: Loaders): Promise<RowList> {
  const list = await loaders.lists.all(deployments);
  return list.map(loaders.pace, (row) => withComponents(deployments, row, loaders));
}

/** ASM's own look-up is not known to find a device that only a component names, so it is not asked. */
export const deploymentsOfDevice: Join<Row[]> = (device, loaders) =>
  loaders.lists.lookUp(deploymentsByDevice, idOf(devices, device), () =>
    deploymentsWithComponents(loaders),
  );

const templateIn = (resource: Resource, row: Row) =>
  resource === deployments ? templateCopy(row) : row;

/** A list is known to leave out the resources of components, and might leave out those too. */
export const withComponents = (resource: Resource, row: Row, loaders: Loaders) =>
  asList(templateIn(resource, row).components).length > 0 ? row : loaders.full(resource, row);

export const devicesOfDeployment: Join<Row[]> = (row, loaders) =>
  andThen(withComponents(deployments, row, loaders), (filled) =>
    loaders.findAll(devices, deviceIdsOf(filled)),
  );

const OWNER = Symbol('owner');

/** A part of a template or deployment that knows whose it is. */
export type Owned = Row & { [OWNER]?: { resource: Resource; row: Row } };

export const ownedBy = (resource: Resource, row: Row, parts: Row[]): Owned[] =>
  parts.map((part) => ({ ...part, [OWNER]: { resource, row } }));

export const ownerOf = (part: Owned) => part[OWNER];

export async function componentsOf(
  resource: Resource,
  row: Row,
  loaders: Loaders,
): Promise<Owned[]> {
  const source = await withComponents(resource, row, loaders);
  return ownedBy(resource, source, componentList.read(templateIn(resource, source)));
}

export async function resourcesOf(part: Owned, loaders: Loaders): Promise<Row[]> {
  const owner = ownerOf(part);
  const full = owner && (await loaders.full(owner.resource, owner.row));
  if (!owner || !full || full === owner.row) return resourceList.read(part);
  const siblings = componentList.read(templateIn(owner.resource, full));
  return resourceList.read(
    siblings.find((other) => componentIdOf(other) === componentIdOf(part)) ?? part,
  );
}

/** Some of the ids in a template are only candidates, so they are matched against the list. */
export function networksOf(resource: Resource): Join<Row[]> {
  return async (row, loaders) => {
    const template = templateIn(resource, await loaders.full(resource, row));
    const ids = new Set(networkIdsIn(template));
    if (ids.size === 0) return [];
    try {
      return await (await loaders.lists.all(networks)).filter(loaders.pace, (network) =>
        ids.has(idOf(networks, network)),
      );
    } catch (error) {
      // Some releases of the successor have no list of networks.
      if (hasCode(error, 'ASM_UNSUPPORTED')) return embeddedNetworks(template);
      throw error;
    }
  };
}

export function usersOfNetwork(resource: typeof templates | typeof deployments): Join<Row[]> {
  const index: Index = { resource, keysOf: (row) => networkIdsIn(templateIn(resource, row)) };
  return (network, loaders) => loaders.lookUpFull(index, idOf(networks, network));
}

/** A component of a deployment, from a part of that deployment that names it. */
export async function componentNamed(
  part: Owned,
  id: string | null,
  loaders: Loaders,
): Promise<Row | null> {
  const owner = ownerOf(part);
  if (!owner || !id) return null;
  const components = await loaders.follow(componentsOfDeployment, owner.row);
  return components.find((other) => componentIdOf(other) === id) ?? null;
}

export const componentsOfDeployment: Join<Row[]> = (row, loaders) =>
  componentsOf(deployments, row, loaders);

async function logApart(row: Row, loaders: Loaders): Promise<Row[]> {
  try {
    return listRows((await loaders.get(deploymentLogPath(idOf(deployments, row)))).document);
  } catch (error) {
    const hasNotBegun = readOrNull(deployments.fields.status, row) === 'PENDING';
    if (hasNotBegun && hasStatus(error, 404)) return [];
    throw error;
  }
}

/** For a deployment that holds no log. On ASM 8 it then has none. */
export const logOfDeployment: Join<Row[]> = (row, loaders) =>
  loaders.client.appliance.capabilities.product.dialect === 'asm' ? [] : logApart(row, loaders);

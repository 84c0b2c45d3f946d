import { isDeepStrictEqual } from 'node:util';
import { readOrNull } from '../asm/model/fields.js';
import { idOf, idsIn, type Resource } from '../asm/model/resource.js';
import { deployments, templateCopy } from '../asm/resources/deployment.js';
import { devices, groupsOnDevice } from '../asm/resources/device.js';
import { deviceGroups, devicesOnGroup, usersOnGroup } from '../asm/resources/device-group.js';
import { firmwareRepositories } from '../asm/resources/firmware.js';
import { templates } from '../asm/resources/template.js';
import { users } from '../asm/resources/user.js';
import { asRows, type Row } from '../asm/wire/value.js';
import { onceFor } from '../base/remember.js';
import type { RowList } from './row-list.js';

export interface Change {
  resource: Resource;
  refId: string;
  before: Row | undefined;
  after: Row | undefined;
}

type Readers = Record<string, (row: Row) => unknown>;

const assignedUsers = (row: Row) => idsIn(users, asRows(row.assignedUsers));

/** The links that a row itself holds. A change to any other shows on the entity at its far end. */
const HELD_LINKS = new Map<Resource, Readers>([
  [devices, { groups: (row) => idsIn(deviceGroups, groupsOnDevice(row)) }],
  [
    deployments,
    {
      members: (row) => row.deploymentDevice,
      components: (row) => templateCopy(row).components,
      assignedUsers,
    },
  ],
  [templates, { components: (row) => row.components, assignedUsers }],
  [
    deviceGroups,
    {
      devices: (row) => idsIn(devices, devicesOnGroup(row)),
      users: (row) => idsIn(users, usersOnGroup(row)),
    },
  ],
  [
    firmwareRepositories,
    { bundles: (row) => row.softwareBundles, components: (row) => row.softwareComponents },
  ],
]);

const readersOf = onceFor((resource: Resource): [string, Readers[string]][] => [
  ...Object.entries(resource.fields).map(([name, field]): [string, Readers[string]] => [
    name,
    (row) => readOrNull<unknown>(field, row),
  ]),
  ...Object.entries(HELD_LINKS.get(resource) ?? {}),
]);

export const fieldsOf = onceFor(({ resource, before, after }: Change) =>
  before && after
    ? readersOf(resource).flatMap(([name, read]) =>
        isDeepStrictEqual(read(before), read(after)) ? [] : name,
      )
    : [],
);

/** A row that has not changed is the same object in both. */
export function changesBetween(older: RowList, newer: RowList): Change[] {
  const { resource } = newer;
  const ids = new Set(
    [newer, older].flatMap((list) => list.toArray().map((row) => idOf(resource, row))),
  );
  return [...ids]
    .map((refId) => ({ resource, refId, before: older.get(refId), after: newer.get(refId) }))
    .filter(({ before, after }) => before !== after);
}

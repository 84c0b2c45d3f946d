import { isDeepStrictEqual } from 'node:util';
import { type Field, readOrNull, type Shape } from '../asm/model/fields.js';
import { idOf, idsIn, type Resource } from '../asm/model/resource.js';
import { deployments, templateCopy } from '../asm/resources/deployment.js';
import { devices, groupsOnDevice } from '../asm/resources/device.js';
import { deviceGroups, devicesOnGroup, usersOnGroup } from '../asm/resources/device-group.js';
import { firmwareRepositories } from '../asm/resources/firmware.js';
import { templates } from '../asm/resources/template.js';
import { users } from '../asm/resources/user.js';
import { isMasked } from '../asm/wire/stored.js';
import { asRows, isRow, type Row } from '../asm/wire/value.js';
import type { Pace } from '../base/pace.js';
import { onceFor } from '../base/remember.js';
import { nameOf, valuesBetween } from './change-values.js';
import type { ValueChange } from './history/archive.js';
import { maskRow } from './history/mask.js';
import type { RowList } from './row-list.js';

export interface Change {
  resource: Resource;
  refId: string;
  kind: 'ADDED' | 'CHANGED' | 'REMOVED';
  /** The names of the fields that differ. */
  fields: readonly string[];
  /** What it is called or, if it was removed, what it was called. */
  name: string | null;
  /** Without secrets, and bounded in size. */
  values: readonly ValueChange[];
  /** False if only volatile values differ, or only what no field shows, such as a secret. */
  isRecorded: boolean;
}

/** Comparing two rows, field by field. */
const CHANGE_WORK = 100;
const REMOVAL_WORK = 10;

type Readers = Record<string, (row: Row) => unknown>;

const assignedUsers = (row: Row) => idsIn(users, asRows(row.assignedUsers)).sort();

/** The links that a row itself holds. A change to any other shows on the entity at its far end. */
const HELD_LINKS = new Map<Resource, Readers>([
  [devices, { groups: (row) => idsIn(deviceGroups, groupsOnDevice(row)).sort() }],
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
      devices: (row) => idsIn(devices, devicesOnGroup(row)).sort(),
      users: (row) => idsIn(users, usersOnGroup(row)).sort(),
    },
  ],
  [
    firmwareRepositories,
    { bundles: (row) => row.softwareBundles, components: (row) => row.softwareComponents },
  ],
]);

const shapeOf = (field: Field) => ('shape' in field ? field.shape : undefined);

/**
 * A text that is the same for values that mean the same. ASM promises no order for a row's parts,
 * so they are matched by content, keys included, and not by position. With a `shape`, only what
 * its fields read counts.
 */
function canonical(value: unknown, shape: Shape | undefined): string {
  if (Array.isArray(value)) {
    const items = value.map((item) => canonical(item, shape));
    return `[${value.some(isRow) ? items.sort() : items}]`;
  }
  if (!isRow(value)) return JSON.stringify(value ?? null);
  const members = shape
    ? Object.values(shape.fields).map((field) =>
        canonical(readOrNull<unknown>(field, value), shapeOf(field)),
      )
    : Object.keys(value)
        .sort()
        .map((name) => `${JSON.stringify(name)}:${canonical(value[name], undefined)}`);
  return `{${members}}`;
}

interface Compared {
  name: string;
  /** If none of these differs, the value does not. Empty where they are not known. */
  properties: readonly string[];
  read(row: Row): unknown;
  shape?: Shape | undefined;
}

const comparedOf = onceFor((resource: Resource): Compared[] => [
  ...Object.entries(resource.fields).map(([name, field]) => ({
    name,
    properties: field.properties,
    read: (row: Row) => readOrNull<unknown>(field, row),
    shape: shapeOf(field),
  })),
  ...Object.entries(HELD_LINKS.get(resource) ?? {}).map(([name, read]) => ({
    name,
    properties: [],
    read,
  })),
]);

/** The names in `Change.fields` that can make a record by themselves. */
export const recordedFieldsOf = (resource: Resource) =>
  comparedOf(resource).flatMap(({ name }) => (resource.fields[name]?.isVolatile ? [] : name));

function differs({ properties, read, shape }: Compared, before: Row, after: Row): boolean {
  if (properties.length > 0 && properties.every((name) => before[name] === after[name]))
    return false;
  const [was, is] = [read(before), read(after)];
  return !isDeepStrictEqual(was, is) && canonical(was, shape) !== canonical(is, shape);
}

/** What became of a row, if anything. At least one of the two is given. */
export function changeOf(
  resource: Resource,
  before: Row | undefined,
  after: Row | undefined,
): Change | undefined {
  const row = after ?? before ?? {};
  let fields: string[] = [];
  if (before && after) {
    // Held links are compared with their secrets, which a row from disk lacks.
    const alike = (each: Row) =>
      isMasked(before) || isMasked(after) ? maskRow(resource, each) : each;
    const [was, is] = [alike(before), alike(after)];
    fields = comparedOf(resource).flatMap((each) => (differs(each, was, is) ? each.name : []));
    if (fields.length === 0) return undefined;
  }
  const kind = before ? (after ? 'CHANGED' : 'REMOVED') : 'ADDED';
  const { values, matters } = valuesBetween(resource, before, after, fields);
  return {
    resource,
    refId: idOf(resource, row),
    kind,
    fields,
    name: nameOf(resource, row),
    values,
    isRecorded: kind !== 'CHANGED' || matters,
  };
}

/** A row that has not changed is the same object in both lists. */
export async function changesBetween(
  older: RowList,
  newer: RowList,
  pace: Pace,
): Promise<Change[]> {
  const { resource } = newer;
  const changes: Change[] = [];
  const others = await newer.filter(pace, (row) => older.get(idOf(resource, row)) !== row);
  const note = (before: Row | undefined, after: Row | undefined) => {
    const change = changeOf(resource, before, after);
    if (change) changes.push(change);
  };
  await pace.each(others, CHANGE_WORK, (after) => note(older.get(idOf(resource, after)), after));
  const removed = await older.filter(pace, (row) => !newer.get(idOf(resource, row)));
  await pace.each(removed, REMOVAL_WORK, (before) => note(before, undefined));
  return changes;
}

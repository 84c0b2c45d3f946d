import { isDeepStrictEqual } from 'node:util';
import { type Field, type Fields, many, readOrNull, type Shape } from '../asm/model/fields.js';
import type { Resource } from '../asm/model/resource.js';
import { component, componentList, resourceList } from '../asm/resources/component.js';
import { componentsIn, deployments, memberList } from '../asm/resources/deployment.js';
import { devices, groupsOnDevice } from '../asm/resources/device.js';
import { deviceGroups, devicesOnGroup, usersOnGroup } from '../asm/resources/device-group.js';
import {
  firmwareBundleList,
  firmwareComponentList,
  firmwareRepositories,
} from '../asm/resources/firmware.js';
import { templates } from '../asm/resources/template.js';
import { users } from '../asm/resources/user.js';
import { VOLATILE_PROPERTIES } from '../asm/resources/volatile.js';
import { asRows, isRow, type Row } from '../asm/wire/value.js';
import { onceFor, remember } from '../base/remember.js';
import type { ValueChange } from './history/archive.js';
import { isStablySame, stableText } from './stable-text.js';

// Every value here is read through a field, so none has a secret that an answer would not have.

const MAX_VALUES = 100;
/** For the JSON of one value, and of all of a change's. A webhook should stay under 20 KB. */
const MAX_VALUE_LENGTH = 1000;
const MAX_LENGTH = 12_000;
const MAX_KEY_LENGTH = 200;
/** Among parts with one key, so many are tried as a partner. */
const MAX_CANDIDATES = 8;

/** The path of the last value of a change that has more than it lists. */
export const OMITTED = '*';

/** What is said of an entity or a part that comes or goes. */
const SUMMARY = new Set([
  ...['name', 'label', 'username', 'kind', 'type', 'model', 'serviceTag', 'serialNumber'],
  ...['ipAddress', 'startIp', 'endIp', 'vlanId', 'deviceRefId', 'version', 'value'],
  ...['health', 'state', 'status', 'loggedAt', 'message'],
]);

const assignedUsers = many(users, 'assignedUsers', '');

/** Of these copies only the id counts. The rest shows on the entity itself. */
const REFERENCES = {
  assignedUsers,
  groups: many(deviceGroups, groupsOnDevice, ''),
  devices: many(devices, devicesOnGroup, ''),
  users: many(users, usersOnGroup, ''),
};
const references = new Set<Field>(Object.values(REFERENCES));

const HELD = new Map<Shape, Fields>([
  [devices, { groups: REFERENCES.groups }],
  [
    deployments,
    { members: memberList, components: many(component, componentsIn, ''), assignedUsers },
  ],
  [templates, { components: componentList, assignedUsers }],
  [component, { resources: resourceList }],
  [deviceGroups, { devices: REFERENCES.devices, users: REFERENCES.users }],
  [firmwareRepositories, { bundles: firmwareBundleList, components: firmwareComponentList }],
]);

/** A shape's fields, and the links that its rows hold. */
export const fieldsOf = onceFor(
  (shape: Shape) => new Map(Object.entries({ ...shape.fields, ...HELD.get(shape) })),
);
const summaryOf = onceFor((shape: Shape) =>
  Object.entries(shape.fields).filter(([name]) => SUMMARY.has(name)),
);

function shown(field: Field, row: Row | undefined): unknown {
  const value = row ? readOrNull<unknown>(field, row) : null;
  return field.kind === 'date' && typeof value === 'number' ? new Date(value).toISOString() : value;
}

export function nameOf({ fields }: Resource, row: Row): string | null {
  const field = fields.name ?? fields.label ?? fields.username;
  return field?.kind === 'text' ? readOrNull(field, row) : null;
}

function keyOf(shape: Shape, part: Row): string {
  for (const name of shape.key ?? []) {
    const field = shape.fields[name];
    const key = String((field && shown(field, part)) ?? '');
    if (key !== '') return key;
  }
  return '';
}

function inBrackets(key: string): string {
  const short = key.length > MAX_KEY_LENGTH ? `${key.slice(0, MAX_KEY_LENGTH)}…` : key;
  return `[${short.replace(/[\\\]]/g, '\\$&')}]`;
}

/** The same for parts whose fields, but for the volatile ones, give the same. */
function contentOf(shape: Shape, part: Row): string {
  const values = [...fieldsOf(shape).values()].map((field) => {
    if (field.isVolatile) return '';
    const value = readOrNull<unknown>(field, part);
    if (!('shape' in field)) return stableText(value);
    return `[${asRows(value)
      .map((inner) => contentOf(field.shape, inner))
      .sort()}]`;
  });
  return values.join();
}

type Pair = [before: Row | undefined, after: Row | undefined];

function differenceCount(shape: Shape, before: Row, after: Row): number {
  const differences = new Differences();
  differences.ofRows(shape, '', before, after);
  return differences.lasting.length;
}

/**
 * Pairs the parts that have one key: equal ones first, and then the most alike. Of parts without a key,
 * nothing says that one became another, so those that differ are removed and added.
 */
function pairsOf(shape: Shape, key: string, before: Row[], after: Row[]): Pair[] {
  if (key !== '' && before.length <= 1 && after.length <= 1) return [[before[0], after[0]]];
  const byContent = new Map<string, Row[]>();
  for (const part of after) remember(byContent, contentOf(shape, part), () => []).push(part);
  const pairs = before.map((part): Pair => [part, byContent.get(contentOf(shape, part))?.shift()]);
  const left = [...byContent.values()].flat();
  for (const pair of key === '' ? [] : pairs) {
    const [was, is] = pair;
    if (!was || is) continue;
    const counts = left.slice(0, MAX_CANDIDATES).map((part) => differenceCount(shape, was, part));
    [pair[1]] = left.splice(counts.indexOf(Math.min(...counts)), 1);
  }
  return [...pairs, ...left.map((part): Pair => [undefined, part])];
}

/** A list of texts may be made from parts, whose order means nothing. */
const isReordered = (before: unknown, after: unknown) =>
  Array.isArray(before) &&
  Array.isArray(after) &&
  isDeepStrictEqual([...before].sort(), [...after].sort());

class Differences {
  readonly lasting: ValueChange[] = [];
  readonly volatile: ValueChange[] = [];

  /** `prefix` is empty, or ends in a dot. */
  ofRows(shape: Shape, prefix: string, before?: Row, after?: Row, names?: readonly string[]): void {
    if (before === after) return;
    for (const [name, field] of before && after ? fieldsOf(shape) : summaryOf(shape)) {
      if (names && !names.includes(name)) continue;
      const { properties } = field;
      if (properties.length > 0 && properties.every((each) => before?.[each] === after?.[each]))
        continue;
      const [path, was, is] = [prefix + name, shown(field, before), shown(field, after)];
      if (field.kind === 'many')
        this.#ofParts(field.shape, path, asRows(was), asRows(is), references.has(field));
      else if (field.kind === 'one')
        this.#ofPart(field.shape, path, [asRows(was)[0], asRows(is)[0]]);
      else if (field.kind === 'json') this.#ofJson(path, was, is, false);
      else this.#note(path, was, is, field.isVolatile || isReordered(was, is));
    }
  }

  #note(path: string, before: unknown, after: unknown, isVolatile = false): void {
    if (!isDeepStrictEqual(before, after))
      (isVolatile ? this.volatile : this.lasting).push({ path, before, after });
  }

  #ofPart(shape: Shape, path: string, [before, after]: Pair): void {
    this.#note(path, Boolean(before), Boolean(after));
    this.ofRows(shape, `${path}.`, before, after);
  }

  #ofParts(shape: Shape, path: string, before: Row[], after: Row[], areReferences: boolean): void {
    const byKey = new Map<string, [Row[], Row[]]>();
    const sidesOf = (part: Row) =>
      remember(byKey, keyOf(shape, part), (): [Row[], Row[]] => [[], []]);
    for (const part of before) sidesOf(part)[0].push(part);
    for (const part of after) sidesOf(part)[1].push(part);
    for (const [key, [was, is]] of byKey) {
      const place = path + inBrackets(key);
      if (areReferences) this.#note(place, was.length > 0, is.length > 0);
      else for (const pair of pairsOf(shape, key, was, is)) this.#ofPart(shape, place, pair);
    }
  }

  #ofJson(path: string, before: unknown, after: unknown, isVolatile: boolean): void {
    const [was, is] = [before ?? {}, after ?? {}];
    if (isRow(was) && isRow(is)) {
      const own = (row: Row, name: string) => (Object.hasOwn(row, name) ? row[name] : null);
      for (const name of new Set([...Object.keys(was), ...Object.keys(is)])) {
        const step = /^[\w-]{1,200}$/.test(name) ? `.${name}` : inBrackets(name);
        this.#ofJson(
          path + step,
          own(was, name),
          own(is, name),
          isVolatile || VOLATILE_PROPERTIES.has(name),
        );
      }
    } else this.#note(path, before, after, isVolatile || isStablySame(before, after));
  }
}

/** What is too long is replaced as a whole, so that nobody takes a piece for the value. */
function shortened(value: unknown): unknown {
  const { length } = JSON.stringify(value);
  return length > MAX_VALUE_LENGTH ? { omittedCharacters: length } : value;
}

function bounded(all: ValueChange[]): ValueChange[] {
  const values: ValueChange[] = [];
  let length = 0;
  for (const { path, before, after } of all) {
    const value = { path, before: shortened(before), after: shortened(after) };
    length += JSON.stringify(value).length;
    if (values.length === MAX_VALUES || length > MAX_LENGTH)
      return [
        ...values,
        { path: OMITTED, before: null, after: { omittedValues: all.length - values.length } },
      ];
    values.push(value);
  }
  return values;
}

/**
 * The values in which `fields` differ, with the volatile ones last. Without one of the rows, those that
 * say what the other is. `matters` is whether any is not volatile.
 */
export function valuesBetween(
  resource: Resource,
  before: Row | undefined,
  after: Row | undefined,
  fields: readonly string[],
) {
  const differences = new Differences();
  differences.ofRows(resource, '', before, after, before && after ? fields : undefined);
  const { lasting, volatile } = differences;
  return { values: bounded([...lasting, ...volatile]), matters: lasting.length > 0 };
}

export interface PathStep {
  shape: Shape;
  name: string;
  field: Field;
}

/** The fields that a value's path goes through, outermost first, and those whose values are its keys. */
export function fieldsOnPath(resource: Resource, path: string): PathStep[] {
  const steps: PathStep[] = [];
  let shape: Shape = resource;
  for (const name of path.replace(/\[(?:\\.|[^\\\]])*\]/gs, '').split('.')) {
    const field = fieldsOf(shape).get(name);
    if (!field) break;
    steps.push({ shape, name, field });
    if (!('shape' in field)) break;
    shape = field.shape;
    for (const key of shape.key ?? []) {
      const keyField = shape.fields[key];
      if (keyField) steps.push({ shape, name: key, field: keyField });
    }
  }
  return steps;
}

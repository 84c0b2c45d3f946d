import { canHave } from '../../asm/features.js';
import type { Shape } from '../../asm/model/fields.js';
import { idOf, type Resource } from '../../asm/model/resource.js';
import { ENTITIES } from '../../asm/resources/index.js';
import type { Row } from '../../asm/wire/value.js';
import { andThen } from '../../base/maybe-promise.js';
import type { Join, Link } from '../../loaders/link.js';
import { builder } from '../builder.js';
import { connectionField } from './connections.js';
import { linksOf } from './link-registry.js';
import { listField } from './lists.js';
import { typeOf } from './shapes.js';

const NO_ROWS: Row[] = [];

/** Registers a link for filters, and returns the join for its field. A link to a list that the appliance lacks gives `none`. */
function register<Result extends Row | null | Row[]>(
  from: Shape,
  name: string,
  { to, arity }: Omit<Link, 'follow'>,
  join: Join<Result>,
  none: Result,
): Join<Result> {
  const entity = ENTITIES.find((resource) => resource === to);
  const follow: Join<Result> = (row, loaders) =>
    entity && !canHave(loaders.client, entity) ? none : join(row, loaders);
  linksOf(from).set(name, { to, arity, follow });
  return (row, loaders) => loaders.follow(follow, row);
}

export function linkOne(
  from: Shape,
  name: string,
  to: Shape,
  description: string,
  join: Join<Row | null>,
): void {
  const type = typeOf(to);
  const follow = register(from, name, { to, arity: 'one' }, join, null);
  builder.objectField(typeOf(from), name, (t) =>
    t.field({ type, description, resolve: (row, _, { loaders }) => follow(row, loaders) }),
  );
}

export function linkList(
  from: Shape,
  name: string,
  to: Shape,
  description: string,
  join: Join<Row[]>,
): void {
  const follow = register(from, name, { to, arity: 'list' }, join, NO_ROWS);
  builder.objectField(typeOf(from), name, listField(typeOf(to), to, description, follow));
}

/** For a link that can lead to more rows than a list should hold. */
export function linkConnection(
  from: Resource,
  name: string,
  to: Resource,
  description: string,
  join: Join<Row[]>,
): void {
  const rows = register(from, name, { to, arity: 'connection' }, join, NO_ROWS);
  // An ordered cursor holds sort values, which mean the same under every parent.
  const nameOf = (row: Row, isOrdered: boolean) =>
    isOrdered ? [from.name, name] : [from.name, idOf(from, row), name];
  builder.objectField(typeOf(from), name, connectionField<Row>(to, { description, rows, nameOf }));
}

type FieldName<Of extends Shape> = keyof Of['fields'] & string;

/**
 * Reads a field from the row that `follow` gives, in answers, filters, orders and groups alike.
 * A list of parts takes the `fuller` way where one of its `fields` is read of them.
 */
export function readFrom<Of extends Shape>(
  shape: Of,
  name: FieldName<Of>,
  follow: Join<Row>,
  fuller?: { fields: readonly string[]; follow: Join<Row> },
): void {
  const link: Link = { to: shape, arity: 'value', follow };
  if (fuller) {
    const dearer = { ...link, follow: fuller.follow };
    link.forFields = (names) =>
      fuller.fields.some((field) => names.includes(field)) ? dearer : link;
  }
  linksOf(shape).set(name, link);
}

const isMissing = (value: unknown) =>
  Array.isArray(value) ? value.length === 0 : (value ?? '') === '';

/** Works a field's property out for the rows that lack it. Every field that reads it gains. */
export function deriveWhereMissing<Of extends Shape>(
  shape: Of,
  name: FieldName<Of>,
  derive: Join<unknown>,
): void {
  const [property] = shape.fields[name]?.properties ?? [];
  if (!property) throw new Error(`${shape.name}.${name} has no property to stand in for.`);
  const follow: Join<Row> = (row, loaders) =>
    isMissing(row[property])
      ? andThen(derive(row, loaders), (value) => ({ [property]: value }))
      : row;
  for (const [other, { properties }] of Object.entries(shape.fields))
    if (properties[0] === property) readFrom<Shape>(shape, other, follow);
}

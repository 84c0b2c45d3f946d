import type { ObjectRef } from '@pothos/core';
import type { Field, ManyField, Shape } from '../../asm/model/fields.js';
import { asRows, type Row } from '../../asm/wire/value.js';
import { andThen } from '../../base/maybe-promise.js';
import { remember } from '../../base/remember.js';
import type { Link } from '../../loaders/link.js';
import { namesIn } from '../../query/filter.js';
import { builder, type SchemaTypes } from '../builder.js';
import { linksOf } from './link-registry.js';
import { listField, type RowsOf } from './lists.js';
import { scalarTypeOf } from './scalars.js';
import { oncePerField, selectedFields } from './selection.js';

export type RowType = ObjectRef<SchemaTypes, Row>;

const objects = new Map<Shape, RowType>();

export function describe(name: string, { description, properties: [property] }: Field): string {
  return property === undefined || property === name
    ? description
    : `${description} ASM: \`${property}\`.`;
}

function partsVia(via: Link, field: ManyField): RowsOf {
  const linkOf = oncePerField((info, filter: unknown) => {
    const selected = [...selectedFields(info.fieldNodes, info).values()].flat();
    return via.forFields?.([...selected.map(({ name }) => name.value), ...namesIn(filter)]) ?? via;
  });
  return (row, loaders, info, filter) =>
    andThen(loaders.follow(linkOf(info, filter).follow, row), (end) =>
      field.read(asRows(end)[0] ?? row),
    );
}

function expose(shape: Shape, owner: RowType, name: string, field: Field): void {
  const description = describe(name, field);
  // Types are made now, not while the schema is being built.
  if (field.kind === 'many') {
    const type = typeOf(field.shape);
    builder.objectField(owner, name, (t) => {
      const via = linksOf(shape).get(name);
      return listField(type, field.shape, description, via ? partsVia(via, field) : field.read)(t);
    });
  } else if (field.kind === 'one') {
    const type = typeOf(field.shape);
    builder.objectField(owner, name, (t) => t.field({ type, description, resolve: field.read }));
  } else if (field.kind === 'texts') {
    builder.objectField(owner, name, (t) => t.stringList({ description, resolve: field.read }));
  } else {
    const type = field.kind === 'json' ? 'JSON' : scalarTypeOf(field);
    const read: (row: Row) => unknown = field.read;
    builder.objectField(owner, name, (t) => {
      const via = linksOf(shape).get(name);
      return t.field({
        type,
        description,
        nullable: name !== 'refId',
        resolve: via
          ? (row, _, { loaders }) =>
              andThen(loaders.follow(via.follow, row), (end) => read(asRows(end)[0] ?? row))
          : read,
      });
    });
  }
}

/** The object type of a shape, with a field for each of the shape's. */
export function typeOf(shape: Shape): RowType {
  return remember(objects, shape, () => {
    const type = builder
      .objectRef<Row>(shape.name)
      .implement({ description: shape.description, extensions: { shape } });
    for (const [name, field] of Object.entries(shape.fields)) expose(shape, type, name, field);
    return type;
  });
}

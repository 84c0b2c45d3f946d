import type { EnumRef, ObjectRef } from '@pothos/core';
import type { Choices } from '../../asm/model/choices.js';
import type { Field, ScalarField, Shape } from '../../asm/model/fields.js';
import type { Row } from '../../asm/wire/value.js';
import { remember } from '../../base/remember.js';
import { builder, type SchemaTypes } from '../builder.js';
import { charged, chargedLeaf, chargedOne } from './answer-size.js';

export type RowType = ObjectRef<SchemaTypes, Row>;

const enums = new Map<Choices, EnumRef<SchemaTypes, string>>();
const objects = new Map<Shape, RowType>();

export function enumOf(choices: Choices): EnumRef<SchemaTypes, string> {
  const { name, description } = choices;
  const values = Object.entries(choices.values).map(
    ([value, text]) => [value, { value, description: text }] as const,
  );
  return remember(enums, choices, () =>
    builder.enumType(name, { description, values: Object.fromEntries(values) }),
  );
}

const SCALARS = {
  text: 'String',
  int: 'Int',
  float: 'Float',
  boolean: 'Boolean',
  date: 'DateTime',
} as const;

export const scalarTypeOf = (field: ScalarField) =>
  field.kind === 'choice' ? enumOf(field.choices) : SCALARS[field.kind];

export function describe(name: string, { description, properties: [property] }: Field): string {
  return property === undefined || property === name
    ? description
    : `${description} ASM: \`${property}\`.`;
}

function expose(owner: RowType, name: string, field: Field): void {
  const description = describe(name, field);
  // Types are made now, not while the schema is being built.
  if (field.kind === 'many') {
    const item = typeOf(field.shape);
    builder.objectField(owner, name, (t) =>
      t.field({
        type: [item],
        description,
        resolve: (row, _, context, info) => charged(field.read(row), context, info),
      }),
    );
  } else if (field.kind === 'one') {
    const type = typeOf(field.shape);
    builder.objectField(owner, name, (t) =>
      t.field({
        type,
        description,
        resolve: (row, _, context, info) => chargedOne(field.read(row), context, info),
      }),
    );
  } else if (field.kind === 'texts') {
    builder.objectField(owner, name, (t) =>
      t.stringList({ description, resolve: chargedLeaf(field.read) }),
    );
  } else {
    const type = field.kind === 'json' ? 'JSON' : scalarTypeOf(field);
    builder.objectField(owner, name, (t) =>
      t.field({
        type,
        description,
        nullable: name !== 'refId',
        resolve: chargedLeaf<Row, unknown>(field.read),
      }),
    );
  }
}

/** The object type of a shape, with a field for each of the shape's. */
export function typeOf(shape: Shape): RowType {
  return remember(objects, shape, () => {
    const type = builder.objectRef<Row>(shape.name).implement({ description: shape.description });
    for (const [name, field] of Object.entries(shape.fields)) expose(type, name, field);
    return type;
  });
}

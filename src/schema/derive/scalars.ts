import type { EnumRef } from '@pothos/core';
import type { Choices } from '../../asm/model/choices.js';
import { isScalar, type ScalarField, type Shape } from '../../asm/model/fields.js';
import { remember } from '../../base/remember.js';
import { builder, type SchemaTypes } from '../builder.js';

const enums = new Map<Choices, EnumRef<SchemaTypes, string>>();

/** For a set of values whose enum is made elsewhere. */
export function declareEnum(choices: Choices, type: EnumRef<SchemaTypes, string>): void {
  enums.set(choices, type);
}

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

export const scalarFields = ({ fields }: Shape) =>
  Object.entries(fields).filter((entry): entry is [string, ScalarField] => isScalar(entry[1]));

import type { InputFieldMap, InputObjectRef } from '@pothos/core';
import {
  type Field,
  isScalar,
  type ScalarField,
  type Shape,
  text,
} from '../../asm/model/fields.js';
import { a } from '../../base/english.js';
import type { Filter } from '../../loaders/link.js';
import { compileFilter } from '../../query/filter.js';
import { builder, type InputBuilder, type SchemaTypes } from '../builder.js';
import { linksOf } from './link-registry.js';
import { scalarTypeOf } from './scalars.js';

type InputType = InputObjectRef<SchemaTypes, object>;

const inputs = new Map<string, InputType>();

function input(
  name: string,
  description: string,
  fields: (t: InputBuilder) => InputFieldMap,
  shape?: Shape,
): InputType {
  const known = inputs.get(name);
  if (known) return known;
  // Registered before its fields are made, since they refer to it.
  const type = builder.inputRef<object>(name);
  inputs.set(name, type);
  type.implement({ description, fields, extensions: { shape } });
  return type;
}

const BOUNDS = { gt: 'Greater than', gte: 'At least', lt: 'Less than', lte: 'At most' };

const TEXT_OPERATORS = {
  ieq: 'Equal to this, in any case.',
  contains: 'Holds this text, in the same case.',
  icontains: 'Holds this text, in any case.',
  startsWith: 'Begins with this text, in the same case.',
  endsWith: 'Ends with this text, in the same case.',
  inSubnet: 'Is an address in this IPv4 or IPv6 subnet, such as `10.1.0.0/20`.',
};

function operatorsOn(field: ScalarField): InputType {
  const type = scalarTypeOf(field);
  const typeName = typeof type === 'string' ? type : type.name;
  const order =
    field.kind === 'text'
      ? ', in natural order and any case: `2.9` is less than `2.10`. A version or an address goes by what it means'
      : '';
  const described = [
    ...(field.kind === 'text' ? Object.entries(TEXT_OPERATORS) : []),
    ...(field.kind === 'boolean' || field.kind === 'choice'
      ? []
      : Object.entries(BOUNDS).map(([name, words]) => [name, `${words} this${order}.`] as const)),
  ];
  return input(
    `${typeName}Filter`,
    `Conditions on ${a(typeName)}, all of which must hold. Only \`isNull\` matches a missing value.`,
    (t) => ({
      eq: t.field({ type, description: 'Equal to this.' }),
      ...(field.kind === 'boolean'
        ? {}
        : { in: t.field({ type: [type], description: 'Equal to one of these.' }) }),
      ...Object.fromEntries(
        described.map(([name, description]) => [name, t.field({ type, description })]),
      ),
      isNull: t.boolean({ description: 'Whether the value is missing.' }),
    }),
  );
}

function quantifiersOn(name: string, type: InputType): InputType {
  return input(`${name}ListFilter`, `Conditions on a list of ${name}.`, (t) => ({
    some: t.field({ type, description: 'At least one matches. `{}` asks that there is one.' }),
    every: t.field({ type, description: 'All match, which holds if there are none.' }),
    none: t.field({ type, description: 'None matches. `{}` asks that there are none.' }),
  }));
}

function onRows(name: string, to: Shape, isOne: boolean) {
  return isOne
    ? { type: filterOf(to), description: `Its \`${name}\` exists and matches.` }
    : { type: quantifiersOn(to.name, filterOf(to)), description: `On its \`${name}\`.` };
}

function onField(name: string, field: Field) {
  const description = `On \`${name}\`.`;
  if (isScalar(field)) return { type: operatorsOn(field), description };
  if (field.kind === 'texts')
    return { type: quantifiersOn('String', operatorsOn(text('', ''))), description };
  return field.kind === 'json' ? undefined : onRows(name, field.shape, field.kind === 'one');
}

export function filterOf(shape: Shape): InputType {
  return input(
    `${shape.name}Filter`,
    `Conditions on ${a(shape.name)}, all of which must hold.`,
    (t) => {
      const type = filterOf(shape);
      const conditions = [
        ...Object.entries(shape.fields).map(
          ([name, field]) => [name, onField(name, field)] as const,
        ),
        ...[...linksOf(shape)].map(
          ([name, { to, arity }]) =>
            [name, arity === 'value' ? undefined : onRows(name, to, arity === 'one')] as const,
        ),
      ];
      return {
        ...Object.fromEntries(
          conditions.flatMap(([name, options]) => (options ? [[name, t.field(options)]] : [])),
        ),
        and: t.field({ type: [type], description: 'All of these match.' }),
        or: t.field({ type: [type], description: 'At least one of these matches.' }),
        not: t.field({ type, description: 'This does not match.' }),
      };
    },
    shape,
  );
}

export const readFilter = (shape: Shape, given: unknown): Filter =>
  compileFilter(shape, given, (from, name) => linksOf(from).get(name));

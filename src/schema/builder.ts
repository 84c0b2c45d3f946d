import SchemaBuilder from '@pothos/core';
import { GraphQLError, Kind, type ValueNode, valueFromASTUntyped } from 'graphql';
import { parseDateTime } from '../asm/model/dates.js';
import type { Context } from './context.js';

export interface Types {
  Context: Context;
  Scalars: {
    DateTime: { Input: number; Output: number };
    JSON: { Input: unknown; Output: unknown };
  };
}

export type SchemaTypes = PothosSchemaTypes.ExtendDefaultTypes<Types>;
export type InputBuilder = PothosSchemaTypes.InputFieldBuilder<SchemaTypes, 'InputObject'>;

export const builder = new SchemaBuilder<Types>({});

builder.queryType({
  description:
    'Reads. A field that needs a call of its own is nullable, so that its failure spares the rest.',
});
builder.mutationType({
  description:
    "Writes, each sent to ASM at most once. All but `login` and `logout` need a role that names them, or the caller's own ASM login. `viewer` lists those that a caller may run.",
});
builder.subscriptionType({
  description: 'Live progress: the current state first, then only changes.',
});

function readDateTime(value: unknown, literal: ValueNode | null = null): number {
  const instant = typeof value === 'string' ? parseDateTime(value) : Number.NaN;
  if (!Number.isNaN(instant)) return instant;
  throw new GraphQLError(
    'A DateTime needs a date, a time and a zone, as in "2016-06-06T10:12:18Z".',
    { nodes: literal },
  );
}

builder.scalarType('DateTime', {
  description: 'An instant in RFC 3339. Answers are in UTC; inputs may have any offset.',
  serialize: (instant) => new Date(instant).toISOString(),
  parseValue: (value) => readDateTime(value),
  parseLiteral: (node) => readDateTime(node.kind === Kind.STRING ? node.value : undefined, node),
});

builder.scalarType('JSON', {
  description: 'Any JSON value, for what ASM has no established model of.',
  serialize: (value) => value,
  parseValue: (value) => value,
  parseLiteral: (node, variables) => valueFromASTUntyped(node, variables),
});

import {
  __Schema,
  __Type,
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLSchema,
  getNullableType,
  isListType,
  isObjectType,
} from 'graphql';
import type { Context } from './context.js';
import { charged, failed } from './derive/answer-size.js';

type Resolver = GraphQLFieldResolver<unknown, Context>;

/** Arguments are worked out once for a request, and one that could not be arrives as its error. */
const refusingFaults =
  (resolve: Resolver): Resolver =>
  (parent, args, context, info) => {
    for (const name in args) if (args[name] instanceof Error) failed(args[name], context);
    return resolve(parent, args, context, info);
  };

function guardArguments(field: GraphQLField<unknown, Context>): void {
  if (field.args.length === 0) return;
  field.resolve &&= refusingFaults(field.resolve);
  field.subscribe &&= refusingFaults(field.subscribe);
}

/** These types belong to the library, and so to every schema in the process. Only ours is touched. */
function paceIntrospection(schema: GraphQLSchema): void {
  for (const field of [__Schema, __Type].flatMap((type) => Object.values(type.getFields()))) {
    const { resolve } = field;
    if (!resolve || !isListType(getNullableType(field.type))) continue;
    field.resolve = (parent, args, context, info) => {
      const items = resolve(parent, args, context, info);
      const isRequest = info.schema === schema && typeof context?.charge === 'function';
      return isRequest && Array.isArray(items) ? charged(items, context, info) : items;
    };
  }
}

/** Adds what holds for every field, whoever declared it. */
export function withGuards(schema: GraphQLSchema): GraphQLSchema {
  for (const type of Object.values(schema.getTypeMap())) {
    if (isObjectType(type) && !type.name.startsWith('__'))
      Object.values(type.getFields()).forEach(guardArguments);
  }
  paceIntrospection(schema);
  return schema;
}

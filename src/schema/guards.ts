import {
  __Schema,
  __Type,
  defaultFieldResolver,
  type GraphQLSchema,
  getNullableType,
  isListType,
  isObjectType,
} from 'graphql';
import { onItsAppliance } from './appliances/choosing.js';
import { charging, type Resolver } from './derive/answer-size.js';
import { refusingHidden } from './hidden.js';

/** Arguments are coerced once for a request. One that failed arrives as an Error, and is thrown here. */
const refusingFaults =
  (resolve: Resolver): Resolver =>
  (parent, args, context, info) => {
    for (const name in args) if (args[name] instanceof Error) throw args[name];
    return resolve(parent, args, context, info);
  };

/** Every schema in the process shares the introspection types, so only requests to ours are charged. */
function paceIntrospection(schema: GraphQLSchema): void {
  for (const field of [__Schema, __Type].flatMap((type) => Object.values(type.getFields()))) {
    const { resolve } = field;
    if (!resolve || !isListType(getNullableType(field.type))) continue;
    const paced = charging(field.type, resolve);
    field.resolve = (parent, args, context, info) => {
      const isRequest = info.schema === schema && typeof context?.charge === 'function';
      return (isRequest ? paced : resolve)(parent, args, context, info);
    };
  }
}

/** Wraps every resolver, so that none has to check its arguments or its caller's role, or charge its result. */
export function withGuards(schema: GraphQLSchema): GraphQLSchema {
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || type.name.startsWith('__')) continue;
    // A limit that is passed must not hide the outcome of a write. What a payload holds is charged.
    if (type === schema.getMutationType()) continue;
    for (const field of Object.values(type.getFields())) {
      const { resolve = defaultFieldResolver, args } = field;
      const checked = (inner: Resolver) =>
        refusingHidden(type, field, args.length > 0 ? refusingFaults(inner) : inner);
      field.resolve = charging(field.type, checked(onItsAppliance(field, resolve)));
      field.subscribe &&= checked(onItsAppliance(field, field.subscribe, false));
    }
  }
  paceIntrospection(schema);
  return schema;
}

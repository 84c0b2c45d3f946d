import {
  type GraphQLArgument,
  GraphQLID,
  type GraphQLInputType,
  getNamedType,
  isInputObjectType,
} from 'graphql';
import { isRow, type Row } from '../../asm/wire/value.js';
import { badInput } from '../../base/errors.js';
import { parseGlobalId } from '../ids.js';

function holdsIds(type: GraphQLInputType, met = new Set<unknown>()): boolean {
  const named = getNamedType(type);
  if (!isInputObjectType(named) || met.has(named)) return named === GraphQLID;
  met.add(named);
  return Object.values(named.getFields()).some((field) => holdsIds(field.type, met));
}

function addKeys(type: GraphQLInputType, value: unknown, keys: Set<string>): void {
  const named = getNamedType(type);
  if (Array.isArray(value)) for (const item of value) addKeys(named, item, keys);
  else if (isInputObjectType(named) && isRow(value))
    for (const field of Object.values(named.getFields()))
      addKeys(field.type, value[field.name], keys);
  else if (named === GraphQLID && typeof value === 'string') {
    const key = parseGlobalId(value)?.appliance;
    if (key !== undefined) keys.add(key);
  }
}

/** The appliances of the global ids among all the texts in a value, whatever their types. */
export function appliancesMentionedIn(value: unknown): Set<string> {
  const keys = new Set<string>();
  // JSON may be nested deeper than the stack is.
  const pending = [value];
  for (const each of pending) {
    const key = typeof each === 'string' ? parseGlobalId(each)?.appliance : undefined;
    if (key !== undefined) keys.add(key);
    if (typeof each === 'object' && each !== null)
      for (const inner of Object.values(each)) pending.push(inner);
  }
  return keys;
}

/**
 * Makes a function that gives the appliance which the global ids in some arguments name, if any do.
 * Nothing where the arguments cannot hold an id.
 */
export function applianceNamedBy(declared: readonly GraphQLArgument[]) {
  const withIds = declared.filter(({ type }) => holdsIds(type));
  if (withIds.length === 0) return undefined;
  return (args: Row): string | undefined => {
    const keys = new Set<string>();
    for (const { name, type } of withIds) addKeys(type, args[name], keys);
    if (keys.size > 1)
      throw badInput(
        `These ids are of several appliances: ${[...keys].join(', ')}. Give those of one.`,
      );
    return [...keys][0];
  };
}

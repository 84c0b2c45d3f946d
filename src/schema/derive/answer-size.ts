import type { FieldNode, GraphQLResolveInfo } from 'graphql';
import type { MaybePromise } from '../../base/maybe-promise.js';
import type { Context } from '../context.js';
import { oncePerField, selectedFields } from './selection.js';

// Every resolver that makes an answer grow passes through here, to be counted and paced.

/** So many characters of a key or a text count as one more value. */
const VALUE_CHARACTERS = 256;
/** An error has a stack, a path and a message. */
const ERROR_COST = 10;
/** Only lists multiply an answer, so what hangs on a link to one weighs less against the limit. */
const SINGLE_WEIGHT = 0.25;

/** The fields below an object are counted up to here. One with more takes a turn of its own. */
const MAX_FIELDS_BELOW = 1000;

function fieldsBelow(
  parents: readonly FieldNode[],
  info: GraphQLResolveInfo,
  room: number,
): number {
  let count = 0;
  for (const nodes of selectedFields(parents, info).values()) {
    if (count >= room) break;
    count += 1 + (nodes[0]?.selectionSet ? fieldsBelow(nodes, info, room - count - 1) : 0);
  }
  return count;
}

/** An object's own fields count against the limit. For its turn, so do all below it, once each. */
const sizeOf = oncePerField((info) => {
  let width = 0;
  for (const key of selectedFields(info.fieldNodes, info).keys())
    width += 1 + Math.floor(key.length / VALUE_CHARACTERS);
  return { width, work: Math.max(1, fieldsBelow(info.fieldNodes, info, MAX_FIELDS_BELOW)) };
});

export function failed(error: unknown, context: Context): never {
  context.charge(ERROR_COST);
  throw error;
}

/** Goes on with a value that may have to come from ASM. */
export function whenReady<Value, Result>(
  value: MaybePromise<Value>,
  context: Context,
  next: (value: Value) => MaybePromise<Result>,
): MaybePromise<Result> {
  if (!(value instanceof Promise)) return next(value);
  const arrived = context.loaders.pace.awaitField();
  return value.then(
    (ready) => {
      arrived();
      return next(ready);
    },
    (error) => {
      arrived();
      return failed(error, context);
    },
  );
}

/** The value of a field that is a list of objects. */
export function charged<Item>(
  items: MaybePromise<Item[]>,
  context: Context,
  info: GraphQLResolveInfo,
): MaybePromise<MaybePromise<Item>[]> {
  if (items instanceof Promise)
    return whenReady(items, context, (ready) => charged(ready, context, info));
  const { width, work } = sizeOf(info);
  context.charge(items.length * width);
  return context.loaders.pace.growList(items, work, () => context.charge(0));
}

/** The value of a field that is one object. */
export function chargedOne<Value>(
  value: MaybePromise<Value>,
  context: Context,
  info: GraphQLResolveInfo,
): MaybePromise<Value> {
  const isLate = value instanceof Promise;
  return whenReady(value, context, (ready) => {
    if (ready === null) return ready;
    const { width, work } = sizeOf(info);
    context.charge(width * SINGLE_WEIGHT);
    // What is at hand is completed in its parent's turn.
    return isLate || work >= MAX_FIELDS_BELOW ? context.loaders.pace.grow(ready, work) : ready;
  });
}

function lengthOf(value: unknown): number {
  if (typeof value === 'string') return value.length;
  return typeof value === 'object' && value !== null ? JSON.stringify(value).length : 0;
}

/** The resolver of a field without parts, which counts only if it is long or fails. */
export function chargedLeaf<Parent, Value>(read: (parent: Parent) => Value) {
  return (parent: Parent, _: unknown, context: Context): MaybePromise<Value> => {
    try {
      const value = read(parent);
      const length = lengthOf(value);
      if (length < VALUE_CHARACTERS) return value;
      context.charge(length / VALUE_CHARACTERS);
      return context.loaders.pace.grow(value, length / 32);
    } catch (error) {
      return failed(error, context);
    }
  };
}

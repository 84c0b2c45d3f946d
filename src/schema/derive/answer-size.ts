import {
  type FieldNode,
  type GraphQLFieldResolver,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
  getNamedType,
  getNullableType,
  isLeafType,
  isListType,
  isNonNullType,
} from 'graphql';
import { andThen, type MaybePromise } from '../../base/maybe-promise.js';
import type { Items } from '../../base/pace.js';
import { withApplianceIfItsFault } from '../appliances/failure.js';
import { originOf } from '../appliances/origin.js';
import type { Context } from '../context.js';
import { Parts } from './parts.js';
import { oncePerField, selectedFields } from './selection.js';

// Counts what resolvers return against the cost limit, and hands it to the executor in slices.

export type Resolver = GraphQLFieldResolver<unknown, Context>;
type Charge = (value: unknown, context: Context, info: GraphQLResolveInfo) => unknown;

/** So many characters of a key or a text add one to the cost. */
const VALUE_CHARACTERS = 256;
/** An error has a stack, a path and a message. */
const ERROR_COST = 10;
/** Only lists multiply an answer, so what hangs on a link to one weighs less against the limit. */
const SINGLE_WEIGHT = 0.25;
const LOOK_UP_WORK = 10;

/** The fields below an object are counted up to here. One with more gets a slice of its own. */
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

/** `width`, an object's own fields, is its cost. `work` also counts all fields below it, once each. */
const sizeOf = oncePerField((info) => {
  let width = 0;
  for (const key of selectedFields(info.fieldNodes, info).keys())
    width += 1 + Math.floor(key.length / VALUE_CHARACTERS);
  return { width, work: Math.max(1, fieldsBelow(info.fieldNodes, info, MAX_FIELDS_BELOW)) };
});

function failed(error: unknown, context: Context): never {
  context.charge(ERROR_COST);
  throw error;
}

/** Charges a value once it has come from ASM. An answer stops growing while too many are awaited. */
function whenReady(value: Promise<unknown>, context: Context, next: (ready: unknown) => unknown) {
  const arrived = context.pace.awaitField();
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

/** Lets a resolver return a list whose items are made only once they have been charged. */
export const unbuilt = <Item>(items: MaybePromise<Items<Item>>) => items as MaybePromise<Item[]>;

const isList = (value: unknown): value is Items<unknown> =>
  typeof value === 'object' && value !== null && 'length' in value;

const chargeList: Charge = (items, context, info) => {
  if (items instanceof Promise)
    return whenReady(items, context, (ready) => chargeList(ready, context, info));
  // Past the limit any charge throws, and an empty `errors` must still say that a write was done.
  if (!isList(items)) return items;
  if (items.length === 0) return [];
  const { width, work } = sizeOf(info);
  context.charge(items.length * width + Parts.countList(items.length, info));
  return context.pace.growList(items, work, () => context.charge(0));
};

function chargeReady(value: unknown, context: Context, info: GraphQLResolveInfo, isLate: boolean) {
  if (value === null || value === undefined) return null;
  const { width, work } = sizeOf(info);
  context.charge(width * SINGLE_WEIGHT);
  // A small object that was at hand is completed in its parent's slice.
  return isLate || work >= MAX_FIELDS_BELOW ? context.pace.grow(value, work) : value;
}

const chargeObject: Charge = (value, context, info) =>
  value instanceof Promise
    ? whenReady(value, context, (ready) => chargeReady(ready, context, info, true))
    : chargeReady(value, context, info, false);

/** For a list whose items fail one by one. An item that is a function is fetched when there is room. */
const chargeEach: Charge = (list, context, info) => {
  const { pace } = context;
  const charge = (item: unknown) =>
    andThen(pace.grow(undefined, LOOK_UP_WORK), () =>
      chargeObject(typeof item === 'function' ? item() : item, context, info),
    );
  return andThen(list, (items) => {
    if (!Array.isArray(items)) return items;
    const cost = Parts.countList(items.length, info);
    if (cost > 0) context.charge(cost);
    return andThen(pace.spend(items.length), () => items.map(charge));
  });
};

/** A scalar is part of its object's width, and costs more only if it is long. */
function chargeLeaf(value: unknown, context: Context): unknown {
  let length = 0;
  if (typeof value === 'string') length = value.length;
  else if (typeof value !== 'object' || value === null) return value;
  else if (value instanceof Promise)
    return whenReady(value, context, (ready) => chargeLeaf(ready, context));
  else length = JSON.stringify(value).length;
  if (length < VALUE_CHARACTERS) return value;
  context.charge(length / VALUE_CHARACTERS);
  return context.pace.grow(value, length / 32);
}

/** Wraps the resolver of a field of this type. */
export function charging(type: GraphQLOutputType, resolve: Resolver): Resolver {
  const isLeaf = isLeafType(getNamedType(type));
  // Most fields only read their parent. If nothing else is passed on, V8 need not allocate it.
  if (isLeaf && resolve.length === 1) {
    const read = resolve as (parent: unknown) => unknown;
    return (parent, _, context) => {
      try {
        return chargeLeaf(read(parent), context);
      } catch (error) {
        const origin = context.isSpanning ? originOf(parent) : undefined;
        return failed(withApplianceIfItsFault(origin, error), context);
      }
    };
  }
  const shape = getNullableType(type);
  let charge = chargeObject;
  if (isLeaf) charge = chargeLeaf;
  else if (isListType(shape)) charge = isNonNullType(shape.ofType) ? chargeList : chargeEach;
  return (parent, args, context, info) => {
    try {
      return charge(resolve(parent, args, context, info), context, info);
    } catch (error) {
      return failed(error, context);
    }
  };
}

import type { Items } from '../../base/pace.js';

const origins = new WeakMap<object, string>();

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** The key of the appliance that an object of an answer came from, if it has been marked. */
export const originOf = (value: unknown) => (isObject(value) ? origins.get(value) : undefined);

/** Marks an object, so that the fields below it are answered by its appliance. */
export function fromAppliance<Value>(key: string, value: Value): Value {
  if (isObject(value)) origins.set(value, key);
  return value;
}

/** Marks whatever a resolver gave: an object, a list of them, or a promise of either. */
export function allFromAppliance(key: string, result: unknown, isList: boolean): unknown {
  if (result instanceof Promise)
    return result.then((ready) => allFromAppliance(key, ready, isList));
  if (!isList || !isObject(result)) return fromAppliance(key, result);
  if (Array.isArray(result)) return result.map((item) => allFromAppliance(key, item, false));
  const items = result as Items<unknown>;
  return { length: items.length, at: (index: number) => fromAppliance(key, items.at(index)) };
}

import type { MaybePromise } from './maybe-promise.js';

interface Memory<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** The value under a key, made and stored if it is not there yet. */
export function remember<Key, Value>(
  memory: Memory<Key, Value>,
  key: Key,
  make: () => NoInfer<Value>,
): Value {
  const known = memory.get(key);
  if (known !== undefined) return known;
  const made = make();
  memory.set(key, made);
  return made;
}

/** The same, but a promise gives way to its value, so that those who ask later need not wait. */
export function rememberResult<Key, Value>(
  memory: Memory<Key, MaybePromise<Value>>,
  key: Key,
  make: () => MaybePromise<NoInfer<Value>>,
): MaybePromise<Value> {
  return remember(memory, key, () => {
    const made = make();
    if (made instanceof Promise) {
      made.then(
        (value) => memory.set(key, value),
        () => undefined,
      );
    }
    return made;
  });
}

/** A function of an object that never changes, worked out once for as long as the object lives. */
export function onceFor<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const memory = new WeakMap<Key, Value>();
  return (key) => remember(memory, key, () => make(key));
}

/** For a conversion that many conditions in a row ask of the same thing. */
export function rememberingLast<Key, Value>(convert: (key: Key) => Value): (key: Key) => Value {
  let last: { key: Key; value: Value } | undefined;
  return (key) => {
    if (!last || last.key !== key) last = { key, value: convert(key) };
    return last.value;
  };
}

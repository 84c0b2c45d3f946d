/** A value that is at hand needs no promise, which would cost more than the work. */
export type Maybe<Value> = Value | Promise<Value>;

export const andThen = <Value, Next>(value: Maybe<Value>, next: (value: Value) => Maybe<Next>) =>
  value instanceof Promise ? value.then(next) : next(value);

export const all = <Value>(values: Maybe<Value>[]): Maybe<Value[]> =>
  values.some((value) => value instanceof Promise) ? Promise.all(values) : (values as Value[]);

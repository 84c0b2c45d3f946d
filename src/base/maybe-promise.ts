/** A value that is at hand needs no promise, which would cost more than the work. */
export type MaybePromise<Value> = Value | Promise<Value>;

export const andThen = <Value, Next>(
  value: MaybePromise<Value>,
  next: (value: Value) => MaybePromise<Next>,
) => (value instanceof Promise ? value.then(next) : next(value));

export const all = <Value>(values: MaybePromise<Value>[]): MaybePromise<Value[]> =>
  values.some((value) => value instanceof Promise) ? Promise.all(values) : (values as Value[]);

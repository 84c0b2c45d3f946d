export type Maybe<Value> = Value | Promise<Value>;

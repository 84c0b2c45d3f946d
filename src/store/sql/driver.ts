/** Long text, which the engine keeps compressed. It is read back as plain text. */
export interface Bulk {
  bulk: string;
}

/** Numbers are whole. A list stands for the `?` in `IN (?)`. */
export type Parameter = string | number | null | Bulk | readonly string[] | readonly number[];

/** Runs one statement, with a `?` for each parameter. */
export type Sql = <Row = never>(text: string, ...parameters: Parameter[]) => Promise<Row[]>;

/** Where the engines' SQL differs. */
export interface Dialect {
  integer: string;
  bulk: string;
  /** What ends the definition of a table whose key is one integer or whose rows are long, and of any other. */
  table: string;
  narrowTable: string;
  /** Selects the `name` of every table and view. */
  tables: string;
  /** Selects the `bytes` in use, which fall as soon as rows are deleted. */
  bytes: string;
  /** Holds off other processes that would migrate, until the transaction ends. */
  migrationLock?: string;
}

/** A `read` sees one state throughout. Any process may `write`; only the one writer may `record`. */
export type Access = 'read' | 'write' | 'record';

/** An engine. It connects when it is used, and again after a failure. */
export interface Driver {
  readonly dialect: Dialect;
  transaction<T>(access: Access, work: (sql: Sql) => Promise<T>): Promise<T>;
  lead(): Promise<boolean>;
  /** Frees the space of deleted rows. */
  reclaim(): Promise<void>;
  /** Writes a copy, and says where. */
  backUp(): Promise<string>;
  /** What went wrong, in words for an operator that any caller may see. */
  explain(error: Error): string;
  /** Lets go of every connection and lock, for good. */
  close(): Promise<void>;
}

/** Runs jobs one after another. */
export function inTurn() {
  let last: Promise<unknown> = Promise.resolve();
  return <T>(job: () => Promise<T>): Promise<T> => {
    const result = last.then(job);
    last = result.catch(() => undefined);
    return result;
  };
}

import { closeSync, fsyncSync, openSync, renameSync, rmSync, statSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { deflateSync, inflateSync } from 'node:zlib';
import Database from 'libsql';
import type { Parameter } from './driver.js';

export type Request =
  | { text: string; parameters: Parameter[] }
  | { script: string }
  | { copyTo: string }
  | { close: true };

export type Reply = { rows: unknown[] } | { failure: { message: string; code: string } };

/** Short texts shrink only with words that are known beforehand. Part of the format: never change them. */
const ZLIB = {
  dictionary: Buffer.from(
    '{"name":"","notBefore":17,"fields":["health"],"values":[{"path":"","before":"","after":""}],"write":null}' +
      '{"lastSystemInventoryTime":"20","inventoryTime":"20' +
      '{"inventoryDate":"20+0000","complianceCheckDate":"20+0000"}',
  ),
};

const path: string = workerData;
const statements = new Map<string, Database.Statement>();
let database: Database.Database | undefined;

/** Never opens a file that exists: closing it would drop every lock that this process has on it. */
function createPrivately(file: string) {
  try {
    closeSync(openSync(file, 'wx', 0o600));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
}

/**
 * With one connection a write-ahead log gains nothing, so the rollback journal stays, and the file
 * alone is the whole history. Nothing here changes a file that has content, which may not be ours.
 */
function connect(): Database.Database {
  createPrivately(path);
  const stats = statSync(path);
  if (stats.isDirectory()) throw Object.assign(new Error('a folder'), { code: 'EISDIR' });
  const opened = new Database(path);
  try {
    opened.exec(`PRAGMA locking_mode = EXCLUSIVE; PRAGMA synchronous = FULL;
      PRAGMA journal_size_limit = 0; PRAGMA cache_size = -16000; PRAGMA temp_store = MEMORY;
      ${stats.size === 0 ? 'PRAGMA auto_vacuum = INCREMENTAL;' : ''} BEGIN EXCLUSIVE; COMMIT`);
    return opened;
  } catch (error) {
    opened.close();
    throw error;
  }
}

/** libsql binds a number as REAL, and aborts the process on any type but these. */
function bound(parameter: Parameter): string | bigint | Buffer | null {
  if (parameter === null || typeof parameter === 'string') return parameter;
  if (typeof parameter === 'number') return BigInt(parameter);
  return 'bulk' in parameter ? deflateSync(parameter.bulk, ZLIB) : JSON.stringify(parameter);
}

function query(opened: Database.Database, text: string, parameters: Parameter[]) {
  const statement =
    statements.get(text) ??
    opened.prepare(text.replaceAll('IN (?)', 'IN (SELECT value FROM json_each(?))'));
  // One that fails is not used again.
  statements.delete(text);
  const rows = statement.all(parameters.map(bound)) as Record<string, unknown>[];
  statements.set(text, statement);
  for (const row of rows)
    for (const [column, value] of Object.entries(row))
      if (value instanceof ArrayBuffer) row[column] = inflateSync(value, ZLIB).toString();
  return rows;
}

/** The copy takes its name only once it is whole, so a failure leaves the one before. */
function copy(opened: Database.Database, target: string) {
  const partial = `${target}.partial`;
  const discard = () => {
    for (const file of [partial, `${partial}-journal`]) rmSync(file, { force: true });
  };
  discard();
  try {
    createPrivately(partial);
    opened.exec(`VACUUM INTO '${partial.replaceAll("'", "''")}'`);
    const file = openSync(partial, 'r+');
    try {
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(partial, target);
  } finally {
    discard();
  }
}

function answer(request: Request): unknown[] {
  if ('close' in request) {
    // Prepared statements keep the connection until they are collected, so give up its lock first.
    database?.exec('PRAGMA locking_mode = NORMAL; SELECT count(*) FROM sqlite_schema');
    database?.close();
    return [];
  }
  database ??= connect();
  if ('text' in request) return query(database, request.text, request.parameters);
  if ('script' in request) database.exec(request.script);
  else copy(database, request.copyTo);
  return [];
}

parentPort?.on('message', (request: Request) => {
  let reply: Reply;
  try {
    reply = { rows: answer(request) };
  } catch (error) {
    const { message, code = '' } = error as NodeJS.ErrnoException;
    reply = { failure: { message, code } };
  }
  parentPort?.postMessage(reply);
});

import { once } from 'node:events';
import { resolve } from 'node:path';
import { Worker } from 'node:worker_threads';
import { closedDown } from '../../base/errors.js';
import { type Access, type Dialect, type Driver, inTurn, type Sql } from './driver.js';
import type { Reply, Request } from './sqlite-worker.js';
import { only } from './statements.js';

/** A thread runs compiled code, also when this module is run from its source. */
const WORKER = new URL('../../../dist/store/sql/sqlite-worker.js', import.meta.url);
const PAGES_PER_RECLAIM = 1000;

const DAMAGED = /CORRUPT|NOTADB|Z_\w+_(ERROR|DICT)|malformed|not a database/;
/** After these the file is opened afresh, since the operator may have put another in its place. */
const NEEDS_REOPENING = new RegExp(`${DAMAGED.source}|READONLY|IOERR`);

const REASONS: [RegExp, string][] = [
  [/SQLITE_FULL|ENOSPC|EDQUOT|disk is full/, 'its disk is full'],
  [/BUSY|is locked/, 'another process has its file open. It takes over once that one has gone'],
  [DAMAGED, 'its file is damaged, or is not a SQLite database. Restore a backup, or move it away'],
  [/ENOENT|ENOTDIR/, 'the folder of its file does not exist'],
  [/EISDIR/, 'GATEWAY_HISTORY_URL names a folder, not a file'],
  [
    /EACCES|EPERM|EROFS|READONLY|CANTOPEN|Unable to open/,
    'the gateway may not write its file or folder',
  ],
  [/IOERR/, 'its disk failed to read or write, and may be full'],
];

const signOf = (error: Error) => `${(error as NodeJS.ErrnoException).code} ${error.message}`;

/** One connection on a thread of its own. Its lock on the file makes this process the writer. */
export class SqliteDriver implements Driver {
  readonly dialect: Dialect = {
    integer: 'INTEGER',
    bulk: 'BLOB',
    table: 'STRICT',
    narrowTable: 'STRICT, WITHOUT ROWID',
    tables: "SELECT name FROM sqlite_schema WHERE type IN ('table', 'view')",
    bytes: `SELECT (page_count - freelist_count) * page_size AS bytes
      FROM pragma_page_count, pragma_freelist_count, pragma_page_size`,
  };
  readonly #path: string;
  readonly #inTurn = inTurn();
  #worker: Worker | undefined;
  #isClosed = false;

  constructor(path: string) {
    if (/^[a-z][\w+.-]+:\/\//i.test(path))
      throw new Error("GATEWAY_HISTORY_URL must be a file's path or begin with postgres://");
    this.#path = resolve(path);
  }

  transaction<T>(access: Access, work: (sql: Sql) => Promise<T>): Promise<T> {
    const sql: Sql = (text, ...parameters) => this.#ask({ text, parameters });
    return this.#exclusively(async () => {
      if (access === 'read') return work(sql);
      await this.#ask({ script: 'BEGIN' });
      try {
        const result = await work(sql);
        await this.#ask({ script: 'COMMIT' });
        return result;
      } catch (error) {
        // SQLite has rolled back by itself after some errors.
        await this.#ask({ script: 'ROLLBACK' }).catch(() => undefined);
        throw error;
      }
    });
  }

  async lead() {
    await this.transaction('read', (sql) => sql('SELECT 1'));
    return true;
  }

  async reclaim() {
    for (let free = Infinity; free > PAGES_PER_RECLAIM; )
      await this.transaction('write', async (sql) => {
        free = (await only<{ freelist_count: number }>(sql, 'PRAGMA freelist_count'))
          .freelist_count;
        const freed = await sql(`PRAGMA incremental_vacuum(${PAGES_PER_RECLAIM})`);
        if (freed.length === 0) free = 0;
      });
  }

  async backUp() {
    const copyTo = `${this.#path}.backup`;
    await this.#exclusively(() => this.#ask({ copyTo }));
    return copyTo;
  }

  explain(error: Error) {
    return REASONS.find(([sign]) => sign.test(signOf(error)))?.[1] ?? error.message;
  }

  close() {
    this.#isClosed = true;
    return this.#inTurn(() => this.#stop());
  }

  #exclusively<T>(work: () => Promise<T>): Promise<T> {
    const wasClosed = this.#isClosed;
    return this.#inTurn(async () => {
      if (wasClosed) throw closedDown();
      try {
        return await work();
      } catch (error) {
        if (error instanceof Error && NEEDS_REOPENING.test(signOf(error))) await this.#stop();
        throw error;
      }
    });
  }

  async #stop() {
    const worker = this.#worker;
    if (!worker) return;
    await this.#ask({ close: true }).catch(() => undefined);
    this.#worker = undefined;
    await worker.terminate();
  }

  async #ask<Row>(request: Request): Promise<Row[]> {
    this.#worker ??= this.#start();
    const worker = this.#worker;
    worker.ref();
    try {
      worker.postMessage(request);
      const [reply] = (await once(worker, 'message')) as [Reply];
      if ('failure' in reply) throw Object.assign(new Error(), reply.failure);
      return reply.rows as Row[];
    } finally {
      worker.unref();
    }
  }

  #start(): Worker {
    const worker = new Worker(WORKER, { workerData: this.#path, execArgv: [] });
    return worker.on('error', () => {
      if (this.#worker === worker) this.#worker = undefined;
    });
  }
}

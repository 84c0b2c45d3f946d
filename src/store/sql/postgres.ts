import { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { closedDown, unavailable } from '../../base/errors.js';
import { type Access, type Dialect, type Driver, inTurn, type Sql } from './driver.js';

const CONNECT_MS = 5000;
const STATEMENT_MS = 15_000;
const CLOSE_MS = 1000;
const HEARTBEAT_MS = 5000;
/** The server ends the session of a writer that is silent for so long, which frees its lock. */
const SILENCE = '30s';

/** Locks belong to a database, and each of its schemas may hold a history. */
const lockKey = (purpose: string) =>
  `hashtext('asm-gateway ${purpose}'), hashtext(current_schema())`;

/** The tables that grow, each with its long column. */
const MEASURED = {
  versions: 'body',
  changes: 'details',
  orders: 'pieces',
  volatiles: 'latest',
  commits: 'revision',
};
/** About what a row's header, other columns and index entries take. */
const ROW_OVERHEAD = 150;

const sqlOn =
  (client: pg.ClientBase): Sql =>
  async (text, ...parameters) => {
    let count = 0;
    const { rows } = await client.query(
      text.replaceAll('IN (?)', '= ANY(?)').replaceAll('?', () => `$${++count}`),
      parameters.map((value) => (value instanceof Object && 'bulk' in value ? value.bulk : value)),
    );
    return rows;
  };

async function transact<T>(client: pg.ClientBase, begin: string, work: (sql: Sql) => Promise<T>) {
  await client.query(begin);
  const result = await work(sqlOn(client));
  await client.query('COMMIT');
  return result;
}

const ignore = () => undefined;

/**
 * A pool for everybody, and one more connection on which the writer holds its lock and records.
 * A connection on which anything fails is dropped, which rolls back even if the server hangs.
 */
export class PostgresDriver implements Driver {
  readonly dialect: Dialect = {
    integer: 'BIGINT',
    // The server compresses long text by itself.
    bulk: 'TEXT',
    table: '',
    narrowTable: '',
    tables: `SELECT relname AS name FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace
      WHERE nspname = current_schema() AND relkind IN ('r', 'p', 'v') AND NOT EXISTS
      (SELECT 1 FROM pg_depend WHERE objid = pg_class.oid AND deptype = 'e')`,
    // The size of its files would not fall with pruning, which would then go on to the end.
    bytes: `SELECT ${Object.entries(MEASURED)
      .map(
        ([table, column]) =>
          `(SELECT coalesce(sum(pg_column_size(${column}) + ${ROW_OVERHEAD}), 0) FROM ${table})`,
      )
      .join(' + ')} AS bytes`,
    migrationLock: `SELECT pg_advisory_xact_lock(${lockKey('migration')})`,
  };
  readonly #config: pg.ClientConfig;
  readonly #pool: pg.Pool;
  readonly #sockets = new Set<Socket>();
  readonly #inTurn = inTurn();
  readonly #heartbeat: NodeJS.Timeout;
  /** The connection that holds the lock, or tries for it. */
  #own: pg.Client | undefined;
  /** The last answer of `lead`. */
  #isLeader = false;
  #closed: Promise<void> | undefined;

  constructor(url: string) {
    const types = new pg.TypeOverrides();
    types.setTypeParser(pg.types.builtins.INT8, Number);
    this.#config = {
      connectionString: url,
      fallback_application_name: 'asm-gateway',
      connectionTimeoutMillis: CONNECT_MS,
      statement_timeout: STATEMENT_MS,
      query_timeout: STATEMENT_MS + 1000,
      idle_in_transaction_session_timeout: 2 * STATEMENT_MS,
      types,
      stream: () => {
        const socket = new Socket();
        this.#sockets.add(socket);
        return socket.on('close', () => this.#sockets.delete(socket));
      },
    };
    this.#pool = new pg.Pool({ ...this.#config, max: 5 })
      .on('error', ignore)
      .on('connect', (client) => client.on('error', ignore));
    this.#heartbeat = setInterval(() => {
      if (this.#isLeader) this.#asWriter((client) => client.query('SELECT 1')).catch(ignore);
    }, HEARTBEAT_MS).unref();
  }

  transaction<T>(access: Access, work: (sql: Sql) => Promise<T>): Promise<T> {
    if (access === 'record') return this.#asWriter((client) => transact(client, 'BEGIN', work));
    const begin = access === 'read' ? 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY' : 'BEGIN';
    return this.#pooled((client) => transact(client, begin, work));
  }

  lead() {
    return this.#inTurn(async () => {
      if (this.#closed) throw closedDown();
      const wasLeader = this.#isLeader;
      this.#isLeader = false;
      // A lost lock is reported before it is taken again, since another process may have written meanwhile.
      if (wasLeader) await this.#onOwn(this.#own, (client) => client.query('SELECT 1'));
      this.#isLeader = wasLeader || (await this.#takeLock());
      return this.#isLeader;
    });
  }

  async reclaim() {
    await this.#pooled((client) => client.query(`VACUUM ${Object.keys(MEASURED).join()}`));
  }

  async backUp(): Promise<string> {
    throw unavailable('STORE', 'A history in PostgreSQL is backed up with pg_dump.');
  }

  /** A system error's message can hold parts of the URL, so only its code is passed on. */
  explain(error: Error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === '53100') return 'the disk of PostgreSQL is full';
    if (code === '3D000') return 'PostgreSQL has no database of that name';
    if (code?.startsWith('28')) return 'PostgreSQL refused the login';
    if (error instanceof pg.DatabaseError) return `PostgreSQL says: ${error.message}`;
    if (code === 'ERR_INVALID_URL' || error instanceof URIError)
      return 'GATEWAY_HISTORY_URL is not a valid URL. Percent-encode its password';
    if (/timeout/i.test(error.message)) return 'PostgreSQL did not answer in time';
    return `the connection to PostgreSQL failed (${code ?? error.message})`;
  }

  close() {
    this.#closed ??= this.#disconnect();
    return this.#closed;
  }

  async #disconnect() {
    clearInterval(this.#heartbeat);
    const ended = Promise.all([this.#pool.end(), this.#inTurn(async () => this.#own?.end())]);
    await Promise.race([ended, sleep(CLOSE_MS, undefined, { ref: false })]);
    for (const socket of this.#sockets) socket.destroy();
  }

  async #takeLock(): Promise<boolean> {
    if (!this.#own) {
      const client = new pg.Client(this.#config).on('error', () => this.#drop(client));
      this.#own = client;
      await this.#onOwn(client, async () => {
        await client.connect();
        await client.query(`SELECT set_config(name, '${SILENCE}', false) FROM pg_settings
          WHERE name = 'idle_session_timeout'`);
      });
    }
    const { rows } = await this.#onOwn(this.#own, (client) =>
      client.query(`SELECT pg_try_advisory_lock(${lockKey('writer')}) AS won`),
    );
    return rows[0].won;
  }

  async #pooled<T>(work: (client: pg.ClientBase) => Promise<T>): Promise<T> {
    const client = await this.#pool.connect();
    let hasFailed = true;
    try {
      const result = await work(client);
      hasFailed = false;
      return result;
    } finally {
      client.release(hasFailed);
    }
  }

  #asWriter<T>(work: (client: pg.Client) => Promise<T>): Promise<T> {
    return this.#inTurn(() => this.#onOwn(this.#isLeader ? this.#own : undefined, work));
  }

  async #onOwn<T>(client: pg.Client | undefined, work: (client: pg.Client) => Promise<T>) {
    if (!client)
      throw unavailable('STORE', "This gateway does not hold PostgreSQL's lock on the history.");
    try {
      return await work(client);
    } catch (error) {
      this.#drop(client);
      throw error;
    }
  }

  #drop(client: pg.Client) {
    if (this.#own === client) this.#own = undefined;
    client.end().catch(ignore);
  }
}

import { closedDown, GatewayError, toError, unavailable } from '../../base/errors.js';
import {
  type Archive,
  ArchiveRefused,
  type ChangeQuery,
  type ChangeRecord,
  type Commit,
  type Gap,
  type ListName,
  type ListState,
  type LogState,
  type PendingWrite,
  type RowVersion,
  type StoredTouch,
} from '../history/archive.js';
import { countChanges, readChanges } from './changes.js';
import { openGap, writeCommit } from './commit.js';
import type { Access, Driver, Sql } from './driver.js';
import { findListAt, LIST_STATE, listsAt, prunedAway } from './lists.js';
import { migrate } from './migrations.js';
import { readOrder } from './orders.js';
import { bytesInUse, prune } from './prune.js';
import { chunks, escaped, insert, only, unescaped, whole } from './statements.js';
import { readVersions, versionIds } from './versions.js';

/** The stored format calls `doneAt` `sentAt`, and `sent_at` in its column. */
type StoredWrite = Omit<PendingWrite, 'doneAt'> & { sentAt: number };

const ROWS_PER_BATCH = 100;

type Appliances = Parameters<Archive['open']>[0];

/** The archive in SQL that both engines speak. */
export class SqlArchive implements Archive {
  readonly #load: () => Promise<Driver>;
  #driver: Promise<Driver> | undefined;
  #appliances: Appliances = [];
  /** Forgotten after a failure, since what answers next may be another file or a restored database. */
  #migrated: Promise<void> | undefined;
  #isClosed = false;

  constructor(load: () => Promise<Driver>) {
    this.#load = load;
  }

  open(appliances: Appliances) {
    this.#appliances = appliances;
    this.#migrated = undefined;
    return this.#useOrRefuse(async () => undefined);
  }

  lead() {
    return this.#useOrRefuse((driver) => driver.lead());
  }

  async close() {
    this.#isClosed = true;
    await (await this.#driver?.catch(() => undefined))?.close();
  }

  commit(commit: Commit) {
    return this.#within('record', (sql) => writeCommit(sql, commit));
  }

  openGap(gap: Omit<Gap, 'to'>) {
    return this.#within('record', (sql) => openGap(sql, gap));
  }

  prune(limits: { before: number; maxBytes: number }) {
    const keys = this.#appliances.map(({ key }) => key);
    return this.#use((driver) => prune(driver, limits, keys));
  }

  backUp() {
    return this.#use((driver) => driver.backUp());
  }

  lists() {
    return this.#read((sql) => sql<ListState>(`SELECT ${LIST_STATE} FROM lists ORDER BY id`));
  }

  async gaps() {
    const gaps = await this.#read((sql) =>
      sql<Gap>(`SELECT appliance, type, began_at AS "from", ended_at AS "to", reason
        FROM gaps ORDER BY began_at, appliance, type`),
    );
    return gaps.map((gap) => ({ ...gap, reason: unescaped(gap.reason) }));
  }

  log() {
    return this.#read((sql) =>
      only<LogState>(sql, 'SELECT id, head, pruned_through AS "prunedThrough" FROM asm_history'),
    );
  }

  bytes() {
    return this.#use((driver) => driver.transaction('read', (sql) => bytesInUse(sql, driver)));
  }

  listsAt(at: number) {
    return this.#read((sql) => listsAt(sql, whole(at)));
  }

  order(name: ListName, revision: number) {
    return this.#read(async (sql) => {
      const list = await findListAt(sql, name, revision);
      return list ? readOrder(sql, list.id, revision) : [];
    });
  }

  /** Holds nothing between batches, so a slow reader stalls nobody. */
  async *rows(name: ListName, revision: number, differingFrom?: number) {
    const ids = await this.#read(async (sql) => {
      const list = await findListAt(sql, name, revision);
      return list ? versionIds(sql, list.id, revision, differingFrom) : [];
    });
    for (const batch of chunks(ids, ROWS_PER_BATCH)) {
      const versions = await this.#read((sql) => readVersions(sql, batch));
      if (versions.size < batch.length) throw prunedAway();
      yield [...versions.values()];
    }
  }

  async rowsOf(changes: readonly ChangeRecord[]) {
    const rows: (RowVersion | undefined)[] = [];
    const sequences = changes.map(({ sequence }) => sequence);
    for (const batch of chunks(sequences, ROWS_PER_BATCH))
      await this.#read(async (sql) => {
        const links = await sql<{ sequence: number; version: number }>(
          'SELECT sequence, version FROM changes WHERE sequence IN (?) AND version IS NOT NULL',
          batch,
        );
        const ids = links.map(({ version }) => version);
        const versions = await readVersions(sql, ids);
        const found = new Map(links.map((link) => [link.sequence, versions.get(link.version)]));
        rows.push(...batch.map((sequence) => found.get(sequence)));
      });
    return rows;
  }

  changes(query: ChangeQuery, limit: number, newestFirst = false) {
    return this.#read((sql) => readChanges(sql, query, limit, newestFirst));
  }

  countChanges(query: ChangeQuery) {
    return this.#read((sql) => countChanges(sql, query));
  }

  addWrite({ doneAt, ...write }: PendingWrite) {
    const stored: StoredWrite = { ...write, sentAt: doneAt };
    return this.#within('write', (sql) =>
      insert(sql, 'writes', [[write.appliance, whole(doneAt), JSON.stringify(stored)]]),
    );
  }

  async writesSince(appliance: string, doneAt: number): Promise<PendingWrite[]> {
    const writes = await this.#read((sql) =>
      sql<{ details: string }>(
        'SELECT details FROM writes WHERE appliance = ? AND sent_at >= ? ORDER BY sent_at',
        appliance,
        whole(doneAt),
      ),
    );
    return writes.map(({ details }) => {
      const { sentAt, ...write }: StoredWrite = JSON.parse(details);
      return { ...write, doneAt: sentAt };
    });
  }

  addTouch(touch: StoredTouch) {
    return this.#within('write', (sql) =>
      insert(sql, 'touches', [[touch.appliance, whole(touch.certainFrom), JSON.stringify(touch)]]),
    );
  }

  async touchesSince(appliance: string, certainFrom: number): Promise<StoredTouch[]> {
    const touches = await this.#read((sql) =>
      sql<{ details: string }>(
        'SELECT details FROM touches WHERE appliance = ? AND certain_from >= ?',
        appliance,
        whole(certainFrom),
      ),
    );
    return touches.map(({ details }) => JSON.parse(details));
  }

  async note(name: string) {
    const [note] = await this.#read((sql) =>
      sql<{ content: string }>('SELECT content FROM notes WHERE name = ?', escaped(name)),
    );
    return note && unescaped(note.content);
  }

  setNote(name: string, text: string) {
    const replacing = 'ON CONFLICT (name) DO UPDATE SET content = excluded.content';
    return this.#within('write', (sql) =>
      insert(sql, 'notes', [[escaped(name), escaped(text)]], replacing),
    );
  }

  #read<T>(work: (sql: Sql) => Promise<T>): Promise<T> {
    return this.#within('read', work);
  }

  #within<T>(access: Access, work: (sql: Sql) => Promise<T>): Promise<T> {
    return this.#use((driver) => driver.transaction(access, work));
  }

  #use<T>(work: (driver: Driver) => Promise<T>): Promise<T> {
    return this.#useOrRefuse(work).catch((error) => {
      throw error instanceof ArchiveRefused ? unavailable('STORE', error.message) : error;
    });
  }

  async #useOrRefuse<T>(work: (driver: Driver) => Promise<T>): Promise<T> {
    if (this.#isClosed) throw closedDown();
    let driver: Driver | undefined;
    try {
      this.#driver ??= this.#load();
      driver = await this.#driver;
      this.#migrated ??= this.#migrate(driver);
      await this.#migrated;
      return await work(driver);
    } catch (thrown) {
      if (thrown instanceof GatewayError) throw thrown;
      this.#migrated = undefined;
      if (thrown instanceof ArchiveRefused) throw thrown;
      if (this.#isClosed) throw closedDown();
      const error = toError(thrown);
      const reason = driver?.explain(error) ?? `its driver did not load (${error.message})`;
      throw unavailable('STORE', `The history is unavailable: ${reason}.`);
    }
  }

  #migrate(driver: Driver): Promise<void> {
    return driver.transaction('write', (sql) => migrate(sql, driver.dialect, this.#appliances));
  }
}

import { EventEmitter, once } from 'node:events';
import type { AsmClient } from '../asm/client.js';
import { idOf } from '../asm/model/resource.js';
import type { Row } from '../asm/wire/value.js';
import { sharedController } from '../base/abort.js';
import { heapBytes } from '../base/heap.js';
import { Pace } from '../base/pace.js';
import { bytesApart, keptRow } from './kept-rows.js';
import { MirrorCollection, type Rereads } from './mirror-collection.js';
import { bytesInList, type Snapshot } from './snapshot.js';
import type { ListKey } from './source.js';

/** What a reading needs of the list that it is for. */
interface Owner extends ListKey {
  readonly snapshot: Snapshot | undefined;
  /** How many writes have touched it. */
  readonly writes: number;
  clientFor(signal: AbortSignal): AsmClient;
  chunkShare(): number;
  /** Throws if the reading has grown too large. */
  checkSize(): void;
}

const BYTES_PER_WORK = 200;

/** One reading of a mirrored list, in the background until someone waits for it. */
export class Reading {
  readonly startedAt = Date.now();
  readonly client: AsmClient;
  readonly pace: Pace;
  readonly rows: Row[] = [];
  /** Rows that writes touched after it began. They replace its own. */
  readonly rereads: Rereads = new Map();
  readonly writesBefore: number;
  /** The number of the first write that it may lack, rereads and all. */
  staleSince = Number.POSITIVE_INFINITY;
  bytes = 0;
  /** What it does not share with the list's snapshot. */
  addedBytes = 0;
  waiters = 0;
  readonly done: Promise<Snapshot>;
  readonly #stopper = sharedController();
  readonly #progress = new EventEmitter().setMaxListeners(0);
  #isOver = false;

  constructor(
    private readonly list: Owner,
    commit: (reading: Reading) => Promise<Snapshot>,
  ) {
    this.client = list.clientFor(this.#stopper.signal);
    this.pace = new Pace(this.client.caller, this.#stopper.signal);
    this.writesBefore = list.writes;
    this.done = this.#scan().then(() => commit(this));
    this.done
      .catch((error) => this.cancel(error))
      .finally(() => {
        this.#isOver = true;
        this.#progress.emit('rows');
      });
  }

  /** Takes it out of the background, and keeps a write from restarting it until the waiter leaves. */
  addWaiter(): () => void {
    this.waiters += 1;
    this.client.promote();
    return () => {
      this.waiters -= 1;
    };
  }

  cancel(reason: unknown): void {
    this.#stopper.abort(reason);
    this.rows.length = 0;
  }

  /** All its rows, as they come. */
  async *stream(signal: AbortSignal | undefined): AsyncGenerator<Row[]> {
    for (let given = 0; !this.#isOver || given < this.rows.length; ) {
      signal?.throwIfAborted();
      const rows = this.rows.slice(given);
      given += rows.length;
      if (rows.length > 0) yield rows;
      else await once(this.#progress, 'rows', { signal }).catch(() => undefined);
    }
    await this.done;
  }

  async #scan(): Promise<void> {
    const { resource, full } = this.list;
    const collection = new MirrorCollection(this.client, resource, () => this.list.chunkShare());
    const seen = new Set<string>();
    for await (const chunk of collection.chunks(full)) await this.#add(chunk, seen);
    if (!collection.parent) await this.#confirmRemovals(collection, seen);
  }

  /** A scan can miss a row that moves, so a row is gone only if a second look agrees. */
  async #confirmRemovals(collection: MirrorCollection, seen: Set<string>): Promise<void> {
    const { resource, full } = this.list;
    const missing = new Set<string>();
    await this.list.snapshot?.rows.each(this.pace, 1, (row) => {
      const id = idOf(resource, row);
      if (!seen.has(id)) missing.add(id);
    });
    if (missing.size === 0) return;
    const found = await collection.reread([...missing], full, this.list.snapshot?.rows);
    for (const [id, row] of found ?? []) if (!row) missing.delete(id);
    if (missing.size === 0) return;
    // ASM may give by id a row that it no longer lists, so the list has the last word.
    for await (const chunk of collection.chunks(full)) {
      await this.#add(
        chunk.filter((row) => missing.delete(idOf(resource, row))),
        seen,
      );
      if (missing.size === 0) return;
    }
  }

  async #add(chunk: Row[], seen: Set<string>): Promise<void> {
    const { list } = this;
    await this.pace.each(chunk, 1 + heapBytes(chunk[0]) / BYTES_PER_WORK, (raw) => {
      const id = idOf(list.resource, raw);
      const old = list.snapshot?.rows.get(id);
      const row = keptRow(list, raw, old);
      seen.add(id);
      this.rows.push(row);
      this.bytes += bytesInList(row);
      this.addedBytes += bytesApart(row, old);
    });
    this.#stopper.signal.throwIfAborted();
    list.checkSize();
    this.#progress.emit('rows');
  }
}

import { firstOfEachId, type Resource } from '../asm/model/resource.js';
import type { Row } from '../asm/wire/value.js';
import { untilAborted } from '../base/abort.js';
import type { MaybePromise } from '../base/maybe-promise.js';
import type { Mirror } from './mirror.js';
import { doesNotFit, type MirroredList } from './mirrored-list.js';
import type { Reader } from './reader.js';
import type { Reading } from './reading.js';
import type { RowList } from './row-list.js';
import type { Snapshot } from './snapshot.js';
import type { ListKey, ListSource, Versions } from './source.js';

/** Gives a request the mirror's lists, and reads live what the mirror cannot give. */
export class MirrorSource implements ListSource {
  readonly #given: Versions[number][] = [];

  constructor(
    private readonly reader: Reader,
    private readonly mirror: Mirror,
    private readonly live: ListSource,
  ) {}

  /** The mirror completes rows by id, so it has full ones even where ASM's list cannot. */
  keyOf(resource: Resource, full: boolean): ListKey {
    return { resource, full: full && resource.abridged !== undefined };
  }

  peek(key: ListKey): MaybePromise<RowList> | undefined {
    const restoring = this.#restoring(key);
    if (restoring) return restoring.then(() => this.peek(key) ?? this.read(key));
    const { list, snapshot } = this.#current(key) ?? {};
    if (!list || !snapshot) return undefined;
    if (!list.rereading) return this.#give(key, snapshot, true);
    return this.#after(list, list.rereading).then((later) =>
      later ? this.#give(key, later, true) : this.read(key),
    );
  }

  async read(key: ListKey): Promise<RowList> {
    const load = this.#joinLoad(key);
    if (!load) return this.live.read(key);
    const { list, reading, isOwn, leave } = load;
    try {
      const snapshot = await this.#after(list, Promise.all([reading.done, list.rereading]));
      if (snapshot) return this.#give(key, snapshot, !isOwn);
    } catch (error) {
      if (!this.#isForLive(error)) throw error;
    } finally {
      leave();
    }
    return this.live.read(key);
  }

  async *stream(key: ListKey, readLive: () => AsyncIterable<Row[]>): AsyncGenerator<Row[]> {
    const { freshness, signal } = this.reader.client;
    // Rows that a write has touched are put right only when the reading ends.
    const load = this.#joinLoad(key, (list, { writesBefore }) => writesBefore === list.writes);
    if (!load) return yield* readLive();
    const { reading, isOwn, leave } = load;
    if (!isOwn) freshness.note(reading.startedAt);
    reading.done.then((snapshot) => this.#hold(snapshot)).catch(() => undefined);
    const isNew = firstOfEachId(key.resource);
    try {
      for await (const rows of reading.stream(signal)) yield rows.filter(isNew);
      return;
    } catch (error) {
      if (!this.#isForLive(error)) throw error;
    } finally {
      leave();
    }
    for await (const rows of readLive()) yield rows.filter(isNew);
  }

  notePart(key: ListKey, wasAll: boolean): void {
    this.mirror.notePart(key, wasAll);
  }

  gaveKept(resource: Resource): boolean {
    return this.#given.some(({ key }) => key.resource === resource);
  }

  versionsRead(): Versions | undefined {
    return this.reader.client.hasReadLive ? undefined : [...this.#given];
  }

  pinVersions(versions: Versions): boolean {
    let asOf = Number.POSITIVE_INFINITY;
    for (const { key, id } of versions) {
      const found = this.#current(key);
      if (found?.snapshot.version.id !== id || found.list.rereading) return false;
      asOf = Math.min(asOf, found.snapshot.readAt);
    }
    if (versions.length > 0) this.reader.client.freshness.note(asOf);
    return true;
  }

  /** Settles once the list has come from the store, unless this request takes nothing kept. */
  #restoring(key: ListKey): Promise<void> | undefined {
    const { freshness, signal } = this.reader.client;
    const restore = this.mirror.find(key)?.restore;
    return restore && freshness.accepts(Date.now()) ? untilAborted(restore(), signal) : undefined;
  }

  /** The list, if it is young enough for this request. */
  #current(key: ListKey): { list: MirroredList; snapshot: Snapshot } | undefined {
    const list = this.mirror.find(key);
    const snapshot = list?.isCurrent ? list.snapshot : undefined;
    if (!list || !snapshot || !this.reader.client.freshness.accepts(snapshot.readAt))
      return undefined;
    list.usedAt = Date.now();
    return { list, snapshot };
  }

  /** Shares the reading that runs, or begins one. Nothing if the request must read live. */
  #joinLoad(key: ListKey, suits = (_: MirroredList, _reading: Reading) => true) {
    const { client } = this.reader;
    const list = this.mirror.open(key);
    // A list that is too old for this caller alone is not refreshed early.
    if (!list || list.isCurrent) return undefined;
    list.usedAt = Date.now();
    const isOwn = !list.reading;
    const reading = list.read();
    const isGood = reading.staleSince > list.writes && suits(list, reading);
    if (!isOwn && !(isGood && client.freshness.accepts(reading.startedAt))) return undefined;
    const stopWaiting = reading.addWaiter();
    const leave = () => {
      stopWaiting();
      if (isOwn) client.calls += reading.client.calls;
    };
    return { list, reading, isOwn, leave };
  }

  /** The list's snapshot after `updates`, if it then has every write that came before this call. */
  async #after(list: MirroredList, updates: Promise<unknown>): Promise<Snapshot | undefined> {
    const { writes } = list;
    await untilAborted(updates, this.reader.client.signal);
    return list.staleSince > writes ? list.snapshot : undefined;
  }

  #isForLive(error: unknown): boolean {
    return doesNotFit(error) && !this.reader.client.signal?.aborted;
  }

  #give(key: ListKey, snapshot: Snapshot, mayBeOld: boolean): RowList {
    if (mayBeOld) this.reader.client.freshness.note(snapshot.readAt);
    this.#given.push({ key, id: snapshot.version.id });
    this.#hold(snapshot);
    return snapshot.rows;
  }

  #hold({ version }: Snapshot): void {
    this.reader.onRelease(this.mirror.oldVersions.lease(version, this.reader.evict));
  }
}

import type { Resource } from '../asm/model/resource.js';
import type { Row } from '../asm/wire/value.js';
import { untilAborted } from '../base/abort.js';
import { codeOf } from '../base/errors.js';
import { collect, readAll } from '../scan/read-all.js';
import { HeldCollection } from './held-collection.js';
import type { Reader } from './reader.js';
import { RowList } from './row-list.js';
import type { Scan, SharedScans } from './shared-scans.js';
import { asksForMore, type ListKey, type ListSource } from './source.js';

/** Another request's scan of the list has turned out large, and is to be shared. */
class Superseded extends Error {}

/** Reads lists from ASM. A scan is shared with other requests, and dropped with the last of them. */
export class LiveSource implements ListSource {
  constructor(
    private readonly reader: Reader,
    private readonly scans: SharedScans,
  ) {}

  keyOf(resource: Resource, full: boolean): ListKey {
    return { resource, full: asksForMore(resource, full) };
  }

  peek(): undefined {}

  notePart(): void {}

  versionsRead(): undefined {}

  pinVersions(): boolean {
    return false;
  }

  gaveKept(): boolean {
    return false;
  }

  stream(_: ListKey, readLive: () => AsyncIterable<Row[]>): AsyncIterable<Row[]> {
    return readLive();
  }

  read(key: ListKey): Promise<RowList> {
    const list = this.keyOf(key.resource, key.full);
    const shared = this.scans.find(list, this.reader.client);
    return shared ? this.#join(list, shared) : this.#scan(list);
  }

  async #scan(list: ListKey): Promise<RowList> {
    const { reader, scans } = this;
    const { client, pace } = reader;
    const lease = reader.hold();
    const collection = new HeldCollection(reader, list.resource, () => lease);
    const chunks = readAll(collection, { parameters: [], full: list.full }, { readsAhead: true });
    const rows = collect(chunks, () => {
      const large = scans.findLarge(list, client);
      if (large && large.lease !== lease) throw new Superseded();
    }).then((found) => RowList.of(list.resource, found, pace));
    const { generation } = client.appliance.reads;
    const scan = { client, lease, rows, generation, startedAt: Date.now(), isDone: false };
    const withdraw = scans.offer(list, scan);
    reader.onRelease(withdraw);
    try {
      const all = await rows;
      scan.isDone = true;
      return all;
    } catch (error) {
      withdraw();
      if (!(error instanceof Superseded)) throw error;
      reader.drop(lease);
      return this.read(list);
    }
  }

  async #join(list: ListKey, scan: Scan): Promise<RowList> {
    const { freshness, signal } = this.reader.client;
    const hadBegun = scan.lease.bytes > 0;
    this.reader.client.hasReadLive = true;
    this.reader.hold(scan.lease);
    try {
      const rows = await untilAborted(scan.rows, signal);
      if (hadBegun) freshness.note(scan.startedAt);
      const { asOf } = scan.client.freshness;
      if (asOf !== undefined) freshness.note(asOf);
      return rows;
    } catch (error) {
      this.reader.drop(scan.lease);
      // If the other request ended or met a limit of its own, this one reads the list itself.
      const isTheirs = scan.client.signal?.aborted || !codeOf(error).startsWith('ASM_');
      if (signal?.aborted || !isTheirs) throw error;
      return this.read(list);
    }
  }
}

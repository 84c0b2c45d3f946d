import type { AsmClient } from '../asm/client.js';
import { Collection, isFull } from '../asm/collection.js';
import { readOrNull } from '../asm/model/fields.js';
import { idOf, type Resource } from '../asm/model/resource.js';
import { fitsInPath } from '../asm/paths.js';
import type { Row } from '../asm/wire/value.js';
import { hasCode } from '../base/errors.js';
import { readAll } from '../scan/read-all.js';
import { IdReader } from '../scan/read-ids.js';
import type { RowList } from './row-list.js';

/** Rows that were read by id. Null stands for one that is gone. */
export type Rereads = Map<string, Row | null>;

/** Past this many calls by id, reading the list is the better way. */
const MAX_SINGLE_GETS = 32;
const CALLS_AT_ONCE = 8;

async function oneByOne<Item>(
  items: readonly Item[],
  read: (item: Item) => Promise<Row | null> | Row,
): Promise<Row[]> {
  const found: (Row | null)[] = [];
  for (let start = 0; start < items.length; start += CALLS_AT_ONCE)
    found.push(...(await Promise.all(items.slice(start, start + CALLS_AT_ONCE).map(read))));
  return found.filter((row) => row !== null);
}

/** The ways in which the mirror reads a list from ASM. */
export class MirrorCollection extends Collection {
  protected override readonly abridges = true;

  constructor(
    client: AsmClient,
    resource: Resource,
    private readonly chunkShare = () => 1,
  ) {
    super(client, resource);
  }

  override chunkRows(full: boolean): number {
    return this.capabilities.chunkRows(this.resource, full, this.chunkShare());
  }

  /** The list whose rows each have one of these below them, where ASM has no list of these. */
  get parent(): Resource | undefined {
    return this.capabilities.extensions(this.resource).below?.parent;
  }

  async *chunks(full: boolean): AsyncGenerator<Row[]> {
    // Only a login shows which product it is.
    await this.client.login();
    const { parent } = this;
    const list = parent ? new MirrorCollection(this.client, parent) : this;
    for await (const rows of readAll(list, { parameters: [], full }, { readsAhead: true })) {
      if (parent) yield await oneByOne(rows, (row) => this.#below(idOf(parent, row)));
      else yield full ? await oneByOne(rows, (row) => this.#completed(row)) : rows;
    }
  }

  /** Undefined if they cannot all be read by id, or not cheaply. `known` has their service tags. */
  async reread(ids: string[], full: boolean, known?: RowList): Promise<Rereads | undefined> {
    const { fields, abridged, maxSingleGets } = this.resource;
    if (full && abridged?.itemMayBeAbridged) return undefined;
    const reader = new IdReader(this, (id) => {
      const row = known?.get(id);
      const tag = row && fields.serviceTag && readOrNull<unknown>(fields.serviceTag, row);
      return typeof tag === 'string' ? tag : undefined;
    });
    // A filtered list gives rows in the list's own form, which a GET by id may not.
    if (!full && !this.parent) await reader.inBatches(ids);
    const rest = reader.missing(ids);
    if (rest.length > (maxSingleGets && MAX_SINGLE_GETS)) return undefined;
    await Promise.all(rest.map((id) => reader.alone(id)));
    const rows: Rereads = new Map();
    for (const id of ids) {
      const row = reader.found.get(id);
      if (row === undefined || row instanceof Error) return undefined;
      rows.set(id, row);
    }
    return rows;
  }

  /** ASM may ignore the request for full rows. */
  #completed(row: Row): Promise<Row | null> | Row {
    const id = idOf(this.resource, row);
    return isFull(this.resource, row) || !fitsInPath(id) ? row : this.fullItem(id, row);
  }

  /** One that ASM fails to give is left out, and so is read live by whoever asks for it. */
  async #below(id: string): Promise<Row | null> {
    try {
      return fitsInPath(id) ? await this.item(id) : null;
    } catch (error) {
      if (hasCode(error, 'ASM_ERROR', 'ASM_BAD_RESPONSE')) return null;
      throw error;
    }
  }
}

import { hasCode, hasStatus } from '../base/errors.js';
import type { AsmClient } from './client.js';
import { idOf, type Resource } from './model/resource.js';
import { pathTo, type QueryParameters } from './paths.js';
import { itemRow, listRows } from './wire/lists.js';
import { type Row, unwrapScalar } from './wire/value.js';

/** One reply to a list call. */
export interface Chunk {
  rows: Row[];
  /** Whether the list is known to end here. */
  isLast: boolean;
  total: number | null;
}

export interface ListSpec {
  parameters: QueryParameters;
  /** Ask for rows that are not abridged. */
  whole: boolean;
}

/** No maximum is documented, so a short page of a round length may be a cap and not the end. */
const LIKELY_CAPS = new Set([
  10, 20, 25, 30, 40, 50, 100, 128, 200, 250, 256, 500, 512, 1000, 1024, 2000,
]);

const readByItself = new WeakSet<Row>();

export function isWhole({ abridged }: Resource, row: Row): boolean {
  return (
    !abridged || abridged.looksWhole(row) || (readByItself.has(row) && !abridged.itemMayBeAbridged)
  );
}

/** The calls that read one resource. */
export class Collection {
  constructor(
    readonly client: AsmClient,
    readonly resource: Resource,
  ) {}

  get capabilities() {
    return this.client.appliance.capabilities;
  }

  chunkRows(whole: boolean): number {
    return this.capabilities.chunkRows(this.resource, whole);
  }

  async chunk({ parameters, whole }: ListSpec, offset: number, limit: number): Promise<Chunk> {
    const { resource } = this;
    const paging: QueryParameters = [
      ['offset', String(offset)],
      ['limit', String(limit)],
    ];
    const query = [
      ...parameters,
      ...(whole ? (resource.abridged?.parameters ?? []) : []),
      ...(resource.paged ? paging : []),
    ];
    try {
      const { document, bytes, total } = await this.client.get(resource.path, query);
      const rows = listRows(document);
      if (rows.length > 0) this.capabilities.noteRowSize(resource, whole, rows.length, bytes);
      const hasMore = total !== null && offset + rows.length < total;
      const isShort = rows.length < limit && !LIKELY_CAPS.has(rows.length);
      return { rows, total, isLast: !resource.paged || (isShort && !hasMore) };
    } catch (error) {
      if (resource.emptyIs404 && hasStatus(error, 404)) return { rows: [], isLast: true, total: 0 };
      throw error;
    }
  }

  /** Null if there is no such item. */
  async item(id: string): Promise<Row | null> {
    const { resource } = this;
    try {
      const row = itemRow((await this.client.get(pathTo(resource.path, id))).document);
      // ASM may read an id loosely, as `01` for 1.
      if (!row || idOf(resource, row) !== id) return null;
      readByItself.add(row);
      return row;
    } catch (error) {
      if (hasStatus(error, ...resource.absentStatuses)) return null;
      throw error;
    }
  }

  /** Null where ASM has no count, or gives none that can be read: its form is partly inferred. */
  async count(): Promise<number | null> {
    if (!this.resource.hasCount) return null;
    try {
      const { document } = await this.client.get(`${this.resource.path}/count`);
      const text = String(unwrapScalar(document.value)).trim();
      return /^\d+$/.test(text) ? Number(text) : null;
    } catch (error) {
      if (hasStatus(error, 400, 404, 405, 406) || hasCode(error, 'ASM_BAD_RESPONSE')) return null;
      throw error;
    }
  }
}

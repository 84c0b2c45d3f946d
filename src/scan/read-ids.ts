import type { Collection } from '../asm/collection.js';
import { idOf } from '../asm/model/resource.js';
import { fitsInPath } from '../asm/paths.js';
import type { Row } from '../asm/wire/value.js';
import { hasCode, hasStatus, toError } from '../base/errors.js';
import { isWritable, valueBatches } from '../query/terms.js';
import { isTooLarge } from './read-chunks.js';

export type Found = Row | null | Error;

export const MAX_BATCH = 100;
/** Enough to find a few bad rows by halving, without hammering an appliance that fails them all. */
const MAX_SPLITS = 24;
const SMALLEST_SPLIT = 4;
/** More than the links of any one page need. */
const MANY_BATCHES = 20;

/** A column to batch by, and each id's value in it. */
interface BatchKey {
  column: string;
  valueFor(id: string): string | undefined;
}

/** Reads rows by id, in batches where a column allows it. */
export class IdReader {
  readonly found = new Map<string, Found>();
  #splits = 0;

  constructor(
    private readonly list: Collection,
    private readonly serviceTagOf: (id: string) => string | undefined,
  ) {}

  missing(ids: readonly string[]): string[] {
    return ids.filter((id) => !this.found.has(id));
  }

  #batchKey(): BatchKey | undefined {
    const { capabilities, resource } = this.list;
    const byId = capabilities.filterColumn(resource, 'refId');
    if (byId) return { column: byId.column, valueFor: (id) => id };
    const byTag = capabilities.filterColumn(resource, 'serviceTag');
    return byTag && { column: byTag.column, valueFor: this.serviceTagOf };
  }

  /** Leaves unanswered the ids that it cannot batch, or that a batch does not bring. */
  async inBatches(ids: readonly string[]): Promise<void> {
    const key = this.#batchKey();
    if (!key) return;
    const { column, valueFor } = key;
    const idsByValue = new Map(ids.map((id) => [valueFor(id) ?? '', id]));
    const values = [...idsByValue.keys()].filter(isWritable);
    // If the others need a scan anyway, it brings these too.
    if (ids.length - values.length > this.list.resource.maxSingleGets) return;
    const size = Math.min(MAX_BATCH, this.list.chunkRows(false));
    const batches = valueBatches(values, size);
    if (batches.length > MANY_BATCHES && (await this.#isMostOfList(values.length))) return;
    await Promise.all(batches.map((batch) => this.#batch(column, batch, idsByValue)));
  }

  /** A scan then costs little more, and other requests and the mirror can share it. */
  async #isMostOfList(rows: number): Promise<boolean> {
    const total = await this.list.count().catch(() => null);
    return total !== null && 2 * rows >= total;
  }

  async #batch(column: string, values: string[], idsByValue: Map<string, string>): Promise<void> {
    const { resource, capabilities } = this.list;
    const ids = values.flatMap((value) => idsByValue.get(value) ?? []);
    try {
      const parameters = [['filter', ['eq', column, ...values].join(',')]] as const;
      const { rows } = await this.list.chunk({ parameters, full: false }, 0, values.length);
      for (const row of rows) this.found.set(idOf(resource, row), row);
    } catch (error) {
      if (hasStatus(error, 400)) return capabilities.noteRefusal(resource, 'filter', column);
      const mayBeOneRow =
        hasCode(error, 'ASM_ERROR', 'ASM_BAD_RESPONSE', 'FORBIDDEN') || isTooLarge(error);
      if (!mayBeOneRow || this.#splits >= MAX_SPLITS) {
        for (const id of ids) this.found.set(id, toError(error));
      } else if (values.length <= SMALLEST_SPLIT) {
        await Promise.all(ids.map((id) => this.alone(id)));
      } else {
        this.#splits += 1;
        const middle = values.length >> 1;
        const halves = [values.slice(0, middle), values.slice(middle)];
        await Promise.all(halves.map((half) => this.#batch(column, half, idsByValue)));
      }
    }
  }

  /** Leaves an id unanswered if a path cannot carry it, so that the list is searched. */
  async alone(id: string): Promise<void> {
    if (!fitsInPath(id)) return;
    try {
      this.found.set(id, await this.list.item(id));
    } catch (error) {
      // Whether ASM checks a signature before or after decoding the path is not established.
      const mayBeEncoding = hasStatus(error, 401) && encodeURIComponent(id) !== id;
      if (!mayBeEncoding || !this.list.resource.listed) this.found.set(id, toError(error));
    }
  }
}

import type { Collection } from '../asm/collection.js';
import { idOf } from '../asm/model/resource.js';
import { fitsInPath } from '../asm/paths.js';
import type { Row } from '../asm/wire/value.js';
import { hasCode, hasStatus, toError } from '../base/errors.js';
import { isWritable, valueBatches } from '../query/terms.js';
import { isTooLarge } from '../scan/read-chunks.js';
import type { RequestLists } from './request-lists.js';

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

/** Fetches some ids of one resource in the fewest calls that its columns allow. */
export class IdFetch {
  readonly #found = new Map<string, Found>();
  #splits = 0;

  constructor(
    private readonly lists: RequestLists,
    private readonly list: Collection,
    /** Service tags by id, where they are at hand. */
    private readonly tags: ReadonlyMap<string, string>,
  ) {}

  async run(ids: readonly string[]): Promise<Found[]> {
    const { resource } = this.list;
    const missing = () => ids.filter((id) => !this.#found.has(id));
    const key = this.#batchKey();
    if (key && ids.length > 1 && !this.lists.pin(resource)) await this.#inBatches(ids, key);
    if (!this.lists.pin(resource)) this.lists.notePart(resource, false);
    const rest = missing();
    const prefersScan = rest.length > resource.maxSingleGets || this.lists.pin(resource);
    if (!resource.listed || !prefersScan) await Promise.all(rest.map((id) => this.#alone(id)));
    if (resource.listed) await this.#fromScan(missing());
    return ids.map((id) => this.#found.get(id) ?? null);
  }

  #batchKey(): BatchKey | undefined {
    const { capabilities, resource } = this.list;
    const byId = capabilities.filterColumn(resource, 'refId');
    if (byId) return { column: byId.column, valueFor: (id) => id };
    const byTag = capabilities.filterColumn(resource, 'serviceTag');
    return byTag && { column: byTag.column, valueFor: (id) => this.tags.get(id) };
  }

  async #inBatches(ids: readonly string[], { column, valueFor }: BatchKey): Promise<void> {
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
      for (const row of rows) this.#found.set(idOf(resource, row), row);
    } catch (error) {
      if (hasStatus(error, 400)) return capabilities.noteRefusal(resource, 'filter', column);
      const mayBeOneRow =
        hasCode(error, 'ASM_ERROR', 'ASM_BAD_RESPONSE', 'FORBIDDEN') || isTooLarge(error);
      if (!mayBeOneRow || this.#splits >= MAX_SPLITS) {
        for (const id of ids) this.#found.set(id, toError(error));
      } else if (values.length <= SMALLEST_SPLIT) {
        await Promise.all(ids.map((id) => this.#alone(id)));
      } else {
        this.#splits += 1;
        const middle = values.length >> 1;
        const halves = [values.slice(0, middle), values.slice(middle)];
        await Promise.all(halves.map((half) => this.#batch(column, half, idsByValue)));
      }
    }
  }

  /** Leaves an id unanswered if a path cannot carry it, so that the list is searched. */
  async #alone(id: string): Promise<void> {
    if (!fitsInPath(id)) return;
    try {
      this.#found.set(id, await this.list.item(id));
    } catch (error) {
      // Whether ASM checks a signature before or after decoding the path is not established.
      const mayBeEncoding = hasStatus(error, 401) && encodeURIComponent(id) !== id;
      if (!mayBeEncoding || !this.list.resource.listed) this.#found.set(id, toError(error));
    }
  }

  async #fromScan(ids: readonly string[]): Promise<void> {
    if (ids.length === 0) return;
    try {
      const list = await this.lists.all(this.list.resource);
      for (const id of ids) this.#found.set(id, list.get(id) ?? null);
    } catch (error) {
      for (const id of ids) this.#found.set(id, toError(error));
    }
  }
}

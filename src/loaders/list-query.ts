import { idOf, type Resource } from '../asm/model/resource.js';
import type { Row } from '../asm/wire/value.js';
import { hasStatus } from '../base/errors.js';
import { all, type MaybePromise } from '../base/maybe-promise.js';
import { rememberResult } from '../base/remember.js';
import { Grouping } from '../query/counts.js';
import { conjuncts } from '../query/filter.js';
import { compareRanks, type Rank, type RankedRow, sortValues } from '../query/order.js';
import { cutPage, type Entry, type Page, type PageRequest } from '../query/page.js';
import { filterParameters, type Term, termsOf } from '../query/terms.js';
import { CHUNKS_AHEAD } from '../scan/read-ahead.js';
import { readAll } from '../scan/read-all.js';
import { isTooLarge, LostPlace } from '../scan/read-chunks.js';
import { readFiltered } from '../scan/read-filtered.js';
import { backwardWindow, forwardWindow, sortedWindow, type Window } from '../scan/read-page.js';
import { RowList } from '../store/row-list.js';
import type { Lease } from '../store/row-memory.js';
import { type Filter, type Key, resolvedKeys } from './link.js';
import type { Loaders } from './loaders.js';
import { select } from './select.js';

export interface ListQueryOptions {
  resource: Resource;
  filter: Filter;
  order: readonly Key[];
  /** Whether the caller will read parts that a list leaves out. */
  full: boolean;
  /** All the fields and links that it will read of a page's rows, if that is known. */
  uses?: readonly string[] | undefined;
  /** What the caller will count, so that one scan can serve that and the page. */
  counts?: 'total' | 'groups' | undefined;
  /** The rows to choose from, where they are not one of ASM's lists. */
  rows?: (() => MaybePromise<Row[]>) | undefined;
}

const REFETCH_ROWS = 1000;
/** Picking a page's entries out of a list costs about one value for so many rows. */
const ROWS_PER_WORK = 16;

function entriesAmong(entries: readonly Entry[], rows: Row[]): readonly Entry[] {
  if (rows.length === entries.length) return entries;
  const kept = new Set(rows);
  return entries.filter(({ row }) => kept.has(row));
}

/** One filtered and ordered list: its pages, its size, and all its rows. */
export class ListQuery {
  readonly #terms: Term[];
  readonly #isFiltered: boolean;
  #source: Promise<RowList | Row[]> | undefined;
  #matches: MaybePromise<Row[]> | undefined;
  #size: MaybePromise<number> | undefined;
  #groupings: Map<string, MaybePromise<Grouping>> | undefined;

  constructor(
    private readonly loaders: Loaders,
    private readonly options: ListQueryOptions,
  ) {
    const { resource, filter, rows } = options;
    this.#terms = rows ? [] : termsOf(resource, filter, loaders.client.appliance.capabilities);
    this.#isFiltered = conjuncts(filter).length > 0;
  }

  async page(request: PageRequest): Promise<Page> {
    const { resource, full } = this.options;
    const part = await this.#fromWindow(request);
    const wasAll = !this.#isFiltered && part?.previousId === null && part.nextId === null;
    if (part) this.loaders.lists.notePart(resource, full, wasAll);
    const page = part ?? (await this.#fromAll(request));
    for (const { id, row } of page.entries) this.loaders.prime(resource, id, row);
    return page;
  }

  /** Stops at the first match, where a page would read on to see whether more follow. */
  async first(): Promise<Row | null> {
    for await (const [row] of this.#matchingChunks({ readsAhead: false })) if (row) return row;
    return null;
  }

  async count(): Promise<number> {
    const { resource, rows } = this.options;
    const { lists } = this.loaders;
    const isPlain = !rows && !this.#isFiltered && !lists.pin(resource);
    if (isPlain) lists.notePart(resource, false);
    const counted = isPlain ? await this.loaders.collection(resource).count() : null;
    if (counted !== null) return counted;
    this.#size ??= this.#withAll((_, matches) => matches.length);
    return this.#size;
  }

  /** `check` may throw, to spare the work when its turn has come. */
  groups(keys: readonly Key[], check: () => void): MaybePromise<Grouping> {
    const { loaders } = this;
    const group = async (_: RowList, rows: Row[]) =>
      Grouping.of(rows, await resolvedKeys(keys, rows, loaders), loaders.pace);
    this.#groupings ??= new Map();
    const names = keys.map(({ name }) => name).join();
    return rememberResult(this.#groupings, names, () => this.#withAll(group, check));
  }

  /** All rows in order, holding as few as it can. */
  async *stream(): AsyncGenerator<Row[]> {
    if (this.options.order.length === 0) return yield* this.#matchingChunks();
    for await (const chunk of this.ranked()) yield chunk.map(({ row }) => row);
  }

  /** The same for an ordered list, with the ranks by which it was sorted. */
  async *ranked(): AsyncGenerator<RankedRow[]> {
    const { resource, order } = this.options;
    const { client } = this.loaders;
    const byRank = (a: Rank, b: Rank) => compareRanks(order, a, b);
    // Where rows can be fetched by id in batches, only their sort keys are kept in between.
    const refetches = client.appliance.capabilities.filterColumn(resource, 'refId') !== undefined;
    const ranks: (Rank & { row?: Row })[] = [];
    for await (const rows of this.#matchingChunks({ areKept: !refetches })) {
      const keys = await this.loaders.briefly((loaders) => resolvedKeys(order, rows, loaders));
      await this.loaders.pace.each(rows, 1 + keys.length, (row) => {
        ranks.push({
          id: idOf(resource, row),
          values: sortValues(keys, row),
          ...(!refetches && { row }),
        });
      });
      // No rows yet, but a sign of progress, on which the caller renews its budgets.
      yield [];
    }
    const sorted = await this.loaders.pace.sort(ranks, byRank);
    if (!refetches) return yield sorted.filter((rank): rank is RankedRow => rank.row !== undefined);
    for (let start = 0; start < sorted.length; start += REFETCH_ROWS) {
      const batch = sorted.slice(start, start + REFETCH_ROWS);
      const rows = await this.loaders.briefly((loaders) =>
        all(batch.map(({ id }) => loaders.find(resource, id))),
      );
      yield batch.flatMap((rank, index) => {
        const row = rows[index];
        return row ? { ...rank, row } : [];
      });
    }
  }

  /** Unless the rows `areKept`, only the latest chunks count against memory. */
  async *#matchingChunks({ areKept = false, readsAhead = true } = {}): AsyncGenerator<Row[]> {
    const { resource, filter, full, rows } = this.options;
    const { lists } = this.loaders;
    // A chunk that is asked for ahead is counted with the one in hand at the time.
    const leases = [lists.hold()];
    const list = lists.collection(resource, () => leases.at(-1) as Lease);
    const everything = () => readAll(list, { parameters: [], full }, { readsAhead });
    const needsAll = readsAhead && this.#terms.length === 0;
    const readLive = () => readFiltered(list, this.#terms, full, everything);
    const atHand = rows ? await rows() : (await lists.pin(resource, full))?.toArray();
    const key = lists.source.keyOf(resource, full);
    const chunks = atHand ? [atHand] : needsAll ? lists.source.stream(key, readLive) : readLive();
    try {
      for await (const chunk of chunks) {
        yield await this.loaders.briefly((loaders) => select(chunk, filter, loaders));
        if (areKept) continue;
        leases.push(lists.hold());
        for (const done of leases.splice(0, leases.length - CHUNKS_AHEAD - 1)) lists.drop(done);
      }
    } finally {
      if (!areKept) for (const lease of leases) lists.drop(lease);
    }
  }

  async #keep(entries: Entry[]): Promise<readonly Entry[]> {
    const rows = entries.map(({ row }) => row);
    return entriesAmong(entries, await select(rows, this.options.filter, this.loaders));
  }

  /** Reads the whole list, and goes through it in one pass. Only groups need its matches kept. */
  async #withAll<Result>(
    use: (list: RowList, matches: Row[]) => MaybePromise<Result>,
    check?: () => void,
  ): Promise<Result> {
    const { resource, filter, full, rows, counts } = this.options;
    const { loaders } = this;
    this.#source ??= (async () =>
      rows ? rows() : loaders.lists.narrowed(resource, this.#terms, full))();
    const source = await this.#source;
    return loaders.pace.pass(source.length, async () => {
      check?.();
      const list = Array.isArray(source)
        ? await RowList.of(resource, source, loaders.pace)
        : source;
      const selecting = this.#matches ?? select(list.toArray(), filter, loaders);
      if (counts === 'groups') this.#matches = selecting;
      const matches = await selecting;
      this.#size = matches.length;
      return use(list, matches);
    });
  }

  #fromAll(request: PageRequest): Promise<Page> {
    const { order } = this.options;
    const { loaders } = this;
    return this.#withAll(async (list, matches) => {
      const keys = await resolvedKeys(order, list.toArray(), loaders);
      const entries = await list.sort(loaders.pace, keys);
      await loaders.pace.spend(list.length / ROWS_PER_WORK);
      return cutPage(entries, entriesAmong(entries, matches), order, request);
    });
  }

  async #fromWindow(request: PageRequest): Promise<Page | undefined> {
    const { resource, order, full, rows } = this.options;
    const { lists } = this.loaders;
    const { counts } = this.options;
    const countsByScan =
      counts === 'groups' || (counts === 'total' && (this.#isFiltered || !resource.hasCount));
    const needsAll =
      rows ||
      countsByScan ||
      order.some(({ via }) => via) ||
      !resource.paged ||
      this.#terms.some((term) => term.doubt);
    if (needsAll || this.#source || lists.pin(resource, full)) return undefined;
    const window: Window = {
      list: this.loaders.collection(resource),
      spec: { parameters: filterParameters(this.#terms), full, uses: this.options.uses },
      request,
      isFiltered: this.#isFiltered,
      keep: (entries) => this.#keep(entries),
    };
    try {
      if (order.length > 0) return await sortedWindow(window, order);
      if (request.backward) return request.after ? undefined : await backwardWindow(window);
      return request.before ? undefined : await forwardWindow(window);
    } catch (error) {
      if (error instanceof LostPlace || hasStatus(error, 400, 414) || isTooLarge(error))
        return undefined;
      throw error;
    }
  }
}

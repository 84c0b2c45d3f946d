import DataLoader from 'dataloader';
import type { AsmClient } from '../asm/client.js';
import { type Collection, isPartial } from '../asm/collection.js';
import type { Reply } from '../asm/kept-replies.js';
import { idOf, type Resource } from '../asm/model/resource.js';
import { fitsInPath } from '../asm/paths.js';
import { itemRow } from '../asm/wire/lists.js';
import type { Row } from '../asm/wire/value.js';
import { badResponse, hasStatus, toError } from '../base/errors.js';
import { all, andThen, type MaybePromise } from '../base/maybe-promise.js';
import type { Pace } from '../base/pace.js';
import { remember, rememberResult } from '../base/remember.js';
import type { Found } from '../scan/read-ids.js';
import { hasAllParts } from '../store/kept-rows.js';
import type { Index, RowList } from '../store/row-list.js';
import type { Lease } from '../store/row-memory.js';
import { fetchIds } from './by-id.js';
import { RequestLists, type StoreAccess } from './request-lists.js';

/** Answers many keys at once, each with a value or its own error. Declare each one once. */
export type Batch<Value> = (
  keys: readonly string[],
  loaders: Loaders,
) => Promise<(Value | Error)[]>;

export type Join<Result> = (row: Row, loaders: Loaders) => MaybePromise<Result>;

const JOIN_WORK = 2;
/** Whoever asks for a full row goes through all of it. */
const FULL_ROW_WORK = 250;

interface ById {
  known: Map<string, Row>;
  tags: Map<string, string>;
  loader: DataLoader<string, Row | null>;
}

/** What one request has read, and the batching of what it has yet to read. */
export class Loaders {
  readonly #byId = new Map<Resource, ById>();
  readonly #fullRows = new Map<Resource, DataLoader<string, Row | null>>();
  readonly #replies = new Map<string, Promise<Reply>>();
  readonly #joined = new Map<Join<unknown>, Map<Row, unknown>>();
  readonly #batches = new Map<Batch<unknown>, DataLoader<string, unknown>>();

  readonly lists: RequestLists;
  readonly #ownsLists: boolean;
  readonly #lease: Lease;
  #live: Loaders | undefined;

  /** Given another's lists, it shares those, and keeps its pages and single rows apart. */
  constructor(
    readonly client: AsmClient,
    from?: RequestLists | StoreAccess,
  ) {
    this.lists = from instanceof RequestLists ? from : new RequestLists(client, from);
    this.#ownsLists = this.lists !== from;
    this.#lease = this.lists.hold();
  }

  /** Stops counting what it has read, but for lists that are `kept`. So does the end of its request. */
  release(kept?: RequestLists): void {
    this.#live?.release();
    if (this.#ownsLists && kept !== this.lists) this.lists.release();
    else this.lists.drop(this.#lease);
  }

  /** Runs a step whose rows are not kept, but for the whole lists that it reads. */
  async briefly<Result>(step: (loaders: Loaders) => MaybePromise<Result>): Promise<Result> {
    const loaders = new Loaders(this.client, this.lists);
    try {
      return await step(loaders);
    } finally {
      loaders.release();
    }
  }

  /** Finds one row by name. A miss in the mirror is checked against ASM. */
  async confirming(
    resources: readonly Resource[],
    find: (loaders: Loaders) => MaybePromise<Row | null>,
  ): Promise<Row | null> {
    return (await find(this)) ?? this.confirmMiss(resources, find);
  }

  /** Asks ASM for a row that was not found, if it was the mirror that lacked it. */
  confirmMiss(
    resources: readonly Resource[],
    find: (loaders: Loaders) => MaybePromise<Row | null>,
  ): MaybePromise<Row | null> {
    if (!resources.some((resource) => this.lists.source.gaveKept(resource))) return null;
    this.#live ??= new Loaders(this.client, { ...this.lists.access, isLive: true });
    return find(this.#live);
  }

  collection(resource: Resource): Collection {
    return this.lists.collection(resource, this.#lease);
  }

  get pace(): Pace {
    return this.lists.pace;
  }

  /** What a join gives for a row. It is worked out once, however often the row comes up. */
  follow<Result>(join: Join<Result>, row: Row): MaybePromise<Result> {
    const results = remember(this.#joined, join, () => new Map()) as Map<Row, MaybePromise<Result>>;
    return rememberResult(results, row, () => join(row, this));
  }

  async followAll<Result>(join: Join<Result>, rows: readonly Row[]): Promise<Result[]> {
    const results: MaybePromise<Result>[] = [];
    await this.pace.each(rows, JOIN_WORK, (row) => {
      results.push(this.follow(join, row));
    });
    return all(results);
  }

  /** Null if there is no such row. A service tag, if at hand, lets chassis and servers be batched. */
  find(
    resource: Resource,
    id: string | null,
    serviceTag?: string | null,
  ): MaybePromise<Row | null> {
    if (!id) return null;
    const { known, tags, loader } = this.#idsOf(resource);
    const atHand = known.get(id) ?? this.lists.rowAtHand(resource, id);
    if (atHand !== undefined) return atHand;
    if (serviceTag) tags.set(id, serviceTag);
    return loader.load(id);
  }

  /** The rows that still exist, in the order of their ids. */
  findAll(resource: Resource, ids: readonly (string | null)[]): MaybePromise<Row[]> {
    const found = all(ids.map((id) => this.find(resource, id)));
    return andThen(found, (rows) => rows.filter((row) => row !== null));
  }

  prime(resource: Resource, id: string, row: Row): void {
    if (!isPartial(row)) this.#idsOf(resource).known.set(id, row);
  }

  /** A row with the parts that a list leaves out. */
  async full(resource: Resource, row: Row): Promise<Row> {
    await this.pace.spend(FULL_ROW_WORK);
    if (hasAllParts(resource, row)) return row;
    const loader = remember(this.#fullRows, resource, () =>
      this.#loader((ids) => this.#readFull(resource, ids)),
    );
    const found = await loader.load(idOf(resource, row));
    await this.pace.spend(FULL_ROW_WORK);
    if (found) return found;
    throw badResponse(`The ${resource.name} was removed while it was being read.`);
  }

  async allFull(resource: Resource): Promise<RowList> {
    const list = await this.lists.all(resource, true);
    return list.map(this.pace, (row) =>
      hasAllParts(resource, row) ? row : this.full(resource, row),
    );
  }

  /** For an index whose keys are in the parts that a list leaves out. */
  lookUpFull(index: Index, key: string): MaybePromise<Row[]> {
    return this.lists.lookUp(index, key, () => this.allFull(index.resource));
  }

  /** The object at a path that belongs to no collection; null if ASM answers 404. */
  async optional(path: string): Promise<Row | null> {
    try {
      return itemRow((await this.get(path)).document);
    } catch (error) {
      if (hasStatus(error, 404)) return null;
      throw error;
    }
  }

  /** A GET that is made once, however many fields need it. */
  get(path: string): Promise<Reply> {
    return remember(this.#replies, path, () => this.client.get(path));
  }

  batch<Value>(batch: Batch<Value>, key: string): Promise<Value> {
    const loader = remember(this.#batches, batch, () => this.#loader((keys) => batch(keys, this)));
    return loader.load(key) as Promise<Value>;
  }

  #loader<Value>(load: DataLoader.BatchLoadFn<string, Value>): DataLoader<string, Value> {
    return new DataLoader(load, { batchScheduleFn: this.pace.whenAtRest });
  }

  #idsOf(resource: Resource): ById {
    return remember(this.#byId, resource, () => {
      const tags = new Map<string, string>();
      const list = this.collection(resource);
      const loader = this.#loader((ids) => fetchIds(ids, this.lists, list, tags));
      return { known: new Map(), tags, loader };
    });
  }

  async #readFull(resource: Resource, ids: readonly string[]): Promise<Found[]> {
    const listIsBetter = resource.abridged?.itemMayBeAbridged === true;
    const usesList = listIsBetter || ids.length > resource.maxSingleGets || !ids.every(fitsInPath);
    const rows = await (usesList ? this.lists.all(resource, true) : this.lists.pin(resource, true));
    if (!rows) this.lists.notePart(resource, true);
    const list = this.collection(resource);
    return Promise.all(
      ids.map((id) => {
        const row = rows?.get(id);
        // ASM may ignore the request for full rows.
        return row && (hasAllParts(resource, row) || !fitsInPath(id))
          ? row
          : list.fullItem(id, row).catch(toError);
      }),
    );
  }
}

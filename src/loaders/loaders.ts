import DataLoader from 'dataloader';
import type { AsmClient } from '../asm/client.js';
import { isWhole } from '../asm/collection.js';
import { idOf, type Resource } from '../asm/model/resource.js';
import { fitsInPath } from '../asm/paths.js';
import type { Reply } from '../asm/shared-reads.js';
import { itemRow } from '../asm/wire/lists.js';
import type { Row } from '../asm/wire/value.js';
import { badResponse, hasStatus, toError } from '../base/errors.js';
import type { Maybe } from '../base/maybe.js';
import { remember } from '../base/remember.js';
import { type Found, IdFetch } from './by-id.js';
import { type Index, WholeLists } from './lists/whole-lists.js';

/** Answers many keys at once, each with a value or its own error. Declare each one once. */
export type Batch<Value> = (
  keys: readonly string[],
  loaders: Loaders,
) => Promise<(Value | Error)[]>;

interface ById {
  known: Map<string, Row>;
  tags: Map<string, string>;
  loader: DataLoader<string, Row | null>;
}

/** What one request has read, and the batching of what it has yet to read. */
export class Loaders {
  readonly #byId = new Map<Resource, ById>();
  readonly #wholes = new Map<Resource, DataLoader<string, Row | null>>();
  readonly #replies = new Map<string, Promise<Reply>>();
  readonly #batches = new Map<Batch<unknown>, DataLoader<string, unknown>>();

  constructor(
    readonly client: AsmClient,
    readonly lists = new WholeLists(client),
  ) {}

  /** Null if there is no such row. A service tag, if at hand, lets chassis and servers be batched. */
  find(resource: Resource, id: string | null, serviceTag?: string | null): Maybe<Row | null> {
    if (!id) return null;
    const { known, tags, loader } = this.#idsOf(resource);
    if (serviceTag) tags.set(id, serviceTag);
    return known.get(id) ?? loader.load(id);
  }

  /** The rows that still exist, in the order of their ids. */
  async findAll(resource: Resource, ids: readonly (string | null)[]): Promise<Row[]> {
    const rows = await Promise.all(ids.map((id) => this.find(resource, id)));
    return rows.filter((row) => row !== null);
  }

  prime(resource: Resource, id: string, row: Row): void {
    this.#idsOf(resource).known.set(id, row);
  }

  /** A row with the parts that a list leaves out. */
  async whole(resource: Resource, row: Row): Promise<Row> {
    if (isWhole(resource, row)) return row;
    const loader = remember(
      this.#wholes,
      resource,
      () => new DataLoader((ids) => this.#readWhole(resource, ids)),
    );
    const found = await loader.load(idOf(resource, row));
    if (found) return found;
    throw badResponse(`The ${resource.name} was removed while it was being read.`);
  }

  async allWhole(resource: Resource): Promise<Row[]> {
    const rows = await this.lists.all(resource, true);
    return Promise.all(rows.map((row) => this.whole(resource, row)));
  }

  /** For an index whose keys are in the parts that a list leaves out. */
  lookUpWhole(index: Index, key: string): Promise<Row[]> {
    return this.lists.lookUp(index, key, () => this.allWhole(index.resource));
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
    const loader = remember(
      this.#batches,
      batch,
      () => new DataLoader((keys) => batch(keys, this)),
    );
    return loader.load(key) as Promise<Value>;
  }

  #idsOf(resource: Resource): ById {
    return remember(this.#byId, resource, () => {
      const tags = new Map<string, string>();
      const list = this.lists.collection(resource);
      const loader = new DataLoader((ids: readonly string[]) =>
        new IdFetch(this.lists, list, tags).run(ids),
      );
      return { known: new Map(), tags, loader };
    });
  }

  async #readWhole(resource: Resource, ids: readonly string[]): Promise<Found[]> {
    const listIsBetter = resource.abridged?.itemMayBeAbridged === true;
    const usesList = listIsBetter || ids.length > resource.maxSingleGets || !ids.every(fitsInPath);
    const rows = await (usesList
      ? this.lists.all(resource, true)
      : this.lists.begun(resource, true));
    const listed = new Map(rows?.map((row) => [idOf(resource, row), row]));
    const list = this.lists.collection(resource);
    return Promise.all(
      ids.map((id) => {
        const row = listed.get(id);
        // ASM may ignore the request for whole rows.
        return row && (isWhole(resource, row) || !fitsInPath(id))
          ? row
          : list.item(id).catch(toError);
      }),
    );
  }
}

import type { AsmClient } from '../asm/client.js';
import type { Collection } from '../asm/collection.js';
import type { Resource } from '../asm/model/resource.js';
import { queryString } from '../asm/paths.js';
import type { Row } from '../asm/wire/value.js';
import { andThen, type MaybePromise } from '../base/maybe-promise.js';
import type { Pace } from '../base/pace.js';
import { remember, rememberResult } from '../base/remember.js';
import { filterParameters, type Term } from '../query/terms.js';
import { collect } from '../scan/read-all.js';
import { readFiltered } from '../scan/read-filtered.js';
import { HeldCollection } from '../store/held-collection.js';
import type { Past } from '../store/history/past.js';
import { Reader } from '../store/reader.js';
import { type Groups, type Index, RowList } from '../store/row-list.js';
import type { Lease } from '../store/row-memory.js';
import { asksForMore, type ListSource } from '../store/source.js';
import { ListStore } from '../store/store.js';
import type { Evict } from '../store/versions.js';

export interface StoreAccess {
  store: ListStore;
  /** Passes the mirror by. */
  isLive?: boolean;
  past?: Past | undefined;
  /** Ends the request, if it holds an old version of a list for too long. */
  evict?: Evict;
  /** The request's, which its reads of all appliances share. */
  pace?: Pace;
}

const NONE: Row[] = [];

/** The lists that one request reads, each at most once. */
export class RequestLists extends Reader {
  readonly source: ListSource;
  readonly #listed = new Map<Resource, MaybePromise<RowList>>();
  readonly #full = new Map<Resource, MaybePromise<RowList>>();
  readonly #narrowed = new Map<string, Promise<RowList>>();
  readonly #indexes = new Map<Index, MaybePromise<Groups>>();

  /** Without `access`, it shares nothing with other requests. */
  constructor(
    client: AsmClient,
    readonly access: StoreAccess = { store: new ListStore() },
  ) {
    super(client, access.store.memory, access.evict ?? (() => undefined), access.pace);
    this.source = access.store.view(this, access.isLive === true, access.past);
  }

  collection(resource: Resource, lease: Lease | (() => Lease) = this.hold()): Collection {
    return new HeldCollection(this, resource, typeof lease === 'function' ? lease : () => lease);
  }

  /** A list that costs no further call, being read or kept. The request stays with that version. */
  pin(resource: Resource, full = false): MaybePromise<RowList> | undefined {
    const own = this.#full.get(resource) ?? (full ? undefined : this.#listed.get(resource));
    if (own) return own;
    const list = this.source.keyOf(resource, full);
    const pinned = list.full ? this.#full : this.#listed;
    const kept = pinned.get(resource) ?? this.source.peek(list);
    return kept && rememberResult(pinned, resource, () => kept);
  }

  notePart(resource: Resource, full: boolean, wasAll = false): void {
    this.source.notePart(this.source.keyOf(resource, full), wasAll);
  }

  /** Undefined unless a list that has been read settles it. Null if that has no such row. */
  rowAtHand(resource: Resource, id: string): Row | null | undefined {
    const list = this.pin(resource);
    return list instanceof RowList ? (list.get(id) ?? null) : undefined;
  }

  all(resource: Resource, full = false): MaybePromise<RowList> {
    const list = this.source.keyOf(resource, full);
    return (
      this.pin(resource, full) ??
      rememberResult(list.full ? this.#full : this.#listed, resource, () => this.source.read(list))
    );
  }

  /** At least the rows that meet the terms. */
  narrowed(resource: Resource, terms: readonly Term[], full = false): MaybePromise<RowList> {
    if (terms.length === 0 || this.pin(resource, full)) return this.all(resource, full);
    this.notePart(resource, full);
    const all = () => this.all(resource, full);
    async function* everything() {
      yield (await all()).toArray();
    }
    const key = `${resource.path}${queryString(filterParameters(terms))} ${asksForMore(resource, full)}`;
    return remember(this.#narrowed, key, async () => {
      const rows = await collect(readFiltered(this.collection(resource), terms, full, everything));
      return RowList.of(resource, rows, this.pace);
    });
  }

  /** `rows` stands in for the plain list, where an index needs more than that gives. */
  lookUp(
    index: Index,
    key: string | null,
    rows = () => this.all(index.resource),
  ): MaybePromise<Row[]> {
    if (!key) return NONE;
    const groups = rememberResult(this.#indexes, index, () =>
      andThen(rows(), (list) => list.index(this.pace, index)),
    );
    return andThen(groups, (found) => found.get(key) ?? NONE);
  }
}

import type { AsmClient } from '../../asm/client.js';
import { Collection } from '../../asm/collection.js';
import type { Resource } from '../../asm/model/resource.js';
import { queryString } from '../../asm/paths.js';
import type { Row } from '../../asm/wire/value.js';
import { andThen, type Maybe } from '../../base/maybe.js';
import { Pace } from '../../base/pace.js';
import { remember, rememberResult } from '../../base/remember.js';
import { filterParameters, type Term } from '../../query/terms.js';
import { type Groups, type Index, indexed, rowsById } from './indexes.js';
import { collect, readAll } from './read-all.js';
import { readFiltered } from './read-filtered.js';

export type { Index };

const NONE: Row[] = [];

/** Whole lists, each read at most once for a request. */
export class WholeLists {
  readonly pace: Pace;
  readonly #plain = new Map<Resource, Maybe<Row[]>>();
  readonly #whole = new Map<Resource, Maybe<Row[]>>();
  readonly #narrowed = new Map<string, Promise<Row[]>>();
  readonly #indexes = new Map<Index, Maybe<Groups>>();

  constructor(readonly client: AsmClient) {
    this.pace = new Pace(client.caller, client.signal);
  }

  collection(resource: Resource): Collection {
    return new Collection(this.client, resource);
  }

  /** A whole list, if its reading has begun. Using it costs no further call. */
  begun(resource: Resource, whole = false): Maybe<Row[]> | undefined {
    const wholeRows = this.#whole.get(resource);
    return wholeRows ?? (asksForMore(resource, whole) ? undefined : this.#plain.get(resource));
  }

  /** Undefined unless a list that has been read settles it. Null if that has no such row. */
  rowAtHand(resource: Resource, id: string): Row | null | undefined {
    const rows = this.begun(resource);
    return Array.isArray(rows) ? (rowsById(resource)(rows).get(id) ?? null) : undefined;
  }

  all(resource: Resource, whole = false): Maybe<Row[]> {
    return (
      this.begun(resource, whole) ??
      rememberResult(asksForMore(resource, whole) ? this.#whole : this.#plain, resource, () =>
        collect(readAll(this.collection(resource), { parameters: [], whole })),
      )
    );
  }

  /** At least the rows that meet the terms. */
  narrowed(resource: Resource, terms: readonly Term[], whole = false): Maybe<Row[]> {
    if (terms.length === 0 || this.begun(resource, whole)) return this.all(resource, whole);
    const all = () => this.all(resource, whole);
    async function* everything() {
      yield await all();
    }
    const key = `${resource.path}${queryString(filterParameters(terms))} ${asksForMore(resource, whole)}`;
    return remember(this.#narrowed, key, () =>
      collect(readFiltered(this.collection(resource), terms, whole, everything)),
    );
  }

  /** `rows` stands in for the plain list, where an index needs more than that gives. */
  lookUp(index: Index, key: string | null, rows = () => this.all(index.resource)): Maybe<Row[]> {
    if (!key) return NONE;
    const groups = rememberResult(this.#indexes, index, () =>
      andThen(rows(), (list) => indexed(index, list, this.pace)),
    );
    return andThen(groups, (found) => found.get(key) ?? NONE);
  }
}

const asksForMore = ({ abridged }: Resource, whole: boolean) =>
  whole && abridged !== undefined && abridged.parameters.length > 0;

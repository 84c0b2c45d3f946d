import type { AsmClient } from '../../asm/client.js';
import { Collection } from '../../asm/collection.js';
import type { Resource } from '../../asm/model/resource.js';
import { queryString } from '../../asm/paths.js';
import type { Row } from '../../asm/wire/value.js';
import { remember } from '../../base/remember.js';
import { filterParameters, type Term } from '../../query/terms.js';
import { collect, readAll } from './read-all.js';
import { readFiltered } from './read-filtered.js';

/** Finds the rows of a resource by a key that ASM cannot look up. Declare each one once. */
export interface Index {
  resource: Resource;
  keysOf(row: Row): readonly (string | null)[];
}

export function groupRows(rows: readonly Row[], keysOf: Index['keysOf']): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    for (const key of keysOf(row)) {
      const group = key ? remember(groups, key, () => []) : undefined;
      if (group && group.at(-1) !== row) group.push(row);
    }
  }
  return groups;
}

/** Whole lists, each read at most once for a request. */
export class WholeLists {
  readonly #scans = new Map<string, Promise<Row[]>>();
  readonly #indexes = new Map<Index, Promise<Map<string, Row[]>>>();

  constructor(readonly client: AsmClient) {}

  collection(resource: Resource): Collection {
    return new Collection(this.client, resource);
  }

  /** The scan of a whole list, if one has begun. Using it costs no further call. */
  begun(resource: Resource, whole = false): Promise<Row[]> | undefined {
    const wholeScan = this.#scans.get(scanKey(resource, [], true));
    return wholeScan ?? this.#scans.get(scanKey(resource, [], whole));
  }

  all(resource: Resource, whole = false): Promise<Row[]> {
    return (
      this.begun(resource, whole) ??
      remember(this.#scans, scanKey(resource, [], whole), () =>
        collect(readAll(this.collection(resource), { parameters: [], whole })),
      )
    );
  }

  /** At least the rows that meet the terms. */
  narrowed(resource: Resource, terms: readonly Term[], whole = false): Promise<Row[]> {
    if (terms.length === 0 || this.begun(resource, whole)) return this.all(resource, whole);
    const all = () => this.all(resource, whole);
    async function* everything() {
      yield await all();
    }
    return remember(this.#scans, scanKey(resource, terms, whole), () =>
      collect(readFiltered(this.collection(resource), terms, whole, everything)),
    );
  }

  /** `rows` stands in for the plain scan, where an index needs more than that gives. */
  async lookUp(
    index: Index,
    key: string | null,
    rows = () => this.all(index.resource),
  ): Promise<Row[]> {
    if (!key) return [];
    const groups = remember(this.#indexes, index, async () =>
      groupRows(await rows(), index.keysOf),
    );
    return (await groups).get(key) ?? [];
  }
}

function scanKey(resource: Resource, terms: readonly Term[], whole: boolean): string {
  const asksForMore = whole && Boolean(resource.abridged?.parameters.length);
  return `${resource.path}${queryString(filterParameters(terms))} ${asksForMore}`;
}

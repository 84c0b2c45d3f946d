import { idOf, type Resource } from '../asm/model/resource.js';
import type { Row } from '../asm/wire/value.js';
import { all, andThen, type MaybePromise } from '../base/maybe-promise.js';
import type { Pace } from '../base/pace.js';
import { onceFor, remember } from '../base/remember.js';
import { compareRanks, orderSignature, type SortKey } from '../query/order.js';
import { type Entry, entryOf } from '../query/page.js';

/** Finds the rows of a resource by a key that ASM cannot look up. Declare each one once. */
export interface Index {
  resource: Resource;
  keysOf(row: Row): readonly (string | null)[];
}

export type Groups = Map<string, Row[]>;

/** Some keys take a walk through the full row. */
const BYTES_PER_WORK = 4000;
/** A list keeps this many of its orders, those used last. */
const KEPT_ORDERS = 6;

function file(groups: Groups, row: Row, keysOf: Index['keysOf']): void {
  for (const key of keysOf(row)) {
    const group = key ? remember(groups, key, () => []) : undefined;
    if (group && group.at(-1) !== row) group.push(row);
  }
}

export function groupRows(rows: readonly Row[], keysOf: Index['keysOf']): Groups {
  const groups: Groups = new Map();
  for (const row of rows) file(groups, row, keysOf);
  return groups;
}

const listsOf = onceFor((_: Resource) => new WeakMap<readonly Row[], RowList>());

/**
 * Distinct rows that never change, with their indexes and orders. It is no array, so that a loop
 * over it cannot forget to yield to other requests.
 */
export class RowList {
  readonly #rows: Row[] = [];
  readonly #byId = new Map<string, Row>();
  #indexes: Map<Index, Groups> | undefined;
  #orders: Map<string, readonly Entry[]> | undefined;

  private constructor(readonly resource: Resource) {}

  /** The same array gives the same list. Of rows with one id, the first counts. */
  static of(resource: Resource, rows: readonly Row[], pace: Pace): MaybePromise<RowList> {
    const lists = listsOf(resource);
    const known = lists.get(rows);
    if (known) return known;
    const list = new RowList(resource);
    const adding = pace.each(rows, 1, (row) => {
      const id = idOf(resource, row);
      if (list.#byId.has(id)) return;
      list.#byId.set(id, row);
      list.#rows.push(row);
    });
    return andThen(adding, () => remember(lists, rows, () => list));
  }

  get length(): number {
    return this.#rows.length;
  }

  get(id: string): Row | undefined {
    return this.#byId.get(id);
  }

  /** Only for code that paces itself. */
  toArray(): Row[] {
    return this.#rows;
  }

  /** `weight` is the work for one row. */
  each(pace: Pace, weight: number, visit: (row: Row, position: number) => void) {
    return pace.each(this.#rows, weight, visit);
  }

  filter(pace: Pace, holds: (row: Row) => boolean): MaybePromise<Row[]> {
    const found: Row[] = [];
    return andThen(
      this.each(pace, 1, (row) => holds(row) && found.push(row)),
      () => found,
    );
  }

  /** If no row is replaced, the result is this list, with its indexes. */
  async map(pace: Pace, replace: (row: Row) => MaybePromise<Row>): Promise<RowList> {
    const rows: MaybePromise<Row>[] = [];
    let isSame = true;
    await this.each(pace, 0.25, (row, position) => {
      const next = replace(row);
      // It may fail before the loop has ended.
      if (next instanceof Promise) next.catch(() => undefined);
      rows[position] = next;
      isSame &&= next === row;
    });
    return isSame ? this : RowList.of(this.resource, await all(rows), pace);
  }

  index(pace: Pace, index: Index): MaybePromise<Groups> {
    this.#indexes ??= new Map();
    const built = this.#indexes;
    const known = built.get(index);
    if (known) return known;
    const groups: Groups = new Map();
    const weight = 1 + (this.resource.abridged?.fullRowBytes ?? 0) / BYTES_PER_WORK;
    const filing = this.each(pace, weight, (row) => file(groups, row, index.keysOf));
    return andThen(filing, () => remember(built, index, () => groups));
  }

  async sort(pace: Pace, order: readonly SortKey[]): Promise<readonly Entry[]> {
    // An order through a link depends on other lists, so it is not kept with this one.
    if (order.some(({ rowOf }) => rowOf)) return this.#sorted(pace, order);
    this.#orders ??= new Map();
    const orders = this.#orders;
    const key = JSON.stringify(orderSignature(order));
    const entries = orders.get(key) ?? (await this.#sorted(pace, order));
    orders.delete(key);
    orders.set(key, entries);
    const [oldest = key] = orders.keys();
    if (orders.size > KEPT_ORDERS) orders.delete(oldest);
    return entries;
  }

  async #sorted(pace: Pace, order: readonly SortKey[]): Promise<readonly Entry[]> {
    const entries: Entry[] = [];
    await this.each(pace, (1 + order.length) / 2, (row, position) => {
      entries.push(entryOf(this.resource, order, row, position));
    });
    return order.length === 0 ? entries : pace.sort(entries, (a, b) => compareRanks(order, a, b));
  }
}

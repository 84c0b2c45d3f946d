import type { Row } from '../asm/wire/value.js';
import { remember } from '../base/remember.js';
import { compareRanks, type SortKey, type SortValue, sortValues } from './order.js';

export interface Group {
  /** By field name. */
  key: ReadonlyMap<string, SortValue>;
  count: number;
}

/** Counts rows by the values of some fields. */
export class Counter {
  readonly #groups = new Map<string, { id: string; values: SortValue[]; count: number }>();

  constructor(private readonly keys: readonly SortKey[]) {}

  add(row: Row): void {
    const values = sortValues(this.keys, row);
    const id = JSON.stringify(values);
    remember(this.#groups, id, () => ({ id, values, count: 0 })).count += 1;
  }

  /** The largest first, then by their values. */
  groups(): Group[] {
    const { keys } = this;
    return [...this.#groups.values()]
      .sort((a, b) => b.count - a.count || compareRanks(keys, a, b))
      .map(({ values, count }) => ({
        key: new Map(keys.map(({ name }, index) => [name, values[index] ?? null])),
        count,
      }));
  }
}

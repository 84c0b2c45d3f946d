import { type NumberField, readOrNull } from '../asm/model/fields.js';
import type { Row } from '../asm/wire/value.js';
import type { Pace } from '../base/pace.js';
import { remember } from '../base/remember.js';
import { compareRanks, type Rank, type SortKey, sortValues } from './order.js';

export interface Group extends Rank {
  keys: readonly SortKey[];
  rows: Row[];
}

/** Groups rows by the values of some keys. With no key there is one group, even of no rows. */
export class Counter {
  readonly #groups = new Map<string, Group>();

  constructor(private readonly keys: readonly SortKey[]) {
    if (keys.length === 0) this.#groupOf([]);
  }

  add(row: Row): void {
    this.#groupOf(sortValues(this.keys, row)).rows.push(row);
  }

  /** The largest first, then by their values. */
  groups(pace: Pace): Promise<Group[]> {
    return pace.sort(
      [...this.#groups.values()],
      (a, b) => b.rows.length - a.rows.length || compareRanks(this.keys, a, b),
    );
  }

  #groupOf(values: Group['values']): Group {
    const id = JSON.stringify(values);
    return remember(this.#groups, id, () => ({ id, values, keys: this.keys, rows: [] }));
  }
}

/** Of one field over some rows. Missing values are left out, and with none at all each is null. */
export class Totals {
  sum: number | null = null;
  min: number | null = null;
  max: number | null = null;
  #count = 0;

  constructor(private readonly field: NumberField) {}

  get avg(): number | null {
    return this.sum === null ? null : this.sum / this.#count;
  }

  add(row: Row): void {
    const value = readOrNull(this.field, row);
    if (value === null || (value === 0 && this.field.zeroIsUnknown)) return;
    this.#count += 1;
    this.sum = (this.sum ?? 0) + value;
    this.min = Math.min(this.min ?? value, value);
    this.max = Math.max(this.max ?? value, value);
  }
}

import type { Row } from '../asm/wire/value.js';
import { compareRanks, type SortKey, type SortValue, sortValues } from './order.js';

export interface Group {
  /** By field name. */
  key: ReadonlyMap<string, SortValue>;
  count: number;
}

/** Counts rows by the values of some fields: the largest group first, then by those values. */
export function countBy(keys: readonly SortKey[], rows: readonly Row[]): Group[] {
  const groups = new Map<string, { id: string; values: SortValue[]; count: number }>();
  for (const row of rows) {
    const values = sortValues(keys, row);
    const id = JSON.stringify(values);
    const group = groups.get(id) ?? { id, values, count: 0 };
    group.count += 1;
    groups.set(id, group);
  }
  return [...groups.values()]
    .sort((a, b) => b.count - a.count || compareRanks(keys, a, b))
    .map(({ values, count }) => ({
      key: new Map(keys.map(({ name }, index) => [name, values[index] ?? null])),
      count,
    }));
}

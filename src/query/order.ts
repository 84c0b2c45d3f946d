import type { ScalarField } from '../asm/model/fields.js';
import type { Row } from '../asm/wire/value.js';
import { readScalar, type Scalar } from './filter.js';
import { naturalKey } from './natural.js';

export interface SortKey {
  name: string;
  field: ScalarField;
  descending: boolean;
  /** For text only. */
  natural?: boolean;
  /** The row that holds the field, if that is another. */
  rowOf?(row: Row): Row | undefined;
}

export type SortValue = Scalar | null;

/** A row's place in an order. Ties are broken by id, so no two rows share one. */
export interface Rank {
  values: SortValue[];
  id: string;
}

/** Nulls come last in both directions. Text compares by code unit, the same on every replica. */
export function compareValues(a: SortValue, b: SortValue, descending: boolean): number {
  if (a === b) return 0;
  if (a === null) return 1;
  if (b === null) return -1;
  return a < b === descending ? 1 : -1;
}

export function compareRanks(order: readonly SortKey[], a: Rank, b: Rank): number {
  for (let index = 0; index < order.length; index += 1) {
    const descending = order[index]?.descending === true;
    const result = compareValues(a.values[index] ?? null, b.values[index] ?? null, descending);
    if (result !== 0) return result;
  }
  return compareValues(a.id, b.id, false);
}

export const sortValues = (order: readonly SortKey[], row: Row): SortValue[] =>
  order.map(({ field, natural, rowOf }) => {
    const holder = rowOf ? rowOf(row) : row;
    const value = holder ? readScalar(field, holder) : null;
    return natural && typeof value === 'string' ? naturalKey(value) : value;
  });

export const sortParameter = (column: string, descending: boolean) =>
  ['sort', `${descending ? '-' : ''}${column}`] as const;

/** What tells one order from another, in a cursor too. */
export const orderSignature = (order: readonly SortKey[]) =>
  order.map(({ name, descending, natural }) => [name, descending, ...(natural ? ['natural'] : [])]);

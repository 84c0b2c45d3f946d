import type { ScalarField } from '../asm/model/fields.js';
import type { Row } from '../asm/wire/value.js';
import { readScalar, type Scalar } from './filter.js';
import { addressKindOf, keyIn, notationOf } from './notations.js';
import { versionKey } from './versions.js';

export interface SortKey {
  name: string;
  field: ScalarField;
  descending: boolean;
  /** For text only. */
  natural?: boolean;
  /** Puts versions and addresses in the natural order of any text. See `continuedOrder`. */
  ignoresNotation?: boolean;
  /** The row that holds the field, if that is another. */
  rowOf?(row: Row): Row | undefined;
  /** Gives a row's appliance, for grouping by an id that is unique only within one. */
  applianceOf?(row: Row): string | undefined;
}

export type SortValue = Scalar | null;

/** A row's place in an order. Ties are broken by id, so no two rows share one. */
export interface Rank {
  values: SortValue[];
  id: string;
}

export interface RankedRow extends Rank {
  row: Row;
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

/** Begins a sort value that follows a notation. That of other text has no capital in front. */
const NOTATION_MARK = 'N';

const notationFollowedBy = ({ field, natural, ignoresNotation }: SortKey) =>
  natural && !ignoresNotation ? notationOf(field) : undefined;

export const sortValues = (order: readonly SortKey[], row: Row): SortValue[] =>
  order.map((key) => {
    const holder = key.rowOf ? key.rowOf(row) : row;
    const value = holder ? readScalar(key.field, holder) : null;
    if (!key.natural || typeof value !== 'string') return value;
    const notation = notationFollowedBy(key);
    return (notation ? NOTATION_MARK : '') + keyIn(notation)(value);
  });

/**
 * Earlier releases sorted versions and addresses as any text. Paging that began so goes on so, or
 * rows would be missed or come twice.
 */
export function continuedOrder<Key extends SortKey>(
  order: readonly Key[],
  cursor: Rank | undefined,
): readonly Key[] {
  const isEarlier = order.some((key, index) => {
    const value = cursor?.values[index];
    return notationFollowedBy(key) && typeof value === 'string' && !value.startsWith(NOTATION_MARK);
  });
  return isEarlier ? order.map((key) => ({ ...key, ignoresNotation: true })) : order;
}

/** The group of a row, and its place among groups of one size. An address is one, however spelled. */
export function groupRank(keys: readonly SortKey[], row: Row): Rank {
  const notations = keys.map(({ field }) => notationOf(field));
  const shared = sortValues(keys, row).map((value, index) =>
    typeof value === 'string'
      ? (addressKindOf(notations[index])?.canonical(value) ?? value)
      : value,
  );
  const values = shared.map((value, index) =>
    typeof value === 'string' && notations[index] === 'version' ? versionKey(value) : value,
  );
  const identity = shared.map((value, index) => {
    const appliance = value === null ? undefined : keys[index]?.applianceOf?.(row);
    return appliance === undefined ? value : [value, appliance];
  });
  return { id: JSON.stringify(identity), values };
}

export const sortParameter = (column: string, descending: boolean) =>
  ['sort', `${descending ? '-' : ''}${column}`] as const;

/** What tells one order from another, in a cursor too. */
export const orderSignature = (order: readonly SortKey[]) =>
  order.map(({ name, descending, natural, ignoresNotation }) => [
    name,
    descending,
    ...(natural ? [ignoresNotation ? 'natural text' : 'natural'] : []),
  ]);

import { ExactNumber } from './exact-number.js';

/** An object as it is on the wire. Callers supply their own, so no property can be relied on. */
export type Row = Record<string, unknown>;

export const isRow = (value: unknown): value is Row =>
  typeof value === 'object' &&
  value !== null &&
  !Array.isArray(value) &&
  !(value instanceof ExactNumber);

export const rowOf = (value: unknown): Row => (isRow(value) ? value : {});

export const rowsOf = (value: unknown): Row[] => (Array.isArray(value) ? value.filter(isRow) : []);

/** A scalar as text; anything else is empty. */
export function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  const isScalar =
    typeof value === 'number' || typeof value === 'boolean' || value instanceof ExactNumber;
  return isScalar ? String(value) : '';
}

/** Recorded deployments spell some flags as text. */
export const isTrue = (value: unknown): boolean => value === true || value === 'true';

export const pick = (row: Row, ...keys: string[]): Row =>
  Object.fromEntries(keys.filter((key) => key in row).map((key) => [key, row[key]]));

export const omit = (row: Row, ...keys: string[]): Row =>
  Object.fromEntries(Object.entries(row).filter(([key]) => !keys.includes(key)));

export function removeWhere(rows: Row[], unwanted: (row: Row) => boolean): void {
  for (let index = rows.length - 1; index >= 0; index--) {
    const row = rows[index];
    if (row && unwanted(row)) rows.splice(index, 1);
  }
}

/** Every string at any depth: the way to read a body whose property names are not known. */
export function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

export const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

/** The item at an index that wraps around. */
export function cycle<T extends readonly [unknown, ...unknown[]]>(
  items: T,
  index: number,
): T[number];
export function cycle<T>(items: readonly T[], index: number): T | undefined;
export function cycle<T>(items: readonly T[], index: number): T | undefined {
  return items[index % items.length];
}

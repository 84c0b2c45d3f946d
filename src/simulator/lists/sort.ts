import type { Appliance } from '../appliance.js';
import { instantOf } from '../dates.js';
import { Refusal } from '../refusal.js';
import { type Row, textOf } from '../rows.js';
import { type Collection, readColumn } from './collections.js';
import { acceptsColumn, isDateColumn } from './filter.js';

export interface SortKey {
  column: string;
  direction: 1 | -1;
}

export function parseSort(
  appliance: Appliance,
  collection: Collection,
  query: URLSearchParams,
): SortKey[] {
  const sort = query.get('sort');
  if (sort === null || appliance.behaviour.ignoreSort) return [];
  return sort.split(',').map((term) => {
    const column = term.replace(/^-/, '');
    if (!acceptsColumn(appliance, collection, 'sortColumns', column)) {
      throw new Refusal(400, `${collection.name} cannot be sorted by ${column}.`, 'PARSE002');
    }
    return { column, direction: term === column ? 1 : -1 };
  });
}

/** The < operator compares UTF-16 units, which puts astral characters too early. */
function compareCodePoints(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}

function compareValues(a: unknown, b: unknown): number {
  if (a === undefined || b === undefined) return Number(a !== undefined) - Number(b !== undefined);
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  return compareCodePoints(textOf(a), textOf(b));
}

/** Ties keep their stored order, turned by `tieRotation` places. Unset values come first. */
export function sortRows(
  collection: Collection,
  rows: Row[],
  keys: SortKey[],
  tieRotation = 0,
): Row[] {
  const entries = rows.map((row) => ({
    row,
    values: keys.map(({ column }) => {
      const value = readColumn(collection, row, column) ?? undefined;
      return isDateColumn(column) ? instantOf(value) : value;
    }),
  }));
  type Entry = (typeof entries)[number];
  const compare = (a: Entry, b: Entry): number => {
    for (const [index, { direction }] of keys.entries()) {
      const order = compareValues(a.values[index], b.values[index]);
      if (order !== 0) return order * direction;
    }
    return 0;
  };

  const ties: Entry[][] = [];
  for (const entry of entries.sort(compare)) {
    const tie = ties.at(-1);
    if (tie?.[0] && compare(tie[0], entry) === 0) tie.push(entry);
    else ties.push([entry]);
  }
  return ties.flatMap((tie) => {
    const turn = tieRotation % tie.length;
    return [...tie.slice(turn), ...tie.slice(0, turn)].map(({ row }) => row);
  });
}

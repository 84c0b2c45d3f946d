import type { Appliance } from '../appliance.js';
import { filterDay } from '../dates.js';
import { hasPowerFlexColumn } from '../powerflex/columns.js';
import { Refusal } from '../refusal.js';
import { isRow, type Row, textOf } from '../rows.js';
import { BOOLEAN_PROPERTIES } from '../wire/shapes.js';
import { type Collection, readColumn } from './collections.js';

export interface Condition {
  operator: 'eq' | 'co';
  column: string;
  values: string[];
}

export const isDateColumn = (column: string): boolean => /(Date|Time)$/.test(column);

export function acceptsColumn(
  { behaviour, product }: Appliance,
  collection: Collection,
  use: 'filterColumns' | 'sortColumns',
  column: string,
): boolean {
  if (behaviour.refusedColumns.includes(column)) return false;
  const extra = behaviour.extraColumns[collection.name] ?? [];
  const documented = product === 'powerflex' && hasPowerFlexColumn(collection.name, use, column);
  return documented || extra.includes(column) || (collection[use] ?? []).includes(column);
}

/** Dell's Python client writes `True` and `False`. */
const spellFlag = (text: string) => (/^(true|false)$/i.test(text) ? text.toLowerCase() : text);

export function parseFilters(
  appliance: Appliance,
  collection: Collection,
  query: URLSearchParams,
): Condition[] {
  const { behaviour } = appliance;
  if (behaviour.ignoreFilter) return [];
  const expressions = query.getAll('filter').slice(0, behaviour.firstFilterOnly ? 1 : undefined);
  return expressions.map((expression) => {
    const [operator, column = '', ...values] = expression.split(',');
    if ((operator !== 'eq' && operator !== 'co') || values.length === 0) {
      throw new Refusal(400, 'A filter is eq or co, a column, and at least one value.');
    }
    if (!acceptsColumn(appliance, collection, 'filterColumns', column)) {
      throw new Refusal(400, `${collection.name} cannot be filtered by ${column}.`, 'FILTER002');
    }
    const areDays = operator === 'eq' && values.every((day) => /^(\d\d-\d\d-\d{4})?$/.test(day));
    if (isDateColumn(column) && !areDays) {
      throw new Refusal(400, 'A date column takes eq with a day written dd-MM-yyyy.');
    }
    const isFlag = appliance.product === 'powerflex' && BOOLEAN_PROPERTIES.has(column);
    const wanted = isFlag ? values.map(spellFlag) : values;
    return { operator, column, values: behaviour.firstValueOnly ? wanted.slice(0, 1) : wanted };
  });
}

/** The texts that a filter compares with. A column such as `users` has several. */
function columnTexts(collection: Collection, row: Row, column: string): string[] {
  const value = readColumn(collection, row, column);
  if (Array.isArray(value) && value.length > 0) return value.map(textOf);
  return [isDateColumn(column) ? filterDay(value) : textOf(value)];
}

/** The rows whose column equals one of the values, in stored order. */
export function rowsEqualTo(
  appliance: Appliance,
  collection: Collection,
  column: string,
  values: string[],
): Row[] {
  const rows = appliance.estate[collection.list];
  const wanted = new Set(values);
  const index = appliance.caches?.indexes.get(`${collection.name} ${column}`, () =>
    buildIndex(collection, rows, column),
  );
  if (!index) {
    return rows.filter((row) => columnTexts(collection, row, column).some((t) => wanted.has(t)));
  }
  const positions = new Set([...wanted].flatMap((value) => index.get(value) ?? []));
  return [...positions]
    .sort((a, b) => a - b)
    .map((position) => rows[position])
    .filter(isRow);
}

function buildIndex(collection: Collection, rows: Row[], column: string): Map<string, number[]> {
  const index = new Map<string, number[]>();
  rows.forEach((row, position) => {
    for (const text of columnTexts(collection, row, column)) {
      const positions = index.get(text);
      if (positions) positions.push(position);
      else index.set(text, [position]);
    }
  });
  return index;
}

export function applyFilters(
  appliance: Appliance,
  collection: Collection,
  conditions: Condition[],
): Row[] {
  const { caseInsensitiveFilter } = appliance.behaviour;
  const fold = (text: string) => (caseInsensitiveFilter ? text.toLowerCase() : text);
  const exact = conditions.find(({ operator }) => operator === 'eq' && !caseInsensitiveFilter);
  let rows = exact
    ? rowsEqualTo(appliance, collection, exact.column, exact.values)
    : appliance.estate[collection.list];
  for (const { operator, column, values } of conditions.filter((other) => other !== exact)) {
    const wanted = values.map(fold);
    const matches = (text: string) =>
      operator === 'eq' ? wanted.includes(text) : wanted.some((part) => text.includes(part));
    rows = rows.filter((row) => columnTexts(collection, row, column).map(fold).some(matches));
  }
  return rows;
}

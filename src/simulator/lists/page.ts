import type { ApiCall } from '../http/router.js';
import { Refusal } from '../refusal.js';
import type { Row } from '../rows.js';
import type { Collection } from './collections.js';
import { applyFilters, parseFilters } from './filter.js';
import { parseSort, sortRows } from './sort.js';

export const DEFAULT_LIMIT = 50;
const MAX_INTEGER = 2 ** 31 - 1;

export interface Page {
  rows: Row[];
  /** The number of matching rows on all pages. */
  total: number;
  headers: Record<string, string>;
}

export function integerParameter(query: URLSearchParams, name: string, fallback: number): number {
  const text = query.get(name);
  if (text === null) return fallback;
  if (/^\d+$/.test(text) && Number(text) <= MAX_INTEGER) return Number(text);
  throw new Refusal(400, `${name} must be a whole number from 0 to ${MAX_INTEGER}.`);
}

/** Dell's Python client writes `True` and `False`. */
export const booleanParameter = (
  query: URLSearchParams,
  name: string,
  fallback = false,
): boolean => (query.has(name) ? query.get(name)?.toLowerCase() === 'true' : fallback);

export function visibleRows({ account }: ApiCall, collection: Collection, rows: Row[]): Row[] {
  const { isSharedWith } = collection;
  if (account.role !== 'standard' || !isSharedWith) return rows;
  return rows.filter((row) => isSharedWith(row, account));
}

export function filteredRows({ appliance, query }: ApiCall, collection: Collection): Row[] {
  return applyFilters(appliance, collection, parseFilters(appliance, collection, query));
}

function orderedRows(call: ApiCall, collection: Collection): Row[] {
  const { appliance, query } = call;
  const rows = filteredRows(call, collection);
  const keys = parseSort(appliance, collection, query);
  if (keys.length === 0) return rows;
  if (appliance.behaviour.unstableTies) {
    return sortRows(collection, rows, keys, appliance.nextShuffle());
  }
  const sort = () => sortRows(collection, rows, keys);
  const cache = rows === appliance.estate[collection.list] ? appliance.caches : undefined;
  return cache?.sortedLists.get(`${collection.name} ${query.get('sort')}`, sort) ?? sort();
}

/** Applies `filter`, `sort`, `offset` and `limit`, as far as the behaviour honours them. */
export function pageOf(call: ApiCall, collection: Collection, keep?: (row: Row) => boolean): Page {
  const { behaviour } = call.appliance;
  const visible = visibleRows(call, collection, orderedRows(call, collection));
  const rows = keep ? visible.filter(keep) : visible;
  const offset = behaviour.ignoreOffset ? 0 : integerParameter(call.query, 'offset', 0);
  const limit = Math.min(
    behaviour.ignoreLimit ? MAX_INTEGER : integerParameter(call.query, 'limit', DEFAULT_LIMIT),
    behaviour.maxLimit ?? MAX_INTEGER,
  );
  return {
    rows: rows.slice(offset, offset + limit),
    total: rows.length,
    headers: behaviour.totalCountHeader
      ? { 'x-dell-collection-total-count': String(rows.length) }
      : {},
  };
}

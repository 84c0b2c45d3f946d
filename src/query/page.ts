import { idOf, type Resource } from '../asm/model/resource.js';
import type { Row } from '../asm/wire/value.js';
import { badInput } from '../base/errors.js';
import { type Cursor, decodeCursor } from './cursor.js';
import { compareRanks, type RankedRow, type SortKey, sortValues } from './order.js';

export const DEFAULT_PAGE_SIZE = 50;
export const MAX_PAGE_SIZE = 1000;

export interface PageArguments {
  first?: number | null | undefined;
  after?: string | null | undefined;
  last?: number | null | undefined;
  before?: string | null | undefined;
}

export interface PageRequest {
  size: number;
  /** Whether the page is taken from the end of the range. */
  backward: boolean;
  after: Cursor | undefined;
  before: Cursor | undefined;
}

/** A row with its place in ASM's list and in the order that was asked for. */
export interface Entry extends RankedRow {
  position: number;
}

export interface Page {
  entries: Entry[];
  /** The ids of the rows just outside the page; null where there is none. */
  previousId: string | null;
  nextId: string | null;
  /** The side on which the page has reached the cursor that bounds it. */
  reached?: 'after' | 'before' | undefined;
}

function pageSize({ first, last }: PageArguments): number {
  if (typeof first === 'number' && typeof last === 'number') {
    throw badInput('Give `first` or `last`, not both.');
  }
  const size = first ?? last ?? DEFAULT_PAGE_SIZE;
  if (size >= 0 && size <= MAX_PAGE_SIZE) return size;
  const argument = typeof first === 'number' ? 'first' : 'last';
  const advice = size > 0 ? ' Follow the cursors, or use the export, for more.' : '';
  throw badInput(
    `\`${argument}\` is ${size}, but a page holds 0 to ${MAX_PAGE_SIZE} rows.${advice}`,
  );
}

/** How many rows a page holds, and whether it is taken from the end of its range. */
export function pageExtent(given: PageArguments): Pick<PageRequest, 'size' | 'backward'> {
  const { first, last, after, before } = given;
  const backward = typeof last === 'number' || (typeof first !== 'number' && !!before && !after);
  return { size: pageSize(given), backward };
}

export function pageRequest(scope: () => string, given: PageArguments): PageRequest {
  const cursor = (name: 'after' | 'before') => {
    const text = given[name];
    return typeof text === 'string' ? decodeCursor(scope(), text, name) : undefined;
  };
  const [after, before] = [cursor('after'), cursor('before')];
  return { ...pageExtent(given), after, before };
}

export const entryOf = (
  resource: Resource,
  order: readonly SortKey[],
  row: Row,
  position: number,
): Entry => ({ row, id: idOf(resource, row), position, values: sortValues(order, row) });

export const entriesOf = (resource: Resource, order: readonly SortKey[], rows: Row[], offset = 0) =>
  rows.map((row, index) => entryOf(resource, order, row, offset + index));

export const inOrder = (order: readonly SortKey[], entries: readonly Entry[]) =>
  order.length === 0 ? entries : entries.toSorted((a, b) => compareRanks(order, a, b));

/** Of a row and a neighbour that have changed places, tells whether it was the row that moved. */
function hasMoved(
  own: number,
  previous: number | undefined,
  next: number | undefined,
  was: number,
): boolean {
  if (previous !== undefined && next !== undefined)
    return previous < next && (own < previous || own > next);
  const neighbour = previous ?? next;
  if (neighbour === undefined || own > neighbour === (previous !== undefined)) return false;
  return Math.abs(own - was) >= Math.abs(neighbour - was);
}

/** Where a cursor's row stands in a whole list or, if it has gone or moved, the gap that it left. */
function locate(list: readonly Entry[], cursor: Cursor, side: 'after' | 'before'): number {
  const find = (id: string | null) => list.find((entry) => entry.id === id)?.position;
  const [own, next, previous] = [cursor.id, cursor.nextId, cursor.previousId].map(find);
  const afterPrevious = previous === undefined ? undefined : previous + 0.5;
  const beforeNext = next === undefined ? undefined : next - 0.5;
  const gap = side === 'after' ? (afterPrevious ?? beforeNext) : (beforeNext ?? afterPrevious);
  const place = own === undefined || hasMoved(own, previous, next, cursor.position) ? gap : own;
  if (place !== undefined) return place;
  throw badInput(
    `The row of the cursor in \`${side}\` and its neighbours are gone. Start again, or give \`orderBy\`, whose cursors outlast any change.`,
  );
}

/** Cuts a page from `sorted`, which are those entries of `list` that meet the filter, in order. */
export function cutPage(
  list: readonly Entry[],
  sorted: readonly Entry[],
  order: readonly SortKey[],
  { size, backward, after, before }: PageRequest,
): Page {
  const isOrdered = order.length > 0;
  const countBefore = (cursor: Cursor, side: 'after' | 'before') => {
    const place = isOrdered ? 0 : locate(list, cursor, side);
    const index = sorted.findIndex((entry) => {
      const lead = isOrdered
        ? compareRanks(order, entry, cursor) || (cursor.tie ?? 0)
        : entry.position - place;
      return side === 'after' ? lead > 0 : lead >= 0;
    });
    return index === -1 ? sorted.length : index;
  };
  const from = after ? countBefore(after, 'after') : 0;
  const to = Math.max(from, before ? countBefore(before, 'before') : sorted.length);
  const start = backward ? Math.max(from, to - size) : from;
  const end = Math.min(to, start + size);
  return {
    entries: sorted.slice(start, end),
    previousId: sorted[start - 1]?.id ?? null,
    nextId: sorted[end]?.id ?? null,
    reached: backward
      ? after && (start === from ? 'after' : undefined)
      : before && (end === to ? 'before' : undefined),
  };
}

export function cursorAt(page: Page, index: number): Cursor | undefined {
  const entry = page.entries[index];
  if (!entry) return undefined;
  const previousId = page.entries[index - 1]?.id ?? page.previousId;
  const nextId = page.entries[index + 1]?.id ?? page.nextId;
  return { id: entry.id, position: entry.position, values: entry.values, previousId, nextId };
}

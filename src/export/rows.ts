import { isRow, type Row } from '../asm/wire/value.js';

/** Rows that are encoded in one go. */
export interface Slice {
  rows: Row[];
  /** Roughly their size as text. */
  weight: number;
}

/** Little enough to encode without keeping other callers waiting. */
const SLICE_WEIGHT = 2 ** 17;
const VALUE_WEIGHT = 8;

/** A copy of a row for each element at the end of a path, with elements in place of their lists. */
function* spread(row: Row, path: string[], step = 0): Generator<Row> {
  const key = path[step];
  if (key === undefined) return yield row;
  for (const element of [row[key] ?? []].flat()) {
    if (!isRow(element)) yield { ...row, [key]: element };
    else for (const inner of spread(element, path, step + 1)) yield { ...row, [key]: inner };
  }
}

function weightOf(value: unknown): number {
  if (typeof value === 'string') return VALUE_WEIGHT + value.length;
  let weight = VALUE_WEIGHT;
  if (typeof value === 'object' && value !== null)
    for (const inner of Object.values(value)) weight += weightOf(inner);
  return weight;
}

/**
 * Cuts the first `limit` rows of some nodes into slices, of which the last may be empty. It is lazy,
 * since repeated parents can make the rows far larger than the nodes.
 */
export function* slicesOf(nodes: Row[], path: string[], limit: number): Generator<Slice> {
  let slice: Slice = { rows: [], weight: 0 };
  let left = limit;
  for (const node of nodes) {
    for (const row of spread(node, path)) {
      slice.rows.push(row);
      slice.weight += weightOf(row);
      if (--left === 0) return yield slice;
      if (slice.weight < SLICE_WEIGHT) continue;
      yield slice;
      slice = { rows: [], weight: 0 };
    }
  }
  yield slice;
}

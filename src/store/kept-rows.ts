import { isFull } from '../asm/collection.js';
import type { Resource } from '../asm/model/resource.js';
import { isRow, type Row } from '../asm/wire/value.js';
import { heapBytes } from '../base/heap.js';
import { onceFor } from '../base/remember.js';
import type { ListKey } from './source.js';
import { trim } from './trim.js';

const completed = new WeakSet<Row>();

/** Whether no further call could add to a row, so that a part that it lacks does not exist. */
export const hasAllParts = (resource: Resource, row: Row) =>
  isFull(resource, row) || completed.has(row);

export const markComplete = (row: Row) => void completed.add(row);

export const sizeOf = onceFor<Row, number>(heapBytes);

/** Puts the parts of `old` that are unchanged into `next`. If all are, the result is `old`. */
function reuse(next: unknown, old: unknown): unknown {
  if (Array.isArray(next) && Array.isArray(old)) {
    let isSame = next.length === old.length;
    for (let index = 0; index < next.length; index += 1) {
      next[index] = reuse(next[index], old[index]);
      isSame &&= next[index] === old[index];
    }
    return isSame ? old : next;
  }
  if (!isRow(next) || !isRow(old)) return next === old ? old : next;
  let same = 0;
  let all = 0;
  for (const name in next) {
    const value = reuse(next[name], old[name]);
    next[name] = value;
    all += 1;
    if (value === old[name] && name in old) same += 1;
  }
  return same === all && all === Object.keys(old).length ? old : next;
}

/** A row as the mirror keeps it. It shares with its `old` version all that has not changed. */
export function keptRow({ resource, full }: ListKey, row: Row, old: Row | undefined): Row {
  const copy = trim(resource, row);
  if (!full) resource.abridged?.abridge?.(copy);
  const kept = reuse(copy, old) as Row;
  if (full) markComplete(kept);
  return kept;
}

/** The heap that a value takes beyond what it shares with another version of itself. */
export function bytesApart(value: unknown, other: unknown): number {
  if (value === other) return 0;
  if (typeof value !== 'object' || typeof other !== 'object' || !value || !other)
    return heapBytes(value);
  let bytes = heapBytes({});
  for (const name in value) bytes += 8 + bytesApart((value as Row)[name], (other as Row)[name]);
  return bytes;
}

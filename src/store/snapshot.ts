import { idOf } from '../asm/model/resource.js';
import type { Row } from '../asm/wire/value.js';
import type { Pace } from '../base/pace.js';
import { bytesApart, sizeOf } from './kept-rows.js';
import type { RowList } from './row-list.js';
import type { Lineage, Version } from './versions.js';

/** A list as a reading found it, with the rows that writes touched since. It never changes. */
export interface Snapshot {
  rows: RowList;
  /** The same for two snapshots with the same rows. */
  version: Version;
  /** When its reading began. */
  readAt: number;
}

/** A row's place in its list's arrays, indexes and orders, which no other version shares. */
export const ENTRY_BYTES = 300;
const CHANGED_ROW_WORK = 20;

export const bytesInList = (row: Row) => sizeOf(row) + ENTRY_BYTES;

/** Undefined if `rows` are those of `previous`, in the same order. */
export async function measure(
  rows: RowList,
  previous: Snapshot | undefined,
  pace: Pace,
): Promise<Parameters<Lineage['next']> | undefined> {
  const old = previous?.rows.toArray() ?? [];
  let isSame = old.length === rows.length && previous !== undefined;
  let bytes = 0;
  await rows.each(pace, 1, (row, position) => {
    bytes += bytesInList(row);
    isSame &&= row === old[position];
  });
  if (isSame) return undefined;
  let replacedBytes = old.length * ENTRY_BYTES;
  await pace.each(old, CHANGED_ROW_WORK, (row) => {
    replacedBytes += bytesApart(row, rows.get(idOf(rows.resource, row)));
  });
  return [bytes, replacedBytes];
}

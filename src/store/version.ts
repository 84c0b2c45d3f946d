import { isDeepStrictEqual } from 'node:util';
import { type Collection, isFull } from '../asm/collection.js';
import { idOf } from '../asm/model/resource.js';
import { fitsInPath } from '../asm/paths.js';
import type { Row } from '../asm/wire/value.js';
import { heapBytes } from '../base/heap.js';
import { Pace } from '../base/pace.js';
import { readAll } from '../scan/read-all.js';
import { RowList } from './row-list.js';
import { trim } from './trim.js';

/** A list as one reading found it. Nothing in it ever changes. */
export interface Version {
  rows: RowList;
  bytes: number;
  /** When its reading began. */
  readAt: number;
  /** The count of writes at that time. */
  generation: number;
}

export interface Reading {
  list: Collection;
  full: boolean;
  readsAhead: boolean;
  previous: Version | undefined;
  /** Told the size so far. It throws if that is too much. */
  grown(bytes: number): void;
}

const BYTES_PER_WORK = 200;

const completed = new WeakSet<Row>();

/** Whether all has been done for a row that can be, so that what it lacks it does not have. */
export const isCompleted = (row: Row) => completed.has(row);

/** ASM may ignore the request for whole rows. One that is gone by now is left out. */
async function complete(list: Collection, rows: Row[]): Promise<Row[]> {
  const found: Row[] = [];
  for (const row of rows) {
    const id = idOf(list.resource, row);
    const full = isFull(list.resource, row) || !fitsInPath(id) ? row : await list.fullItem(id, row);
    if (full) found.push(full);
  }
  return found;
}

/** Reads a list to its end, or throws. What has not changed is taken over, indexes and all. */
export async function readVersion({
  list,
  full,
  readsAhead,
  previous,
  grown,
}: Reading): Promise<Version> {
  const { resource, client } = list;
  const start = { readAt: Date.now(), generation: client.appliance.reads.generation };
  const pace = new Pace(client.caller, client.signal);
  const before = previous?.rows;
  const rows: Row[] = [];
  let bytes = 0;
  for await (const chunk of readAll(list, { parameters: [], full }, { readsAhead })) {
    const read = full ? await complete(list, chunk) : chunk;
    await pace.each(read, 1 + heapBytes(read[0]) / BYTES_PER_WORK, (raw) => {
      const row = trim(resource, raw);
      const old = before?.get(idOf(resource, row));
      const kept = old && isDeepStrictEqual(old, row) ? old : row;
      if (full) completed.add(kept);
      rows.push(kept);
      bytes += heapBytes(kept);
    });
    grown(bytes);
  }
  const isSame =
    previous?.rows.length === rows.length &&
    rows.every((row, index) => row === previous.rows.toArray()[index]);
  return { ...start, bytes, rows: isSame ? previous.rows : await RowList.of(resource, rows, pace) };
}

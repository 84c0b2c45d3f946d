import type { Collection, ListSpec } from '../asm/collection.js';
import { idOf } from '../asm/model/resource.js';
import type { Row } from '../asm/wire/value.js';
import { ReadAhead } from './read-ahead.js';
import { EVERYTHING, LostPlace, readChunk } from './read-chunks.js';

/** What one reading of a list, from its start to its end, found. */
export interface Pass {
  /** The list's length at the last call. */
  length: number;
  /** Rows came, or moved, into the part that had already been read. */
  mayHaveMissed: boolean;
}

export interface PassOptions {
  readsAhead: boolean;
  /** How many passes came before this one. */
  earlier: number;
}

/** The ids of a chunk, and the position of its first. */
interface Span {
  offset: number;
  ids: string[];
}

/** Enough for a few removals between two calls, at about 3% more reading. */
const usualOverlap = (rows: number) => Math.max(1, Math.min(8, rows >> 5));
/** Once a gap has shown that rows are leaving, the overlap stays at least this wide. */
const WARY_OVERLAP = 4;
const WIDENING = 4;

/**
 * By how many rows the list has grown before `next` since `last` was read; negative if it has shrunk.
 * Nothing if `next` does not begin among the rows of `last`, so that rows may lie between the two.
 */
function growthBetween(last: Span, next: Span): number | undefined {
  const overlap = last.offset + last.ids.length - next.offset;
  for (const [at, id] of next.ids.slice(0, overlap + 1).entries()) {
    const index = last.ids.lastIndexOf(id);
    const growth = next.offset - (last.offset + index);
    // A row far from its place, and without its neighbour, has itself moved and proves nothing.
    const isInPlace = growth <= overlap || last.ids[index + 1] === next.ids[at + 1];
    if (index !== -1 && isInPlace) return growth;
  }
  return undefined;
}

/**
 * Reads a list to its end in chunks that overlap, so that they join although rows come and go. A chunk
 * that leaves a gap is read again from further back. Rows may come twice. Throws `LostPlace` if the
 * list shifts by half a chunk between two calls.
 */
export async function* readPass(
  list: Collection,
  spec: ListSpec,
  { readsAhead, earlier }: PassOptions,
): AsyncGenerator<Row[], Pass> {
  const ahead = new ReadAhead(list, spec, {
    wantedEnd: readsAhead && earlier === 0 ? EVERYTHING : 0,
    overlapOf: usualOverlap,
    readChunk: (...range) => readChunk(list, spec, ...range),
  });
  const seen = new Set<string>();
  let last: Span | undefined;
  let overlap = 0;
  let duplicates = 0;
  let hasGrownBehind = false;
  for (;;) {
    const offset = last ? last.offset + last.ids.length - overlap : 0;
    const isEarly = ahead.hasAsked(offset);
    // Each pass asks for other ranges, or kept replies would only repeat the one before.
    const { rows, isLast, total } = await ahead.read(offset, list.chunkRows(spec.full) - earlier);
    const ids = rows.map((row) => idOf(list.resource, row));
    const growth = last ? growthBetween(last, { offset, ids }) : 0;
    const half = (last?.ids.length ?? 0) / 2;
    if (growth === undefined) {
      if (overlap + 1 > half) throw new LostPlace();
      overlap = Math.min(overlap * WIDENING, Math.floor(half));
      continue;
    }
    if (last && growth >= half) throw new LostPlace(growth === offset);
    if (growth > 0 && isEarly) {
      // ASM may have answered this call before the last, which makes a removal look like growth.
      overlap += 1;
      continue;
    }
    hasGrownBehind ||= growth > 0;
    // A row that ASM lists twice in one reply is no sign of a move.
    const repeated = ids.slice(0, overlap);
    duplicates += ids.length - new Set(ids).size - (repeated.length - new Set(repeated).size);
    for (const id of ids) seen.add(id);

    const end = offset + rows.length;
    const isExhausted = rows.length <= (last ? 1 : 0);
    if (isExhausted && total !== null && end < total) throw new LostPlace(true);
    if (isLast || isExhausted) ahead.noteLength(end);
    yield rows;
    if (isLast || isExhausted) {
      const length = end - duplicates;
      return { length, mayHaveMissed: hasGrownBehind || seen.size < length };
    }
    last = { offset, ids };
    const needed = Math.min(overlap, Math.max(WARY_OVERLAP, 1 - 2 * growth), rows.length >> 1);
    overlap = Math.max(usualOverlap(rows.length), needed);
  }
}

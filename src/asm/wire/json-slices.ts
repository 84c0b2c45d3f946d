import { Pace } from '../../base/pace.js';
import { dropBulk, type Keeping } from './document.js';
import { emptied, OPENINGS } from './json-skip.js';

/** Small enough for V8's young generation, where allocating a string is cheap. */
const SLICE_BYTES = 48 * 1024;
/** A row this long is better left to the worker thread. */
const MAX_SLICE_BYTES = 4 * 1024 * 1024;
/** V8 allocates a string of 128 KB slowly, so bulk is cut from longer slices before they are decoded. */
const LONG_SLICE_BYTES = 120 * 1024;
const BYTES_PER_WORK = 300;
const HEAD_BYTES = 256;

/** The first property of an object, and the name of its second if the first holds a scalar. */
const ROW_OPENING = /^(\{"\w+":)(?:(?:"[^"\\]*"|[\w.-]+)(,"\w+":))?/;

const openingAt = (bytes: Buffer, start: number) =>
  ROW_OPENING.exec(bytes.toString('latin1', start, start + HEAD_BYTES));

function textOf(slice: Buffer, keeping: Keeping): string {
  if (keeping === 'summary') return emptied(slice, OPENINGS.parameters);
  return slice.length > LONG_SLICE_BYTES ? emptied(slice, OPENINGS.bulk) : slice.toString();
}

/** Rows as a JSON array. The commas around them briefly become brackets, which saves a copy. */
function bracketed(bytes: Buffer, start: number, end: number, keeping: Keeping): string {
  const [before, after] = [bytes.readUInt8(start - 1), bytes.readUInt8(end - 1)];
  bytes.write('[', start - 1);
  if (end < bytes.length) bytes.write(']', end - 1);
  const slice = bytes.subarray(start - 1, end);
  const text = textOf(slice, keeping);
  bytes[start - 1] = before;
  bytes[end - 1] = after;
  return text;
}

/**
 * Parses a compact JSON array of objects a few rows at a time, dropping their bulk and letting other
 * requests run in between. It cuts where an object opens as the first one did. That is a guess, but a
 * slice parses only if it was right. Returns nothing if the body must be parsed in one piece.
 */
export async function parseInSlices(
  bytes: Buffer,
  keeping: Keeping,
): Promise<unknown[] | undefined> {
  const [, first, second] = (bytes.toString('latin1', 0, 1) === '[' && openingAt(bytes, 1)) || [];
  if (!first) return undefined;
  const seam = Buffer.from(`},${first}`);
  const nextRow = (from: number) => {
    for (let at = bytes.indexOf(seam, from); at !== -1; at = bytes.indexOf(seam, at + 1)) {
      if (openingAt(bytes, at + 2)?.[2] === second) return at + 2;
    }
    return bytes.length;
  };

  const rows: unknown[] = [];
  const pace = new Pace('replies', undefined);
  for (let start = 1; start < bytes.length; ) {
    const end = nextRow(start + SLICE_BYTES);
    if (end - start > MAX_SLICE_BYTES) return undefined;
    const slice = pace.spend((end - start) / BYTES_PER_WORK);
    if (slice) await slice;
    try {
      const slice: unknown[] = JSON.parse(bracketed(bytes, start, end, keeping));
      dropBulk(slice);
      for (const row of slice) rows.push(row);
    } catch {
      return undefined;
    }
    start = end;
  }
  return rows;
}

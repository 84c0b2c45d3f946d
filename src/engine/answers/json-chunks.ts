import { setImmediate as nextSlice } from 'node:timers/promises';
import type { MaybePromise } from '../../base/maybe-promise.js';

/** A few milliseconds of work. */
const SLICE_BYTES = 512 << 10;
const SCALAR_BYTES = 6;

const isLeaf = (value: unknown): boolean =>
  typeof value !== 'object' || value === null || 'toJSON' in value;

/** The size of a value as JSON. A long list is judged by three of its items. */
function guessBytes(value: unknown): number {
  if (typeof value === 'string') return value.length + 3;
  if (isLeaf(value)) return SCALAR_BYTES;
  let bytes = 2;
  if (Array.isArray(value)) {
    const samples = value.length > 3 ? [value[0], value[value.length >> 1], value.at(-1)] : value;
    for (const item of samples) bytes += (guessBytes(item) * value.length) / samples.length;
  } else {
    const object = value as Record<string, unknown>;
    for (const key in object) bytes += key.length + 3 + guessBytes(object[key]);
  }
  return bytes;
}

function* listPieces(items: unknown[]): Generator<string> {
  for (let start = 0; start < items.length; ) {
    let end = start;
    for (let bytes = 0; end < items.length; end += 1) {
      bytes += guessBytes(items[end]);
      if (bytes > SLICE_BYTES) break;
    }
    if (start > 0) yield ',';
    if (end > start) yield JSON.stringify(items.slice(start, end)).slice(1, -1);
    else yield* pieces(items[start]);
    start = Math.max(end, start + 1);
  }
}

function* pieces(value: unknown): Generator<string> {
  if (isLeaf(value) || guessBytes(value) <= SLICE_BYTES) {
    yield JSON.stringify(value);
  } else if (Array.isArray(value)) {
    yield '[';
    yield* listPieces(value);
    yield ']';
  } else {
    const entries = Object.entries(value as object).filter(([, item]) => item !== undefined);
    yield '{';
    for (const [index, [key, item]] of entries.entries()) {
      yield `${index > 0 ? ',' : ''}${JSON.stringify(key)}:`;
      yield* pieces(item);
    }
    yield '}';
  }
}

async function inSlices(value: unknown): Promise<Buffer[]> {
  const chunks: Buffer[] = [];
  let text = '';
  for (const piece of pieces(value)) {
    text += piece;
    if (text.length < SLICE_BYTES / 2) continue;
    chunks.push(Buffer.from(text));
    text = '';
    await nextSlice();
  }
  return text ? [...chunks, Buffer.from(text)] : chunks;
}

/** A value as JSON. A large one is written a slice at a time, with others' requests in between. */
export function jsonChunks(value: unknown): MaybePromise<Buffer[]> {
  return guessBytes(value) <= SLICE_BYTES ? [Buffer.from(JSON.stringify(value))] : inSlices(value);
}

export const bytesIn = (chunks: readonly Uint8Array[]) =>
  chunks.reduce((sum, chunk) => sum + chunk.length, 0);

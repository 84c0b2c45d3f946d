import { getHeapStatistics, setFlagsFromString } from 'node:v8';

export const heapLimit = () => getHeapStatistics().heap_size_limit;

/**
 * V8 lets a large heap grow to four times what is alive before it collects, and each refresh of the
 * mirror leaves a list of garbage. This holds it to twice, as on a small heap, unless Node was told otherwise.
 */
export function limitHeapGrowth(): void {
  if (!process.execArgv.some((flag) => /^--heap.growing.percent/.test(flag)))
    setFlagsFromString('--heap-growing-percent=100');
}

/** Parsing shares strings up to this length between all who hold them. */
const SHARED_STRING_LENGTH = 10;

/** About how much of the heap a parsed value takes. */
export function heapBytes(value: unknown): number {
  if (typeof value === 'string') return value.length > SHARED_STRING_LENGTH ? 20 + value.length : 0;
  if (typeof value !== 'object' || value === null) return 0;
  let bytes = 32;
  if (Array.isArray(value)) for (const item of value) bytes += 8 + heapBytes(item);
  else for (const key in value) bytes += 8 + heapBytes((value as Record<string, unknown>)[key]);
  return bytes;
}

import { heapLimit } from '../base/heap.js';
import type { Mirror } from './mirror.js';
import { RowMemory } from './row-memory.js';
import { SharedScans } from './shared-scans.js';

/** What the lists of all requests to one gateway share. */
export interface ListSources {
  memory: RowMemory;
  scans: SharedScans;
  mirror?: Mirror | undefined;
}

export const withoutMirror = ({ memory, scans }: ListSources): ListSources => ({ memory, scans });

const HEAP_SHARE = 1 / 4;
const LARGE_SCAN_BYTES = 32 << 20;

/** With 0 for `maxHeldBytes`, the budget follows from the size of the heap. */
export function listSources({ maxHeldBytes = 0, asmMaxConcurrency = 8 } = {}): ListSources {
  const budget = maxHeldBytes || Math.floor(heapLimit() * HEAP_SHARE);
  return {
    memory: new RowMemory(budget, Math.max(8, 2 * asmMaxConcurrency)),
    scans: new SharedScans(Math.min(LARGE_SCAN_BYTES, budget / 8)),
  };
}

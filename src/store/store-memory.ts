import { heapLimit } from '../base/heap.js';
import { PastLists } from './history/past-lists.js';
import { RowMemory } from './row-memory.js';
import { OldVersions } from './versions.js';

const HEAP_SHARE = 1 / 4;

/** What counts against `GATEWAY_MAX_HELD_BYTES`, for the stores of all appliances together. */
export class StoreMemory {
  readonly rows: RowMemory;
  /** The earlier readings of polls, which slow subscribers keep alive. */
  readonly oldReadings: OldVersions;
  readonly pastLists: PastLists;

  /** With 0 for `maxHeldBytes`, the budget follows from the size of the heap. */
  constructor({ maxHeldBytes = 0, asmMaxConcurrency = 8 } = {}, appliances = 1) {
    const budget = maxHeldBytes || Math.floor(heapLimit() * HEAP_SHARE);
    this.rows = new RowMemory(budget, Math.max(8, 2 * asmMaxConcurrency), appliances);
    this.oldReadings = new OldVersions('GATEWAY_MAX_HELD_BYTES', budget);
    this.pastLists = new PastLists(Math.floor(budget / 2));
  }
}

import { heapLimit } from '../base/heap.js';
import type { Past } from './history/past.js';
import { PastLists } from './history/past-lists.js';
import { PastSource } from './history/past-source.js';
import { LiveSource } from './live-source.js';
import type { Mirror } from './mirror.js';
import { MirrorSource } from './mirror-source.js';
import type { Reader } from './reader.js';
import { RowMemory } from './row-memory.js';
import { SharedScans } from './shared-scans.js';
import type { ListSource } from './source.js';
import { OldVersions } from './versions.js';

const HEAP_SHARE = 1 / 4;
const LARGE_SCAN_BYTES = 32 << 20;

/** The lists that the process keeps of one appliance: in the mirror, in running scans, and of the past. */
export class ListStore {
  readonly memory: RowMemory;
  /** The earlier readings of polls, which slow subscribers keep alive. */
  readonly oldReadings: OldVersions;
  readonly pastLists: PastLists;
  readonly #scans: SharedScans;

  /** With 0 for `maxHeldBytes`, the budget follows from the size of the heap. */
  constructor(
    { maxHeldBytes = 0, asmMaxConcurrency = 8 } = {},
    readonly mirror?: Mirror,
  ) {
    const budget = maxHeldBytes || Math.floor(heapLimit() * HEAP_SHARE);
    this.memory = new RowMemory(budget, Math.max(8, 2 * asmMaxConcurrency));
    this.oldReadings = new OldVersions('GATEWAY_MAX_HELD_BYTES', budget);
    this.pastLists = new PastLists(Math.floor(budget / 2));
    this.#scans = new SharedScans(Math.min(LARGE_SCAN_BYTES, budget / 8));
  }

  /** The one place that decides where a request's lists come from. */
  view(reader: Reader, isLive: boolean, past?: Past): ListSource {
    if (past) return new PastSource(reader, past, this.pastLists);
    const live = new LiveSource(reader, this.#scans);
    const { mirror } = this;
    return !isLive && mirror?.serves(reader.client) ? new MirrorSource(reader, mirror, live) : live;
  }
}

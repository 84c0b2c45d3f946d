import type { Past } from './history/past.js';
import type { PastLists } from './history/past-lists.js';
import { PastSource } from './history/past-source.js';
import { LiveSource } from './live-source.js';
import type { Mirror } from './mirror.js';
import { MirrorSource } from './mirror-source.js';
import type { Reader } from './reader.js';
import type { RowMemory } from './row-memory.js';
import { SharedScans } from './shared-scans.js';
import type { ListSource } from './source.js';
import { StoreMemory } from './store-memory.js';
import type { OldVersions } from './versions.js';

const LARGE_SCAN_BYTES = 32 << 20;

/** The lists that the process keeps of one appliance: in the mirror, in running scans, and of the past. */
export class ListStore {
  readonly memory: RowMemory;
  readonly oldReadings: OldVersions;
  readonly pastLists: PastLists;
  readonly #scans: SharedScans;

  constructor(
    { rows, oldReadings, pastLists } = new StoreMemory(),
    readonly mirror?: Mirror,
  ) {
    this.memory = rows;
    this.oldReadings = oldReadings;
    this.pastLists = pastLists;
    this.#scans = new SharedScans(Math.min(LARGE_SCAN_BYTES, rows.budget / 8));
  }

  /** The one place that decides where a request's lists come from. */
  view(reader: Reader, isLive: boolean, past?: Past): ListSource {
    if (past) return new PastSource(reader, past, this.pastLists);
    const live = new LiveSource(reader, this.#scans);
    const { mirror } = this;
    return !isLive && mirror?.serves(reader.client) ? new MirrorSource(reader, mirror, live) : live;
  }
}

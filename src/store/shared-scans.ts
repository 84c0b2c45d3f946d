import type { AsmClient } from '../asm/client.js';
import { remember } from '../base/remember.js';
import type { RowList } from './row-list.js';
import type { Lease } from './row-memory.js';
import type { ListKey } from './source.js';

export interface Scan {
  client: AsmClient;
  lease: Lease;
  rows: Promise<RowList>;
  startedAt: number;
  isDone: boolean;
  /** The count of writes when it began. */
  generation: number;
}

const keyOf = ({ resource, full }: ListKey, { session }: AsmClient) =>
  `${session.id} ${resource.path} ${full}`;

/** The scans of running requests, which others may share. */
export class SharedScans {
  readonly #scans = new Map<string, Set<Scan>>();

  /** From this size on, rows that are a little old are better than a second copy. */
  constructor(private readonly largeBytes: number) {}

  /** Returns the way to withdraw it. */
  offer(list: ListKey, scan: Scan): () => void {
    const key = keyOf(list, scan.client);
    const offered = remember(this.#scans, key, () => new Set()).add(scan);
    return () => {
      if (offered.delete(scan) && offered.size === 0) this.#scans.delete(key);
    };
  }

  /** A scan as the same ASM user, since the last write, that is large or has yet to get a reply. */
  find(list: ListKey, client: AsmClient): Scan | undefined {
    const { queue } = client.appliance.channel;
    const isNew = ({ isDone, lease, client: { caller } }: Scan) =>
      !isDone && lease.bytes === 0 && (caller === client.caller || !queue.hasBacklog(caller));
    return this.findLarge(list, client) ?? this.#current(list, client).find(isNew);
  }

  /** The oldest, so that of two that run side by side, the same one always gives way. */
  findLarge(list: ListKey, client: AsmClient): Scan | undefined {
    return this.#current(list, client).find(
      ({ lease }) => lease.bytes + lease.savedBytes >= this.largeBytes,
    );
  }

  #current(list: ListKey, client: AsmClient): Scan[] {
    const { reads, options } = client.appliance;
    return [...(this.#scans.get(keyOf(list, client)) ?? [])].filter(
      ({ generation, startedAt }) =>
        generation === reads.generation &&
        client.freshness.accepts(startedAt - options.cache.ttlMs),
    );
  }
}

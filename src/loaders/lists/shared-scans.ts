import type { AsmClient } from '../../asm/client.js';
import type { Row } from '../../asm/wire/value.js';
import { remember } from '../../base/remember.js';
import type { Holding } from './row-memory.js';

export interface Scan {
  client: AsmClient;
  holding: Holding;
  rows: Promise<Row[]>;
  startedAt: number;
  isDone: boolean;
  /** The count of writes when it began. */
  generation: number;
}

/** The whole lists that running requests hold, for those that others should not read again. */
export class SharedScans {
  readonly #scans = new Map<string, Set<Scan>>();

  /** From this size on, rows that are a little old are better than a second copy. */
  constructor(private readonly largeBytes: number) {}

  /** Returns the way to withdraw it. */
  offer(list: string, scan: Scan): () => void {
    const key = `${scan.client.session.id} ${list}`;
    const offered = remember(this.#scans, key, () => new Set()).add(scan);
    return () => {
      if (offered.delete(scan) && offered.size === 0) this.#scans.delete(key);
    };
  }

  /** A scan as the same ASM user, since the last write, that is large or has yet to get a reply. */
  find(list: string, client: AsmClient): Scan | undefined {
    const { reads, channel, options } = client.appliance;
    for (const scan of this.#scans.get(`${client.session.id} ${list}`) ?? []) {
      const { caller } = scan.client;
      const isCurrent =
        scan.generation === reads.generation &&
        client.freshness.accepts(scan.startedAt - options.cache.ttlMs);
      const isNew =
        !scan.isDone &&
        scan.holding.bytes === 0 &&
        (caller === client.caller || !channel.queue.hasBacklog(caller));
      if (isCurrent && (isNew || scan.holding.bytes >= this.largeBytes)) return scan;
    }
    return undefined;
  }
}

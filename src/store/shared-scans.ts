import type { AsmClient } from '../asm/client.js';
import type { Row } from '../asm/wire/value.js';
import { remember } from '../base/remember.js';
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
    const { queue } = client.appliance.channel;
    const isNew = ({ isDone, holding, client: { caller } }: Scan) =>
      !isDone && holding.bytes === 0 && (caller === client.caller || !queue.hasBacklog(caller));
    return this.findLarge(list, client) ?? this.#current(list, client).find(isNew);
  }

  /** The oldest, so that of two that run side by side, the same one always gives way. */
  findLarge(list: string, client: AsmClient): Scan | undefined {
    return this.#current(list, client).find(
      ({ holding }) => holding.bytes + holding.savedBytes >= this.largeBytes,
    );
  }

  #current(list: string, client: AsmClient): Scan[] {
    const { reads, options } = client.appliance;
    return [...(this.#scans.get(`${client.session.id} ${list}`) ?? [])].filter(
      ({ generation, startedAt }) =>
        generation === reads.generation &&
        client.freshness.accepts(startedAt - options.cache.ttlMs),
    );
  }
}

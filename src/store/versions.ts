import { limitExceeded } from '../base/errors.js';
import { remember } from '../base/remember.js';

/** Ends whoever holds a version, so that its memory is freed. */
export type Evict = (reason: Error) => void;

/** One content of a list or a poll. Later versions have higher ids, among all lineages. */
export interface Version {
  readonly id: number;
  readonly bytes: number;
  readonly lineage: Lineage;
  /** What its lineage had replaced when it was made. */
  readonly replacedBefore: number;
}

let ids = 0;

/** The versions of one thing, each of which may share parts with the one before. */
export class Lineage {
  replacedBytes = 0;

  /** `replacedBytes` is what the version before has and this one does not. */
  next(bytes: number, replacedBytes: number): Version {
    this.replacedBytes += replacedBytes;
    ids += 1;
    return { id: ids, bytes, lineage: this, replacedBefore: this.replacedBytes };
  }
}

/** Counts the replaced versions that requests and streams keep alive. */
export class OldVersions {
  readonly #leases = new Map<Version, Set<{ evict: Evict }>>();

  constructor(
    private readonly limitName: string,
    readonly maxBytes: number,
  ) {}

  /** Each counts only for what the next version that is alive does not share with it. */
  get bytes(): number {
    const later = new Map<Lineage, number>();
    let sum = 0;
    for (const { lineage, bytes, replacedBefore } of this.#oldestFirst().reverse()) {
      sum += Math.min(bytes, (later.get(lineage) ?? lineage.replacedBytes) - replacedBefore);
      later.set(lineage, replacedBefore);
    }
    return sum;
  }

  /** The returned function ends the lease. */
  lease(version: Version, evict: Evict): () => void {
    const lease = { evict };
    const leases = remember(this.#leases, version, () => new Set()).add(lease);
    return () => {
      if (leases.delete(lease) && leases.size === 0) this.#leases.delete(version);
    };
  }

  /** Evicts holders, of the oldest version first, until the rest fit beside `currentBytes`. */
  makeRoom(currentBytes: number): void {
    for (const version of this.#oldestFirst()) {
      if (currentBytes + this.bytes <= this.maxBytes) return;
      if (version.replacedBefore === version.lineage.replacedBytes) continue;
      const leases = [...(this.#leases.get(version) ?? [])];
      this.#leases.delete(version);
      const problem =
        'This has fallen too far behind, and the old rows that it needs no longer fit in memory. Read faster or ask for less, and begin afresh';
      for (const { evict } of leases) evict(limitExceeded(this.limitName, this.maxBytes, problem));
    }
  }

  #oldestFirst(): Version[] {
    return [...this.#leases.keys()].sort((a, b) => a.id - b.id);
  }
}

import { wireDate } from './dates.js';
import type { Mint } from './estate/mint.js';
import { JobRunner } from './jobs/runner.js';
import { Memo } from './memo.js';
import type { Row } from './rows.js';
import type { Account, Behaviour, Estate, Product } from './types.js';
import { RowCache } from './wire/row-cache.js';

class Caches {
  /** Positions in a list, by the value of one column. */
  readonly indexes = new Memo<Map<string, number[]>>();
  readonly sortedLists = new Memo<Row[]>();
  readonly encodedRows = new RowCache();
}

/** The state of one simulated appliance. Knows no HTTP. */
export class Appliance {
  readonly jobs: JobRunner;
  /** Usage ids, by network id and then address. */
  readonly reservations = new Map<string, Map<string, string>>();
  readonly clearedSensorLogs = new Set<string>();
  /** The status of each named job. */
  readonly jobHistory = new Map<string, string>();
  /** Rows from a recording, which are served with every property that they came with. */
  readonly recordedRows = new WeakSet<Row>();
  #caches: Caches | undefined;
  #lastChange = 0;
  #shuffles = 0;

  constructor(
    readonly estate: Estate,
    readonly behaviour: Behaviour,
    readonly accounts: Account[],
    readonly mint: Mint,
    /** Updates what follows from the rest of the estate. */
    private readonly derive?: (estate: Estate) => void,
  ) {
    this.jobs = new JobRunner(behaviour, () => this.noteChange());
  }

  get product(): Product {
    return this.mint.product;
  }

  now(): number {
    return Date.now() + this.behaviour.clockOffsetMs;
  }

  /** The date of a change. No two are equal, so that a client can tell any two versions apart. */
  changeDate(): string {
    this.#lastChange = Math.max(Date.now(), this.#lastChange + 1);
    return wireDate(this.#lastChange + this.behaviour.clockOffsetMs);
  }

  nextShuffle(): number {
    return ++this.#shuffles;
  }

  /** Undefined while callers may change the estate behind our back. */
  get caches(): Caches | undefined {
    this.#caches = this.behaviour.staticEstate ? (this.#caches ?? new Caches()) : undefined;
    return this.#caches;
  }

  noteChange(): void {
    this.derive?.(this.estate);
    this.#caches = undefined;
  }
}

import type { Row } from '../asm/wire/value.js';
import type { Rereads } from './mirror-collection.js';

/** The clocks of replicas agree to within this. */
export const CLOCK_SLACK_MS = 1000;

/** Remembers this process's writes to a list until the leader's readings are sure to include them. */
export class RecentWrites {
  readonly #rows = new Map<string, { row: Row | null; certainFrom: number }>();
  #listCertainFrom = 0;

  noteRows(rereads: Rereads, readAt: number): void {
    for (const [id, row] of rereads)
      this.#rows.set(id, { row, certainFrom: readAt + CLOCK_SLACK_MS });
  }

  /** For a write that may have changed any row. */
  noteList(): void {
    this.#listCertainFrom = Date.now() + CLOCK_SLACK_MS;
  }

  /** Whether a reading begun then may lack a write whose rows are unknown. */
  needsLaterReading(readAt: number): boolean {
    return readAt < this.#listCertainFrom;
  }

  /** The rows to lay over a reading begun then. */
  rowsAfter(readAt: number): Rereads {
    this.forgetBefore(readAt);
    return new Map([...this.#rows].map(([id, { row }]) => [id, row]));
  }

  forgetBefore(readAt: number): void {
    for (const [id, { certainFrom }] of this.#rows)
      if (certainFrom <= readAt) this.#rows.delete(id);
  }
}

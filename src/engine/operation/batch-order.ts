import type { Obstacle } from '../access/write-rights.js';

function gate() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

/** What the mutations of a batch lack between them, known once every operation has told its part. */
class Lacks {
  readonly #told = new Map<Place, readonly Obstacle[]>();
  readonly #complete = gate();

  constructor(private readonly count: number) {}

  tell(place: Place, lacked: readonly Obstacle[] = []): void {
    if (!this.#told.has(place)) this.#told.set(place, lacked);
    if (this.#told.size === this.count) this.#complete.open();
  }

  async all(): Promise<Obstacle[]> {
    await this.#complete.opened;
    return [...this.#told.values()].flat();
  }
}

/** The place of one operation in a batch. Queries run side by side, and a mutation runs alone. */
export class Place {
  readonly #ended = gate();
  readonly #writesNoMore = gate();

  constructor(
    private readonly earlier: readonly Place[],
    private readonly lacks: Lacks,
  ) {}

  get position(): number {
    return this.earlier.length;
  }

  /** Adds what this mutation lacks to what the others do. It comes before `turn`. */
  pool(lacked: readonly Obstacle[]): Promise<Obstacle[]> {
    this.lacks.tell(this, lacked);
    return this.lacks.all();
  }

  /** A query sees the writes before it. A mutation also waits for queries, whose reads it discards. */
  turn(isMutation: boolean): Promise<unknown> {
    this.lacks.tell(this);
    if (!isMutation) this.#writesNoMore.open();
    return Promise.all(
      this.earlier.map((place) => (isMutation ? place.#ended : place.#writesNoMore).opened),
    );
  }

  /** Called however the operation ends, even if it never asked for its turn. */
  leave(): void {
    this.lacks.tell(this);
    this.#writesNoMore.open();
    this.#ended.open();
  }
}

/** The operations that one request carries, in the order in which they were sent. */
export class Batch {
  readonly #places: Place[] = [];
  readonly #lacks: Lacks;

  constructor(readonly operations: readonly unknown[]) {
    this.#lacks = new Lacks(operations.length);
  }

  nextPlace(): Place {
    const place = new Place([...this.#places], this.#lacks);
    this.#places.push(place);
    return place;
  }
}

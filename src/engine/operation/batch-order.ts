function gate() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

/** The place of one operation in a batch. Queries run side by side, and a mutation runs alone. */
export class Place {
  readonly #ended = gate();
  readonly #writesNoMore = gate();

  constructor(private readonly earlier: readonly Place[]) {}

  get position(): number {
    return this.earlier.length;
  }

  /** A query sees the writes before it. A mutation also waits for queries, whose reads it discards. */
  turn(isMutation: boolean): Promise<unknown> {
    if (!isMutation) this.#writesNoMore.open();
    return Promise.all(
      this.earlier.map((place) => (isMutation ? place.#ended : place.#writesNoMore).opened),
    );
  }

  /** Called however the operation ends, even if it never asked for its turn. */
  leave(): void {
    this.#writesNoMore.open();
    this.#ended.open();
  }
}

/** The operations that one request carries, in the order in which they were sent. */
export class Batch {
  readonly #places: Place[] = [];

  constructor(readonly operations: readonly unknown[]) {}

  nextPlace(): Place {
    const place = new Place([...this.#places]);
    this.#places.push(place);
    return place;
  }
}

const MAX_ENTRIES = 256;

/** Values derived from the estate, kept only while the estate is promised to be static. */
export class Memo<T> {
  readonly #values = new Map<string, T>();

  get(key: string, compute: () => T): T {
    const known = this.#values.get(key);
    if (known !== undefined) return known;
    // Callers choose some keys, through `sort`, so the number must be bounded.
    if (this.#values.size >= MAX_ENTRIES) this.#values.clear();
    const value = compute();
    this.#values.set(key, value);
    return value;
  }
}

/** A number that a double would change, such as `1.50` or one of twenty digits. */
export class ExactNumber {
  /** How many JSON.stringify has met, and so written as text. */
  static met = 0;
  readonly #digits: string;

  constructor(digits: string) {
    this.#digits = digits;
  }

  toString(): string {
    return this.#digits;
  }

  toJSON(): string {
    ExactNumber.met++;
    return this.#digits;
  }
}

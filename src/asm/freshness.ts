/** How old the data in one answer may be, and how old it is. Times are epoch milliseconds. */
export class Freshness {
  /** When the oldest kept data that was used began to be read. */
  asOf: number | undefined;
  #notBefore = 0;

  constructor(private readonly maxAgeMs = Number.POSITIVE_INFINITY) {}

  /** From the `Cache-Control` of a request. What it does not understand it leaves, as HTTP asks. */
  static fromHeader(cacheControl: string | null | undefined): Freshness {
    const ages = (cacheControl ?? '').split(',').map((directive) => {
      const [, seconds] = /^\s*max-age\s*=\s*"?(\d+)"?\s*$/i.exec(directive) ?? [];
      if (seconds !== undefined) return Number(seconds) * 1000;
      return /^\s*(no-cache|max-age)\b/i.test(directive) ? 0 : Number.POSITIVE_INFINITY;
    });
    return new Freshness(Math.min(...ages));
  }

  accepts(readAt: number): boolean {
    return this.maxAgeMs > 0 && readAt >= this.#notBefore && Date.now() - readAt <= this.maxAgeMs;
  }

  note(readAt: number): void {
    this.asOf = Math.min(this.asOf ?? readAt, readAt);
  }

  /** For an answer whose age has been told while it is still being made: admits nothing older. */
  settle(): void {
    this.#notBefore ||= this.asOf ?? Date.now();
  }
}

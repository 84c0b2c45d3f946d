/** Gathers a body. If its length is known, it is copied as it arrives, and not in one long step at the end. */
export class BodyBuffer {
  size = 0;
  #whole: Buffer | undefined;
  readonly #chunks: Buffer[] = [];

  constructor(private readonly length: number | undefined) {}

  add(chunk: Buffer): void {
    if (this.length === undefined) {
      this.#chunks.push(chunk);
    } else {
      this.#whole ??= Buffer.allocUnsafe(this.length);
      chunk.copy(this.#whole, this.size);
    }
    this.size += chunk.length;
  }

  bytes(): Buffer {
    return this.#whole?.subarray(0, this.size) ?? Buffer.concat(this.#chunks);
  }
}

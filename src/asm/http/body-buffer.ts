// Fresh memory costs a page fault for every 4 KB, which for a large reply takes longer than parsing it.
// So the buffers of large replies are used again, for as long as such replies keep coming.

const LARGE_BYTES = 256 << 10;
const MAX_SPARE_BYTES = 96 << 20;
const SPARE_MS = 5000;

const lent = new WeakSet<ArrayBufferLike>();
const spares: ArrayBufferLike[] = [];
const expiry = setTimeout(() => spares.splice(0), SPARE_MS).unref();

function take(length: number): Buffer {
  if (length < LARGE_BYTES) return Buffer.allocUnsafe(length);
  const index = spares.findIndex(({ byteLength }) => byteLength >= length);
  // Room to spare lets a slightly longer reply fit, and costs nothing until it is written to.
  const [memory = Buffer.allocUnsafeSlow(Math.ceil(length * 1.25)).buffer] =
    index === -1 ? [] : spares.splice(index, 1);
  lent.add(memory);
  return Buffer.from(memory, 0, length);
}

/** For a body that nothing will read again. */
export function recycle({ buffer }: Buffer): void {
  if (!lent.delete(buffer)) return;
  spares.push(buffer);
  spares.sort((a, b) => a.byteLength - b.byteLength);
  while (spares.reduce((sum, { byteLength }) => sum + byteLength, 0) > MAX_SPARE_BYTES)
    spares.shift();
  expiry.refresh();
}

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
      this.#whole ??= take(this.length);
      chunk.copy(this.#whole, this.size);
    }
    this.size += chunk.length;
  }

  bytes(): Buffer {
    if (this.#whole) return this.#whole.subarray(0, this.size);
    const whole = take(this.size);
    this.#chunks.reduce((at, chunk) => at + chunk.copy(whole, at), 0);
    return whole;
  }
}

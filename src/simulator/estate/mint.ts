import { cycle } from '../rows.js';
import type { Product, RowSize } from '../types.js';

const FIRST_DAY = { asm: Date.UTC(2016, 0, 4), powerflex: Date.UTC(2024, 0, 4) };
const SPAN_MS = 240 * 86_400_000;

const hex8 = (value: number): string => (value >>> 0).toString(16).padStart(8, '0');

/** The source of everything made up. The same seed gives the same sequence. */
export class Mint {
  #state: number;
  #ids = 0;
  #tags = 0;
  #addresses = 0;
  readonly #idPrefix: string;
  readonly #tagOffset: number;

  constructor(
    seed: number,
    readonly rowSize: RowSize,
    readonly product: Product = 'asm',
  ) {
    // Xorshift never leaves zero, and needs a few rounds to separate small seeds.
    this.#state = Math.imul(seed, 0x9e3779b1) ^ 0x5bd1e995 || 1;
    this.#idPrefix = [this.#next(), this.#next(), this.#next()].map(hex8).join('');
    this.#tagOffset = this.below(36 ** 6);
  }

  #next(): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return this.#state >>> 0;
  }

  below(limit: number): number {
    return Math.floor((this.#next() / 2 ** 32) * limit);
  }

  chance(probability: number): boolean {
    return this.#next() / 2 ** 32 < probability;
  }

  oneOf<T>(items: readonly [T, ...T[]]): T {
    return cycle(items, this.below(items.length));
  }

  shuffled<T>(items: readonly T[]): T[] {
    return items
      .map((item) => ({ item, rank: this.#next() }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ item }) => item);
  }

  /** 32 hex digits. An odd multiplier keeps ids unique while hiding their order. */
  id(): string {
    return this.#idPrefix + hex8(Math.imul(++this.#ids, 0x2c9277b5));
  }

  uuid(): string {
    const digits = hex8(this.#next()) + this.id().slice(8);
    return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-').toUpperCase();
  }

  /** Unique, because the stride shares no factor with 36. */
  serviceTag(): string {
    const serial = (this.#tagOffset + ++this.#tags * 1_345_325_473) % 36 ** 6;
    return `${serial.toString(36).toUpperCase().padStart(6, '0')}2`;
  }

  /** A private address that no other generated device has. */
  address(): string {
    const serial = this.#addresses++;
    const subnet = Math.floor(serial / 240);
    return `10.${20 + (subnet >> 8)}.${subnet & 255}.${10 + (serial % 240)}`;
  }

  /** From the range set aside for locally administered addresses. */
  macAddress(): string {
    return `02:00${hex8(this.#next()).toUpperCase().replace(/../g, ':$&')}`;
  }

  /** A time in a year of the product's own, in epoch milliseconds. */
  time(): number {
    return FIRST_DAY[this.product] + this.below(SPAN_MS / 1000) * 1000 + this.below(1000);
  }
}

import { limitExceeded } from '../../base/errors.js';

/** A request that holds no more than this never waits. */
const SMALL_BYTES = 1 << 20;
/** Calls for so little are not worth holding back. */
const SMALL_CALL_BYTES = 128 << 10;

interface Waiter {
  bytes: number;
  go(): void;
  fail(reason: unknown): void;
}

/** Rows that are counted until all who use them have let go. */
export class Holding {
  bytes = 0;
  users = 0;
}

/** One request's share of the memory for rows. */
export class Claim {
  reads = 0;
  readonly waiting: Waiter[] = [];
  readonly holdings = new Set<Holding>();

  /** `rank` is lower for an older request. */
  constructor(readonly rank: number) {}

  get bytes(): number {
    let sum = 0;
    for (const { bytes } of this.holdings) sum += bytes;
    return sum;
  }
}

/**
 * Counts the rows that running requests hold. Past the budget only the oldest that reads goes on,
 * so that one of them always ends and makes room.
 */
export class RowMemory {
  held = 0;
  peak = 0;
  readonly #active = new Set<Claim>();

  constructor(
    readonly budget: number,
    /** Large reads that one request may have under way. */
    private readonly maxReads: number,
  ) {}

  hold(claim: Claim, holding = new Holding()): Holding {
    if (!claim.holdings.has(holding)) holding.users += 1;
    claim.holdings.add(holding);
    return holding;
  }

  /** Makes a read that is expected to bring so many bytes, once there is room for them. */
  async read<Result>(
    claim: Claim,
    holding: Holding,
    expected: number,
    read: () => Promise<{ result: Result; bytes: number }>,
  ): Promise<Result> {
    this.#active.add(claim);
    if (this.#mayGo(claim, expected) && claim.waiting.length === 0) this.#begin(claim, expected);
    else await new Promise<void>((go, fail) => this.#enqueue(claim, { bytes: expected, go, fail }));
    try {
      const { result, bytes } = await read();
      if (holding.users > 0) {
        holding.bytes += bytes;
        this.held += bytes;
      }
      return result;
    } finally {
      this.held -= expected;
      this.peak = Math.max(this.peak, this.held);
      claim.reads -= 1;
      this.#admit();
    }
  }

  release(claim: Claim, holding: Holding): void {
    if (!claim.holdings.delete(holding)) return;
    holding.users -= 1;
    if (holding.users === 0) this.held -= holding.bytes;
    this.#admit();
  }

  /** The request is over. */
  close(claim: Claim, reason: unknown): void {
    for (const { fail } of claim.waiting.splice(0)) fail(reason);
    for (const holding of claim.holdings) this.release(claim, holding);
  }

  #enqueue(claim: Claim, waiter: Waiter): void {
    claim.waiting.push(waiter);
    this.#admit();
  }

  #begin(claim: Claim, bytes: number): void {
    claim.reads += 1;
    this.held += bytes;
  }

  #mayGo(claim: Claim, bytes: number): boolean {
    if (bytes > SMALL_CALL_BYTES && claim.reads >= this.maxReads) return false;
    const small = Math.min(SMALL_BYTES, this.budget / 16);
    return this.held + bytes <= this.budget || (claim.reads + 1) * bytes + claim.bytes <= small;
  }

  #admit(): void {
    for (const claim of this.#active)
      if (claim.reads === 0 && claim.waiting.length === 0) this.#active.delete(claim);
    const claims = [...this.#active].sort((a, b) => a.rank - b.rank);
    for (const claim of claims) {
      for (let [next] = claim.waiting; next; [next] = claim.waiting) {
        const mayGo = this.#mayGo(claim, next.bytes);
        if (!mayGo && (claim !== claims[0] || claim.reads >= this.maxReads)) break;
        const isHopeless = !mayGo && this.held > 2 * this.budget;
        // Room may yet be made, by reads that bring less than expected or by requests that end.
        const unending = () => claims.reduce((sum, { bytes }) => sum + bytes, 0);
        if (isHopeless && (claim.reads > 0 || unending() <= 2 * this.budget)) break;
        claim.waiting.shift();
        if (isHopeless) {
          next.fail(this.#tooMuch());
        } else {
          this.#begin(claim, next.bytes);
          next.go();
        }
      }
    }
    // An oldest claim that has just failed makes way for the next.
    const [oldest] = claims;
    if (oldest?.reads === 0 && oldest.waiting.length === 0) this.#admit();
  }

  #tooMuch() {
    const problem =
      'The rows that this needs do not fit in memory. Narrow it, or export it without an order';
    return limitExceeded('GATEWAY_MAX_HELD_BYTES', this.budget, problem);
  }
}

import { limitExceeded } from '../base/errors.js';
import { afterMicrotasks } from '../base/event-loop.js';
import { remember } from '../base/remember.js';

/** A request that holds no more than this never waits. */
const SMALL_BYTES = 1 << 20;
/** Calls for so little are not worth holding back. */
const SMALL_CALL_BYTES = 128 << 10;

interface Waiter {
  bytes: number;
  go(): void;
  fail(reason: unknown): void;
}

/** The rows of one reply, which several requests may have shared. */
interface Load {
  bytes: number;
  holdings: number;
}

export interface Read<Result> {
  /** Reads with one key that are under way together share a call. */
  key: string;
  expectedBytes: number;
  /** `identity` is the same for all who got the same rows. */
  run(): Promise<{ result: Result; bytes: number; identity: object | null | undefined }>;
  /** Waits for the time to go through the result. */
  sliceFor?(result: Result): Promise<void> | undefined;
}

/** Rows that are counted until all who use them have let go. */
export class Holding {
  bytes = 0;
  /** What its rows would take beyond that, had they not been packed. */
  savedBytes = 0;
  users = 0;
  readonly loads: Load[] = [];
}

/** One request's share of the memory for rows. */
export class Claim {
  /** Calls under way. */
  reads = 0;
  /** Reads from when they are asked for until the request has had time to ask for the next. */
  unfinished = 0;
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

const largest = (claims: Claim[]): Claim =>
  claims.reduce((found, claim) => (claim.bytes > found.bytes ? claim : found));

/**
 * Counts the rows that running requests hold. Past the budget only the oldest that reads goes on,
 * and past twice that only the largest, so that one of them always ends and makes room.
 */
export class RowMemory {
  held = 0;
  readonly #loads = new WeakMap<object, Load>();
  readonly #running = new Map<string, number>();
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

  /** Makes a read once there is room for it. One that joins another needs none. */
  async read<Result>(claim: Claim, holding: Holding, read: Read<Result>): Promise<Result> {
    claim.unfinished += 1;
    this.#active.add(claim);
    try {
      const result = await this.#call(claim, holding, read);
      await read.sliceFor?.(result);
      return result;
    } finally {
      // A scan keeps its place between two chunks, or each gap would let a younger one grow.
      afterMicrotasks(() => {
        claim.unfinished -= 1;
        if (claim.unfinished > 0) return;
        this.#active.delete(claim);
        this.#admit();
      });
    }
  }

  release(claim: Claim, holding: Holding): void {
    if (!claim.holdings.delete(holding)) return;
    holding.users -= 1;
    for (const load of holding.users === 0 ? holding.loads : []) {
      load.holdings -= 1;
      if (load.holdings === 0) this.held -= load.bytes;
    }
    this.#admit();
  }

  /** The request is over. */
  close(claim: Claim, reason: unknown): void {
    for (const { fail } of claim.waiting.splice(0)) fail(reason);
    for (const holding of claim.holdings) this.release(claim, holding);
  }

  async #call<Result>(
    claim: Claim,
    holding: Holding,
    { key, expectedBytes, run }: Read<Result>,
  ): Promise<Result> {
    const joins = this.#running.has(key);
    const expected = joins ? 0 : expectedBytes;
    if (joins || (this.#mayGo(claim, expected) && claim.waiting.length === 0))
      this.#begin(claim, expected);
    else await new Promise<void>((go, fail) => this.#enqueue(claim, { bytes: expected, go, fail }));
    this.#running.set(key, (this.#running.get(key) ?? 0) + 1);
    try {
      const { result, bytes, identity } = await run();
      if (identity && holding.users > 0)
        this.#count(
          holding,
          remember(this.#loads, identity, () => ({ bytes, holdings: 0 })),
        );
      return result;
    } finally {
      const others = (this.#running.get(key) ?? 1) - 1;
      if (others > 0) this.#running.set(key, others);
      else this.#running.delete(key);
      this.held -= expected;
      claim.reads -= 1;
      this.#admit();
    }
  }

  #count(holding: Holding, load: Load): void {
    if (load.holdings === 0) this.held += load.bytes;
    load.holdings += 1;
    holding.bytes += load.bytes;
    holding.loads.push(load);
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
    const claims = [...this.#active];
    if (claims.every(({ waiting }) => waiting.length === 0)) return;
    claims.sort((a, b) => a.rank - b.rank);
    const ceiling = 2 * this.budget;
    const favoured = this.held > ceiling ? largest(claims) : claims[0];
    for (const claim of claims) {
      for (let [next] = claim.waiting; next; [next] = claim.waiting) {
        const mayGo = this.#mayGo(claim, next.bytes);
        if (!mayGo && (claim !== favoured || claim.reads >= this.maxReads)) break;
        const isStuck = !mayGo && this.held > ceiling;
        // Room may yet be made, by reads that bring less than expected or by requests that end.
        const unending = () => claims.reduce((sum, { bytes }) => sum + bytes, 0);
        if (isStuck && (claim.reads > 0 || unending() <= ceiling)) break;
        claim.waiting.shift();
        if (isStuck && claim.bytes > ceiling) {
          next.fail(this.#tooMuch());
        } else {
          this.#begin(claim, next.bytes);
          next.go();
        }
      }
    }
  }

  #tooMuch() {
    const problem =
      'The rows that this needs do not fit in memory. Narrow it, or export it without an order';
    return limitExceeded('GATEWAY_MAX_HELD_BYTES', this.budget, problem);
  }
}

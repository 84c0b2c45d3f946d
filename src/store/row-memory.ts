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
  appliance: string;
  bytes: number;
  leases: number;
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
export class Lease {
  bytes = 0;
  /** What its rows would take beyond that, had they not been packed. */
  savedBytes = 0;
  users = 0;
  readonly loads: Load[] = [];
}

/** One request's share of the memory for rows, on one appliance. */
export class LeaseHolder {
  /** Calls under way. */
  reads = 0;
  /** Reads from when they are asked for until the request has had time to ask for the next. */
  unfinished = 0;
  readonly waiting: Waiter[] = [];
  readonly leases = new Set<Lease>();

  /** `rank` is lower for an older request. */
  constructor(
    readonly rank: number,
    readonly appliance = '',
  ) {}

  get bytes(): number {
    let sum = 0;
    for (const { bytes } of this.leases) sum += bytes;
    return sum;
  }
}

const ranksOf = (holders: LeaseHolder[]) => new Set(holders.map(({ rank }) => rank));

function oldestOfEach(oldestFirst: LeaseHolder[]): LeaseHolder[] {
  const oldest = new Map<string, LeaseHolder>();
  for (const holder of oldestFirst) remember(oldest, holder.appliance, () => holder);
  return [...oldest.values()];
}

/**
 * Counts the memory of the rows that running requests hold, and makes reads wait when it is short.
 * Over the budget, only the oldest request may read more. Over twice the budget, only the request
 * that holds the most may. Either way, one request can finish and free its rows.
 *
 * A slow appliance must not hold up the others. So the oldest request is chosen for each appliance,
 * and each appliance may always use an equal share of the budget.
 */
export class RowMemory {
  held = 0;
  readonly #loads = new WeakMap<object, Load>();
  readonly #running = new Map<string, number>();
  readonly #active = new Set<LeaseHolder>();
  readonly #heldOf = new Map<string, number>();
  /** By rank. A request that waits for one appliance keeps what it has of the others. */
  readonly #requests = new Map<number, Set<LeaseHolder>>();

  constructor(
    readonly budget: number,
    /** Large reads that one request may have under way. */
    private readonly maxReads: number,
    private readonly appliances = 1,
  ) {}

  hold(holder: LeaseHolder, lease = new Lease()): Lease {
    if (!holder.leases.has(lease)) lease.users += 1;
    holder.leases.add(lease);
    remember(this.#requests, holder.rank, () => new Set()).add(holder);
    return lease;
  }

  /** Makes a read once there is room for it. One that joins another needs none. */
  async read<Result>(holder: LeaseHolder, lease: Lease, read: Read<Result>): Promise<Result> {
    holder.unfinished += 1;
    this.#active.add(holder);
    try {
      const result = await this.#call(holder, lease, read);
      await read.sliceFor?.(result);
      return result;
    } finally {
      // A scan keeps its place between two chunks, or each gap would let a younger one grow.
      afterMicrotasks(() => {
        holder.unfinished -= 1;
        if (holder.unfinished > 0) return;
        this.#active.delete(holder);
        this.#admit();
      });
    }
  }

  release(holder: LeaseHolder, lease: Lease): void {
    if (!holder.leases.delete(lease)) return;
    const request = holder.leases.size === 0 ? this.#requests.get(holder.rank) : undefined;
    if (request?.delete(holder) && request.size === 0) this.#requests.delete(holder.rank);
    lease.users -= 1;
    for (const load of lease.users === 0 ? lease.loads : []) {
      load.leases -= 1;
      if (load.leases === 0) this.#add(load, -load.bytes);
    }
    this.#admit();
  }

  /** The request is over. */
  close(holder: LeaseHolder, reason: unknown): void {
    for (const { fail } of holder.waiting.splice(0)) fail(reason);
    for (const lease of holder.leases) this.release(holder, lease);
  }

  async #call<Result>(
    holder: LeaseHolder,
    lease: Lease,
    { key: ownKey, expectedBytes, run }: Read<Result>,
  ): Promise<Result> {
    const { appliance } = holder;
    const key = `${appliance} ${ownKey}`;
    const joins = this.#running.has(key);
    // Sums of fractions would not come back to 0.
    const expected = joins ? 0 : Math.ceil(expectedBytes);
    if (joins || (this.#mayGo(holder, expected) && holder.waiting.length === 0))
      this.#begin(holder, expected);
    else
      await new Promise<void>((go, fail) => this.#enqueue(holder, { bytes: expected, go, fail }));
    this.#running.set(key, (this.#running.get(key) ?? 0) + 1);
    try {
      const { result, bytes, identity } = await run();
      if (identity && lease.users > 0)
        this.#count(
          lease,
          remember(this.#loads, identity, () => ({
            appliance,
            bytes: Math.ceil(bytes),
            leases: 0,
          })),
        );
      return result;
    } finally {
      const others = (this.#running.get(key) ?? 1) - 1;
      if (others > 0) this.#running.set(key, others);
      else this.#running.delete(key);
      this.#add(holder, -expected);
      holder.reads -= 1;
      this.#admit();
    }
  }

  #add({ appliance }: Load | LeaseHolder, bytes: number): void {
    this.held += bytes;
    this.#heldOf.set(appliance, (this.#heldOf.get(appliance) ?? 0) + bytes);
  }

  #bytesOfRequest(rank: number): number {
    let sum = 0;
    for (const { bytes } of this.#requests.get(rank) ?? []) sum += bytes;
    return sum;
  }

  #count(lease: Lease, load: Load): void {
    if (load.leases === 0) this.#add(load, load.bytes);
    load.leases += 1;
    lease.bytes += load.bytes;
    lease.loads.push(load);
  }

  #enqueue(holder: LeaseHolder, waiter: Waiter): void {
    holder.waiting.push(waiter);
    this.#admit();
  }

  #begin(holder: LeaseHolder, bytes: number): void {
    holder.reads += 1;
    this.#add(holder, bytes);
  }

  #mayGo(holder: LeaseHolder, bytes: number): boolean {
    if (bytes > SMALL_CALL_BYTES && holder.reads >= this.maxReads) return false;
    if (this.held + bytes <= this.budget) return true;
    const ofAppliance = this.#heldOf.get(holder.appliance) ?? 0;
    if (ofAppliance + bytes <= this.budget / this.appliances) return true;
    const small = Math.min(SMALL_BYTES, this.budget / 16);
    return (holder.reads + 1) * bytes + holder.bytes <= small;
  }

  #admit(): void {
    const holders = [...this.#active];
    if (holders.every(({ waiting }) => waiting.length === 0)) return;
    holders.sort((a, b) => a.rank - b.rank);
    const ceiling = 2 * this.budget;
    const favoured = this.held > ceiling ? this.#ofLargest(holders) : oldestOfEach(holders);
    for (const holder of holders) {
      for (let [next] = holder.waiting; next; [next] = holder.waiting) {
        const mayGo = this.#mayGo(holder, next.bytes);
        if (!mayGo && (!favoured.includes(holder) || holder.reads >= this.maxReads)) break;
        const isStuck = !mayGo && this.held > ceiling;
        // Room may yet be made, by reads that bring less than expected or by requests that end.
        const unending = () =>
          [...ranksOf(holders)].reduce((sum, rank) => sum + this.#bytesOfRequest(rank), 0);
        if (isStuck && (holder.reads > 0 || unending() <= ceiling)) break;
        holder.waiting.shift();
        if (isStuck && this.#bytesOfRequest(holder.rank) > ceiling) {
          next.fail(this.#tooMuch());
        } else {
          this.#begin(holder, next.bytes);
          next.go();
        }
      }
    }
  }

  #ofLargest(holders: LeaseHolder[]): LeaseHolder[] {
    const largest = [...ranksOf(holders)].reduce((found, rank) =>
      this.#bytesOfRequest(rank) > this.#bytesOfRequest(found) ? rank : found,
    );
    return holders.filter(({ rank }) => rank === largest);
  }

  #tooMuch() {
    const problem =
      'The rows that this needs do not fit in memory. Narrow it, or export it without an order';
    return limitExceeded('GATEWAY_MAX_HELD_BYTES', this.budget, problem);
  }
}

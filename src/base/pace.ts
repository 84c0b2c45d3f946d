import { afterMicrotasks, type Backlog, eventLoop, SLICE_WORK } from './event-loop.js';
import { andThen, type MaybePromise } from './maybe-promise.js';

const STEP_WORK = 2000;
/** An answer stops growing while this many fields wait for ASM, as one reply may resume them all. */
const MAX_AWAITED_FIELDS = 8000;
const SORTED_AT_ONCE = 256;
const COMPARISON_WORK = 0.25;
/** The rows that a request's passes over lists may have in hand at once. One pass may have more. */
export const ROWS_AT_ONCE = 50_000;
/** The copies and sets that a pass makes without yielding cost about one value for so many rows. */
const ROWS_PER_WORK = 8;

/** An array, or a list that makes its items when they are asked for. */
export interface Items<Item> {
  readonly length: number;
  at(index: number): Item | undefined;
}

const arrayOf = <Item>(items: Items<Item>): Item[] =>
  Array.isArray(items)
    ? items
    : Array.from({ length: items.length }, (_, at) => items.at(at) as Item);

interface Waiter {
  work: number;
  go(): void;
  fail(reason: unknown): void;
}

let ranks = 0;

/** Cuts one request's work into slices, between which other requests run. */
export class Pace implements Backlog {
  readonly rank = ranks++;
  demand = 0;
  built = 0;
  #awaitedFields = 0;
  // Stacks, so that an answer is built depth first and few of its parts wait at a time.
  readonly #steps: Waiter[] = [];
  readonly #growth: Waiter[] = [];
  #onRest: (() => void)[] = [];
  #rowsInHand = 0;
  readonly #passes: { rows: number; go(): void }[] = [];

  constructor(
    readonly caller: string,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** Call before doing `work`. If it may not run now, returns a promise to await first. */
  spend(work: number): Promise<void> | undefined {
    this.demand += work;
    return eventLoop.take(work) ? undefined : this.#wait(this.#steps, work);
  }

  /** Like `spend`, but always waits for a later slice. */
  later(work: number): Promise<void> {
    this.demand += work;
    return this.#wait(this.#steps, work);
  }

  /** Holds a resolver's result back from the executor until there is time for its `work` fields. */
  grow<Value>(value: Value, work: number): MaybePromise<Value> {
    this.demand += work;
    return this.#admit(value, work);
  }

  /** Like `grow`, for items of `width` fields. A long list goes in slices, with `check` before each. */
  growList<Item>(
    items: Items<Item>,
    width: number,
    check: () => void,
  ): MaybePromise<MaybePromise<Item>[]> {
    const work = items.length * width;
    if (work <= SLICE_WORK) return andThen(this.grow(items, work), arrayOf);
    this.demand += work;
    const size = Math.ceil(STEP_WORK / width);
    return this.#wait(this.#growth, items.length).then(() => {
      check();
      const slices = Array.from({ length: Math.ceil(items.length / size) }, () =>
        this.#wait(this.#growth, size * width).then(check),
      );
      // Waiters resume last in, first out, so the first items take the last slice.
      return arrayOf(items).map((item, index) =>
        Promise.resolve(slices.at(-1 - Math.floor(index / size))).then(() => item),
      );
    });
  }

  /**
   * Runs a pass that builds something for each of so many `rows`, once there is room. Aliases then
   * multiply its time, but not its memory. It must not wait for another pass.
   */
  async pass<Result>(rows: number, run: () => MaybePromise<Result>): Promise<Result> {
    if (this.#passes.length === 0 && this.#hasRoom(rows)) this.#rowsInHand += rows;
    else await new Promise<void>((go) => this.#passes.push({ rows, go }));
    try {
      this.signal?.throwIfAborted();
      await this.spend(rows / ROWS_PER_WORK);
      return await run();
    } finally {
      this.#rowsInHand -= rows;
      for (let [next] = this.#passes; next && this.#hasRoom(next.rows); [next] = this.#passes) {
        this.#rowsInHand += next.rows;
        this.#passes.shift()?.go();
      }
    }
  }

  /** A loop that yields between slices. `weight` is the work for one item. */
  each<Item>(
    items: readonly Item[],
    weight: number,
    visit: (item: Item, index: number) => void,
    from = 0,
  ): MaybePromise<void> {
    const size = Math.ceil(STEP_WORK / 8 / weight);
    for (let start = from; start < items.length; start += size) {
      const end = Math.min(items.length, start + size);
      const run = () => {
        for (let index = start; index < end; index += 1) visit(items[index] as Item, index);
      };
      const slice = this.spend((end - start) * weight);
      if (slice) return slice.then(run).then(() => this.each(items, weight, visit, end));
      run();
    }
  }

  /** A stable sort that yields between slices. */
  async sort<Item>(items: readonly Item[], compare: (a: Item, b: Item) => number): Promise<Item[]> {
    if (items.length <= SORTED_AT_ONCE) {
      await this.spend(items.length * Math.log2(items.length + 1) * COMPARISON_WORK);
      return items.toSorted(compare);
    }
    const half = items.length >> 1;
    const left = await this.sort(items.slice(0, half), compare);
    const right = await this.sort(items.slice(half), compare);
    if (compare(left.at(-1) as Item, right[0] as Item) <= 0) return left.concat(right);
    const merged: Item[] = [];
    let [l, r] = [0, 0];
    await this.each(items, COMPARISON_WORK, () => {
      const takesLeft =
        r === right.length || (l < left.length && compare(left[l] as Item, right[r] as Item) <= 0);
      merged.push((takesLeft ? left[l++] : right[r++]) as Item);
    });
    return merged;
  }

  /** Counts a field as waiting for ASM, until the returned function is called. */
  awaitField(): () => void {
    this.#awaitedFields += 1;
    return this.#fieldArrived;
  }

  /** Calls back once all work that can run has run, so that a batch misses none of its keys. */
  readonly whenAtRest = (callback: () => void): void => {
    afterMicrotasks(() => (this.#next() ? this.#onRest.push(callback) : callback()));
  };

  release(): number {
    let work = 0;
    for (let stack = this.#next(); stack && work < STEP_WORK; stack = this.#next()) {
      const waiter = stack.pop() as Waiter;
      work += Math.max(1, waiter.work);
      if (stack === this.#growth) this.built += waiter.work;
      if (this.signal?.aborted) waiter.fail(this.signal.reason);
      else waiter.go();
    }
    return work;
  }

  hasMore(): boolean {
    if (this.#next()) return true;
    for (const callback of this.#onRest.splice(0)) callback();
    return false;
  }

  readonly #fieldArrived = () => {
    this.#awaitedFields -= 1;
    if (this.#awaitedFields === MAX_AWAITED_FIELDS - 1 && this.#next()) eventLoop.enqueue(this);
  };

  #hasRoom(rows: number): boolean {
    return this.#rowsInHand === 0 || this.#rowsInHand + rows <= ROWS_AT_ONCE;
  }

  #admit<Value>(value: Value, work: number): MaybePromise<Value> {
    const mayRun = this.#awaitedFields < MAX_AWAITED_FIELDS && eventLoop.take(work);
    return mayRun ? value : this.#wait(this.#growth, work).then(() => value);
  }

  #next(): Waiter[] | undefined {
    if (this.#steps.length > 0) return this.#steps;
    const mayGrow = this.#growth.length > 0 && this.#awaitedFields < MAX_AWAITED_FIELDS;
    return mayGrow ? this.#growth : undefined;
  }

  #wait(stack: Waiter[], work: number): Promise<void> {
    return new Promise((go, fail) => {
      stack.push({ work, go, fail });
      eventLoop.enqueue(this);
    });
  }
}

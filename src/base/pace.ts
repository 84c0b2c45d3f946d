import { afterMicrotasks, type Backlog, eventLoop, TURN_VALUES } from './event-loop.js';
import type { Maybe } from './maybe.js';

const SLICE_VALUES = 2000;
/** With this many fields waiting for ASM, an answer grows no further: they would all go on at once. */
const MAX_AWAITED_FIELDS = 8000;

interface Waiter {
  values: number;
  go(): void;
  fail(reason: unknown): void;
}

let ranks = 0;

/** Cuts one request's work into slices, between which other requests run. */
export class Pace implements Backlog {
  readonly rank = ranks++;
  demand = 0;
  #awaitedFields = 0;
  // Stacks, so that an answer is built depth first and few of its parts wait at a time.
  readonly #work: Waiter[] = [];
  readonly #growth: Waiter[] = [];
  #onRest: (() => void)[] = [];

  constructor(
    readonly caller: string,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** Before work of this size: nothing if it may run now, else a promise of its turn. */
  spend(values: number): Promise<void> | undefined {
    this.demand += values;
    return eventLoop.take(values) ? undefined : this.#wait(this.#work, values);
  }

  /** Waits for a turn even if there is time now, for work that is in no hurry. */
  later(values: number): Promise<void> {
    this.demand += values;
    return this.#wait(this.#work, values);
  }

  /** Gives an object of `values` fields to the executor, when there is time to complete it. */
  grow<Value>(value: Value, values: number): Maybe<Value> {
    this.demand += values;
    return this.#admit(value, values);
  }

  /** The same for a list, which is given in slices if it is long. `check` runs before each slice. */
  growList<Item>(items: Item[], width: number, check: () => void): Maybe<Maybe<Item>[]> {
    const values = items.length * width;
    if (values <= TURN_VALUES) return values === 0 ? items : this.grow(items, values);
    this.demand += values;
    const size = Math.ceil(SLICE_VALUES / width);
    return this.#wait(this.#growth, items.length).then(() => {
      const turns = Array.from({ length: Math.ceil(items.length / size) }, () =>
        this.#wait(this.#growth, size * width).then(check),
      );
      // The stack gives the last turn first.
      return items.map((item, index) =>
        Promise.resolve(turns.at(-1 - Math.floor(index / size))).then(() => item),
      );
    });
  }

  /** Visits items that cost `weight` values each. */
  each<Item>(
    items: readonly Item[],
    weight: number,
    visit: (item: Item, index: number) => void,
    from = 0,
  ): Maybe<void> {
    const size = Math.ceil(SLICE_VALUES / 8 / weight);
    for (let start = from; start < items.length; start += size) {
      const end = Math.min(items.length, start + size);
      const run = () => {
        for (let index = start; index < end; index += 1) visit(items[index] as Item, index);
      };
      const turn = this.spend((end - start) * weight);
      if (turn) return turn.then(run).then(() => this.each(items, weight, visit, end));
      run();
    }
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
    let values = 0;
    for (let stack = this.#next(); stack && values < SLICE_VALUES; stack = this.#next()) {
      const waiter = stack.pop() as Waiter;
      values += Math.max(1, waiter.values);
      if (this.signal?.aborted) waiter.fail(this.signal.reason);
      else waiter.go();
    }
    return values;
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

  #admit<Value>(value: Value, values: number): Maybe<Value> {
    const mayRun = this.#awaitedFields < MAX_AWAITED_FIELDS && eventLoop.take(values);
    return mayRun ? value : this.#wait(this.#growth, values).then(() => value);
  }

  #next(): Waiter[] | undefined {
    if (this.#work.length > 0) return this.#work;
    const mayGrow = this.#growth.length > 0 && this.#awaitedFields < MAX_AWAITED_FIELDS;
    return mayGrow ? this.#growth : undefined;
  }

  #wait(stack: Waiter[], values: number): Promise<void> {
    return new Promise((go, fail) => {
      stack.push({ values, go, fail });
      eventLoop.enqueue(this);
    });
  }
}

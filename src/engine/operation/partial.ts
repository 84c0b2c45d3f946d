import { isAsyncIterable, mapAsyncIterator } from '@graphql-tools/utils';
import type { ExecutionResult } from 'graphql';
import type { MaybePromise } from '../../base/maybe-promise.js';
import { tooSlow } from '../../schema/appliances/failure.js';
import type { Leeway } from '../../schema/context.js';
import type { Results } from '../executor/executor.js';
import type { RequestState } from '../request/state.js';

/**
 * The share of the remaining time after which slow appliances are given up. It must be later than
 * `patienceMs`, at which `across` gives them up for a root field.
 */
const GIVE_UP_SHARE = 0.7;

/** One run of an operation under `partial`. */
export class Attempt implements Leeway {
  readonly failed = new Set<string>();
  /** What it has charged to the request's budget. */
  cost = 0;
  readonly #awaited = new Map<string, number>();

  constructor(
    private readonly request: RequestState,
    /** The keys of the appliances that it does without. */
    readonly missing: readonly string[],
  ) {}

  leaveOut(key: string): void {
    this.failed.add(key);
  }

  waitFor(key: string, work: Promise<unknown>): void {
    const count = (step: number) => this.#awaited.set(key, (this.#awaited.get(key) ?? 0) + step);
    const end = () => count(-1);
    count(1);
    work.then(end, end);
  }

  /** Near the deadline, it gives up the appliances that are still awaited, unless none would be left. */
  async run<Outcome>(operation: (attempt: Attempt) => MaybePromise<Outcome>): Promise<Outcome> {
    const { lifetime, estates } = this.request;
    const ms = lifetime.remainingMs * GIVE_UP_SHARE;
    const timer = setTimeout(() => {
      const late = estates.filter(({ key }) => this.#awaited.get(key));
      const lost = new Set([...this.missing, ...this.failed, ...late.map(({ key }) => key)]);
      if (lost.size === estates.length) return;
      for (const { key } of late) {
        this.leaveOut(key);
        this.giveUp(key, tooSlow(ms));
      }
    }, ms);
    try {
      return await operation(this);
    } finally {
      clearTimeout(timer);
    }
  }

  giveUp(key: string, reason: Error): void {
    this.request.accessTo(this.request.estate(key)).stop(reason);
  }
}

/** Whether `partial` can make a difference to a request. */
export const mayLeaveOut = ({ isPartial, estates }: RequestState) =>
  isPartial && estates.length > 1;

/**
 * Runs an operation again without the appliances that failed, until none does, so that all of its
 * answer covers the same ones. If that would leave none, the failures stand.
 */
export async function leavingOutFailures<Outcome extends Results>(
  request: RequestState,
  run: (attempt: Attempt) => MaybePromise<Outcome>,
): Promise<Outcome> {
  const keys = request.estates.map(({ key }) => key);
  for (let attempt = new Attempt(request, []); ; ) {
    const { missing, failed } = attempt;
    const results = await attempt.run(run);
    const leftOut = () => keys.filter((key) => missing.includes(key) || failed.has(key));
    const next = leftOut();
    const isLast = next.length === missing.length || next.length === keys.length;
    if (isLast || isAsyncIterable(results) || request.signal.aborted) {
      const tell = (result: ExecutionResult, left: readonly string[]): ExecutionResult =>
        left.length === 0
          ? result
          : { ...result, extensions: { ...result.extensions, asm: { missing: left } } };
      const told: Results = results;
      // A stream may lose an appliance at any event.
      return (
        isAsyncIterable(told)
          ? mapAsyncIterator(told, (event) => tell(event, leftOut()))
          : tell(told, missing)
      ) as Outcome;
    }
    request.rewind(attempt.cost);
    attempt = new Attempt(request, next);
  }
}

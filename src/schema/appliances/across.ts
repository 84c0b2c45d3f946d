import { sharedController, untilAborted } from '../../base/abort.js';
import { hasCode } from '../../base/errors.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import type { Context, Leeway } from '../context.js';
import { isOutage, tooSlow, withAppliance } from './failure.js';

export interface Part<Value> {
  context: Context;
  value: Value;
}

type Ask<Value> = (context: Context) => MaybePromise<Value>;

/**
 * Asks some appliances at once, and gives their answers in the same order. One whose product lacks
 * the thing is left out, unless all do. If any other cannot answer, this fails and names it.
 */
export async function across<Value>(
  contexts: readonly Context[],
  ask: Ask<Value>,
): Promise<Part<Value>[]> {
  const lacks: unknown[] = [];
  const partOf = async (context: Context, asking: Ask<Value>): Promise<Part<Value>[]> => {
    try {
      return [{ context, value: await asking(context) }];
    } catch (error) {
      if (!hasCode(error, 'ASM_UNSUPPORTED'))
        throw context.isAmongSeveral ? withAppliance(context.appliance, error) : error;
      lacks.push(error);
      return [];
    }
  };
  const [first, second] = contexts;
  const parts = await (first?.leeway && second
    ? withLeeway(contexts, first.leeway, first.patienceMs, (context, signal) =>
        partOf(context, async () => untilAborted(Promise.resolve(ask(context)), signal)),
      )
    : Promise.all(contexts.map((context) => partOf(context, ask))));
  if (lacks.length > 0 && lacks.length === contexts.length) throw lacks[0];
  return parts.flat();
}

/**
 * Waits for every appliance, and notes those that failed, so that the next run leaves them out. Once
 * `patienceMs` has passed and one has answered, it stops waiting for the others.
 */
async function withLeeway<Value>(
  contexts: readonly Context[],
  leeway: Leeway,
  patienceMs: number,
  ask: (context: Context, signal: AbortSignal) => Promise<Value[]>,
): Promise<Value[][]> {
  const waiting = new Set(contexts);
  const stopper = sharedController();
  const state = { hasAnswer: false, isLate: false };
  const check = () => {
    if (!state.hasAnswer || !state.isLate) return;
    const reason = tooSlow(patienceMs);
    stopper.abort(reason);
    for (const { appliance } of waiting) leeway.giveUp(appliance, reason);
  };
  const timer = setTimeout(() => {
    state.isLate = true;
    check();
  }, patienceMs);
  const outages: string[] = [];
  const answers = contexts.map(async (context) => {
    try {
      const answer = await ask(context, stopper.signal);
      state.hasAnswer ||= answer.length > 0;
      return answer;
    } catch (error) {
      if (isOutage(error) || context.pastRefusal) outages.push(context.appliance);
      throw error;
    } finally {
      waiting.delete(context);
      check();
    }
  });
  await Promise.allSettled(answers);
  clearTimeout(timer);
  if (state.hasAnswer) for (const key of outages) leeway.leaveOut(key);
  return Promise.all(answers);
}

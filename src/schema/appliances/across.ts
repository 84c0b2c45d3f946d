import { GatewayError, hasCode } from '../../base/errors.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import type { Context } from '../context.js';

export interface Part<Value> {
  context: Context;
  value: Value;
}

/**
 * Asks some appliances at once, and gives their answers in the same order. One whose product lacks
 * the thing is left out, unless all do. If any other cannot answer, this fails and names it.
 */
export async function across<Value>(
  contexts: readonly Context[],
  ask: (context: Context) => MaybePromise<Value>,
): Promise<Part<Value>[]> {
  const lacks: unknown[] = [];
  const parts = await Promise.all(
    contexts.map(async (context) => {
      try {
        return [{ context, value: await ask(context) }];
      } catch (error) {
        if (!hasCode(error, 'ASM_UNSUPPORTED')) throw naming(context.appliance, error);
        lacks.push(error);
        return [];
      }
    }),
  );
  if (lacks.length > 0 && lacks.length === contexts.length) throw lacks[0];
  return parts.flat();
}

const naming = (key: string, error: unknown) =>
  error instanceof GatewayError ? error.final(`Appliance ${key}: ${error.message}`) : error;

import { requireAnswer } from '../../asm/features.js';
import type { Join } from '../../loaders/loaders.js';
import type { Context } from '../context.js';
import { tooSlow } from './failure.js';

const MAX_WAIT_MS = 5000;

const probe: Join<void> = (_, { client }) => requireAnswer(client);

/** Fails unless the appliance answers. A request asks only once. */
export const requireReachable = async ({ loaders }: Context): Promise<void> =>
  loaders.follow(probe, loaders.client.appliance.row);

/** Fails with a timeout well before the request's deadline. */
export function withShortTimeout<Value>(
  { patienceMs }: Context,
  work: Promise<Value>,
): Promise<Value> {
  const ms = Math.min(patienceMs, MAX_WAIT_MS);
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(tooSlow(ms)), ms);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

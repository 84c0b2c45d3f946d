import { probeOf } from '../../asm/absence.js';
import { devices } from '../../asm/resources/device.js';
import { hasStatus } from '../../base/errors.js';
import type { Join } from '../../loaders/loaders.js';
import type { Context } from '../context.js';
import { tooSlow } from './failure.js';

const MAX_WAIT_MS = 5000;

const probe: Join<void> = async (_, { client }) => {
  try {
    await client.readExactly(probeOf(devices.path));
  } catch (error) {
    // To refuse a role is to answer.
    if (!hasStatus(error, 403)) throw error;
  }
};

/** Fails unless the appliance answers a small call now. */
export const reach = async ({ loaders }: Context): Promise<void> =>
  loaders.follow(probe, loaders.client.appliance.row);

/** Fails with a timeout well before the request's deadline. */
export function promptly<Value>({ patienceMs }: Context, work: Promise<Value>): Promise<Value> {
  const ms = Math.min(patienceMs, MAX_WAIT_MS);
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(tooSlow(ms)), ms);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

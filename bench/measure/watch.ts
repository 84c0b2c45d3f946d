import { setTimeout as sleep } from 'node:timers/promises';
import type { Gateway } from '../contenders/gateway.js';
import { timed } from './load.js';

export const PAUSE_MS = 10;

/** Sends small queries for as long as `work` runs, and watches the gateway's event loop. */
export async function watch(gateway: Gateway, work: () => Promise<unknown>) {
  const smallMs: number[] = [];
  let isOver = false;
  const trickle = async () => {
    while (!isOver) {
      smallMs.push(await timed(() => gateway.answer('one')));
      await sleep(PAUSE_MS);
    }
  };
  await gateway.child.probe.watchLoop();
  // A stall shows only between two samples, so there must be one before it and one after.
  await sleep(PAUSE_MS);
  const [ms] = await Promise.all([
    timed(work).finally(() => {
      isOver = true;
    }),
    trickle(),
  ]);
  return { ms, smallMs, stallMs: await gateway.child.probe.longestStallMs() };
}

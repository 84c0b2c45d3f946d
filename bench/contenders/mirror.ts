import { setTimeout as sleep } from 'node:timers/promises';
import type { Options } from '../options.js';
import type { Appliance } from '../simulator/start.js';
import { type Gateway, startGateway } from './gateway.js';

export const MIRROR = 'Gateway, mirror';

/** So long that no refresh falls into a measurement. */
const MIRROR_SETTINGS = {
  GATEWAY_MIRROR_INTERVAL_MS: '900000',
  GATEWAY_MIRROR_MAX_AGE_MS: '3600000',
};

const LISTS = ['devices', 'servers', 'chassisList', 'deployments'];
const ATTEMPTS = 3;

export const startMirror = (appliance: Appliance, options: Options, env = {}) =>
  startGateway(appliance, options, { ...MIRROR_SETTINGS, ...env }, MIRROR);

/** Asks for all of each list, and gives the rows that were counted. */
export async function loadLists({ endpoint, nextToken }: Gateway, lists = LISTS): Promise<number> {
  let rows = 0;
  for (const list of lists) {
    const query = `{ list: ${list} { counts(by: [HEALTH]) { count } } }`;
    const data = await endpoint.data<{ list: { counts: { count: number }[] } }>(query, nextToken());
    for (const group of data.list.counts) rows += group.count;
  }
  return rows;
}

/** Loads the lists until that takes no call. */
export async function warmMirror(mirror: Gateway, appliance: Appliance, lists = LISTS) {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    await appliance.control.resetCalls();
    const rows = await loadLists(mirror, lists);
    if ((await appliance.control.traffic()).calls === 0) return rows;
    await sleep(100);
  }
  throw new Error(`The mirror still calls ASM after ${ATTEMPTS} readings of its lists.`);
}

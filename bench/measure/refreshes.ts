import { setTimeout as sleep } from 'node:timers/promises';
import type { Gateway } from '../contenders/gateway.js';

/** The mirror refreshes as often as it will. */
export const RESTLESS = { GATEWAY_MIRROR_INTERVAL_MS: '1000' };

const POLL_MS = 250;

/** For each list, a date that the simulator's `keepChanging` moves. */
const DATES = {
  devices: 'inventoriedAt',
  servers: 'inventoriedAt',
  chassisList: 'updatedAt',
  deployments: 'updatedAt',
};

export type ChangingList = keyof typeof DATES;

export const CHANGING_LISTS = Object.keys(DATES) as ChangingList[];

/** Waits until the mirror has served `count` changed versions of a list, and tells how many it did. */
export async function countRefreshes(
  { endpoint, nextToken }: Gateway,
  list: ChangingList,
  count: number,
  signal: AbortSignal,
): Promise<number> {
  const query = `{ list: ${list}(first: 1) { nodes { date: ${DATES[list]} } } }`;
  const dates = new Set<string>();
  while (dates.size <= count && !signal.aborted) {
    const { body } = await endpoint.post('/graphql', query, nextToken());
    const { data, extensions } = JSON.parse(String(body));
    // An answer without an age was read live.
    if (extensions?.asm?.asOf && data?.list) dates.add(data.list.nodes[0].date);
    await sleep(POLL_MS);
  }
  return Math.max(0, dates.size - 1);
}

import { expect, vi } from 'vitest';
import { listsOn } from './selections.js';

/** No refresh comes while a test runs. */
export const RESTING = { mirrorIntervalMs: 600_000 };
export const BUSY = { mirrorIntervalMs: 5 };

/** A query that needs all of every list. */
export const allLists = (product = 'asm') =>
  `{ ${listsOn(product).map(({ name }) => `${name} { counts(by: []) { count } }`)} }`;

export const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 10 });

/** A query's answer, with its age in epoch milliseconds. */
export async function aged({ query }, document, headers = {}) {
  const answer = await query(document, {}, { headers });
  const { asOf } = JSON.parse(answer.text).extensions.asm;
  if (asOf !== undefined) expect(asOf).toMatch(/^\d{4}-.*Z$/);
  return { ...answer, asOf: asOf && Date.parse(asOf) };
}

export async function gauges({ url }, name) {
  const text = await (await fetch(`${url}/metrics`)).text();
  const lines = text.matchAll(new RegExp(`^asm_gateway_${name}(?:{list="(\\w+)".*})? (.+)$`, 'gm'));
  return Object.fromEntries([...lines].map(([, list = 'all', value]) => [list, Number(value)]));
}

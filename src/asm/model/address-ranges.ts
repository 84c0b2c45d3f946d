import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';

export type Range = readonly [first: string | null, last: string | null];

function numberOf(address: string): bigint {
  const bytes = ipaddr.parse(address).toByteArray();
  // The leading bit keeps the two families apart.
  return bytes.reduce((number, byte) => (number << 8n) + BigInt(byte), 1n);
}

function boundsOf(range: Range): [bigint, bigint] | undefined {
  const [first = '', last = ''] = range.map((address) => address?.trim() ?? '');
  if (isIP(first) === 0 || isIP(first) !== isIP(last)) return undefined;
  const bounds: [bigint, bigint] = [numberOf(first), numberOf(last)];
  return bounds[0] <= bounds[1] ? bounds : undefined;
}

/** How many addresses are in some ranges, those in several once. NaN if one of them is no range. */
export function addressCount(ranges: readonly Range[]): number {
  const bounds = ranges.map(boundsOf);
  if (!bounds.every((pair) => pair !== undefined)) return Number.NaN;
  let [count, next] = [0n, 0n];
  for (const [first, last] of bounds.sort(([a], [b]) => (a < b ? -1 : Number(a > b)))) {
    if (last < next) continue;
    count += last + 1n - (first > next ? first : next);
    next = last + 1n;
  }
  return Number(count);
}

import { parseIp } from './ip-address.js';

export type Range = readonly [first: string | null, last: string | null];

function numberOf(address: string | null): bigint | undefined {
  const bytes = parseIp(address ?? '')?.toByteArray();
  // The leading bit keeps the two families apart.
  return bytes?.reduce((number, byte) => (number << 8n) + BigInt(byte), 1n);
}

const isIpv6 = (number: bigint) => number >= 1n << 128n;

function boundsOf(range: Range): [bigint, bigint] | undefined {
  const [first, last] = range.map(numberOf);
  return first && last && isIpv6(first) === isIpv6(last) && first <= last
    ? [first, last]
    : undefined;
}

export function rangeHolds(range: Range, address: string): boolean {
  const [bounds, number] = [boundsOf(range), numberOf(address)];
  return !!bounds && !!number && bounds[0] <= number && number <= bounds[1];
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

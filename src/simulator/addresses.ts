import { isIPv4 } from 'node:net';

export const addressToNumber = (address: string): number | undefined =>
  isIPv4(address)
    ? address.split('.').reduce((total, octet) => total * 256 + Number(octet), 0)
    : undefined;

const numberToAddress = (value: number): string =>
  `${value >>> 24}.${(value >>> 16) & 255}.${(value >>> 8) & 255}.${value & 255}`;

/** The addresses from first to last, both included; none if either is not IPv4. */
export function* addressRange(first: string, last: string): Generator<string> {
  const start = addressToNumber(first);
  const end = addressToNumber(last);
  if (start === undefined || end === undefined) return;
  for (let value = start; value <= end; value++) yield numberToAddress(value);
}

import ipaddr from 'ipaddr.js';

/** At least 32 bytes that follow from the label and a secret key. */
export type Draw = (label: string) => Uint8Array;

const END = String.raw`(?![\da-f])`;
const pairs = (count: number) => String.raw`[\da-f]{2}(?:[:-][\da-f]{2}){${count - 1}}`;

/** A MAC address or world-wide name with separators. Without them it is a word like any other. */
export const HARDWARE = String.raw`(?<![\da-f])(?:${pairs(8)}|${pairs(6)}|[\da-f]{4}(?:\.[\da-f]{4}){2}|(?<![\da-f]-)[\da-f]{4}(?:-[\da-f]{4}){2}(?!-[\da-f]{4}))${END}(?!:[\da-f:])`;
/** May be an IPv6 address; `parseV6` decides. */
export const V6 = String.raw`(?<![\da-z])(?=[\da-f]{0,4}:[\da-f]{0,4}:)[\da-f:]{2,38}(?:[\da-f]|(?<=:):)(?![\da-z]|\.\d)`;
/** Four numbers or more, as in `10.0.0.1` and `esx-10-0-0-1`. */
export const V4_RUN = String.raw`(?<!\d)\d{1,3}(?:(?:\.\d{1,3}){3,}|(?:-\d{1,3}){3,}|(?:_\d{1,3}){3,})(?!\d)`;

const WHOLE_HARDWARE = new RegExp(`^${HARDWARE}$`, 'i');
export const isHardwareAddress = (text: string) => WHOLE_HARDWARE.test(text);

export const hexOf = (address: string) => address.replace(/[:.-]/g, '').toLowerCase();

export const parseV6 = (text: string) =>
  /\d/.test(text) && ipaddr.IPv6.isValid(text) ? ipaddr.IPv6.parse(text) : undefined;

/** Each four numbers of a run that could be an address. */
export function quadsIn(run: string): { at: number; octets: number[] }[] {
  const numbers = run.split(/\D/).map(Number);
  return numbers
    .slice(3)
    .map((_, at) => ({ at, octets: numbers.slice(at, at + 4) }))
    .filter(({ octets }) => octets.every((octet) => octet <= 255));
}

export const mayBeVersion = (quad: string) => /^\d\./.test(quad);

/** Masks, loopback and multicast are the same everywhere. */
export function isCommonV4(octets: number[]): boolean {
  const [first = 0] = octets;
  if (first === 0 || first === 127 || first === 255 || (first >= 224 && first < 240)) return true;
  return (
    first >= 128 && first !== 192 && new ipaddr.IPv4(octets).prefixLengthFromSubnetMask() !== null
  );
}

const span = (from: number, to: number) =>
  Array.from({ length: to - from + 1 }, (_, n) => from + n);

/** Flips each bit or not by the bits before it, so that what shared a prefix still does. */
function permuteByte(byte: number, tree: Uint8Array): number {
  let flips = 0;
  for (let bit = 7; bit >= 0; bit--) {
    const node = (256 | byte) >> (bit + 1);
    flips |= (((tree[node >> 3] ?? 0) >> (node & 7)) & 1) << bit;
  }
  return byte ^ flips;
}

/** Moves networks as a whole. The end of an address stays, and with it the order and size of ranges. */
export class AddressMap {
  readonly #draw: Draw;
  readonly #firstOctets = new Map<number, number>();
  /** Reserved ones come first: they are nobody's, so they reach no host and repeat no original. */
  readonly #unused = [...span(240, 254), ...span(11, 126), ...span(128, 223), ...span(1, 10)];

  constructor(draw: Draw) {
    this.#draw = draw;
  }

  v4([first = 0, second = 0, ...rest]: number[]): number[] {
    let moved = this.#firstOctets.get(first);
    if (moved === undefined) {
      moved = this.#unused.splice(this.#unused[0] === first ? 1 : 0, 1)[0] ?? first;
      this.#firstOctets.set(first, moved);
    }
    return [moved, permuteByte(second, this.#draw(`v4 ${first}`)), ...rest];
  }

  v6(address: ipaddr.IPv6): ipaddr.IPv6 {
    const bytes = address.toByteArray();
    const isMask = address.prefixLengthFromSubnetMask() !== null;
    if (isMask || bytes[0] === 0xff || bytes.slice(0, 15).every((byte) => byte === 0))
      return address;
    // A host part that was not numbered by hand can hold a MAC address.
    const isByHand = [0, 0xff].some((fill) => bytes.slice(8, 12).every((byte) => byte === fill));
    const [from, to] = [address.range() === 'linkLocal' ? 8 : 1, isByHand ? 8 : 14];
    return new ipaddr.IPv6(
      bytes.map((byte, at) =>
        at < from || at >= to ? byte : permuteByte(byte, this.#draw(`v6 ${bytes.slice(0, at)}`)),
      ),
    );
  }
}

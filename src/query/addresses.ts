// The ways in which people and programs write one address.

import ipaddr from 'ipaddr.js';
import { canonicalIp, parseIp, parseIpv6 } from '../asm/model/ip-address.js';
import { naturalKey } from './natural.js';

/** How the addresses of one kind are compared. Text that is no address is left as it is. */
export interface AddressKind {
  /** The same for all spellings of an address. */
  canonical(value: string): string;
  /** The canonical values that a caller may mean by a whole address. */
  meantBy(given: string): string[];
  /** The spellings of a value in which a part is looked for. */
  spellings(value: string): string[];
  /** What to look for in them, given all or part of an address. */
  parts(given: string): string[];
  /** Text that sorts as the addresses do. */
  key(value: string): string;
}

const fold = (text: string) => text.trim().toLowerCase();

const PAIRS =
  /^[\da-f]{1,2}(?:([:\-. ])[\da-f]{1,2})(?:\1[\da-f]{1,2}){4}(?:(?:\1[\da-f]{1,2}){2})?$/;
const BLOCKS =
  /^(?:[\da-f]{4}([.:\- ]?)[\da-f]{4}\1[\da-f]{4}(?:\1[\da-f]{4})?|[\da-f]{6}[:-][\da-f]{6}|[\da-f]{8}[:-][\da-f]{8})$/;
/** Dots between pairs are left out here, since that is how an IP address begins. */
const SOME_PAIRS = /^[:-]?[\da-f]{2}(?:[:-][\da-f]{2})+(?:[:-][\da-f]?)?$/;
const SOME_DIGITS = /^(?:[\da-f]{4}\.[\da-f]{4}(?:\.[\da-f]*)?|[\da-f]{4,})$/;

const foldHex = (text: string) => fold(text).replace(/^0x/, '');
export const hexDigitsIn = (text: string) => text.replace(/[^\da-f]/g, '');
const inPairs = (digits: string) => digits.replace(/..(?!$)/g, '$&:');

/** The hex digits of a whole MAC address or world-wide name. */
export function hardwareDigits(given: string): string | undefined {
  const text = foldHex(given);
  const separator = PAIRS.exec(text)?.[1];
  if (separator)
    return text
      .split(separator)
      .map((pair) => pair.padStart(2, '0'))
      .join('');
  return BLOCKS.test(text) ? hexDigitsIn(text) : undefined;
}

export const hardwareAddresses: AddressKind = {
  canonical: (value) => hardwareDigits(value) ?? value,
  meantBy: (given) => [hardwareAddresses.canonical(given)],
  spellings(value) {
    const digits = hardwareDigits(value);
    return digits ? [digits, inPairs(digits)] : [];
  },
  parts(given) {
    const [text, whole] = [foldHex(given), hardwareDigits(given)];
    if (whole) return [inPairs(whole)];
    // Pairs stay pairs, so that `00:1e` is not found in `10:01:e0`.
    if (SOME_PAIRS.test(text)) return [text.replaceAll('-', ':')];
    return SOME_DIGITS.test(text) ? [hexDigitsIn(text)] : [];
  },
  key: (value) => hardwareDigits(value) ?? naturalKey(value),
};

/** As a front panel shows it. With fewer digits, some programs read a leading zero as octal. */
const PADDED_IPV4 = /^\d{3}(?:\.\d{3}){3}$/;

/** The IPv4 address that a caller wrote, if need be padded or inside an IPv6 address. */
function ipv4In(given: string): string | undefined {
  const text = given.trim();
  const address = parseIp(PADDED_IPV4.test(text) ? text.split('.').map(Number).join('.') : text);
  if (!(address instanceof ipaddr.IPv6)) return address?.toString();
  return address.isIPv4MappedAddress() ? address.toIPv4Address().toString() : undefined;
}

const inFull = ({ parts }: ipaddr.IPv6) =>
  parts.map((part) => part.toString(16).padStart(4, '0')).join(':');

export const ipAddresses: AddressKind = {
  canonical: canonicalIp,
  meantBy: (given) => [...new Set([canonicalIp(given), ipv4In(given) ?? []].flat())],
  spellings(value) {
    const address = parseIpv6(value);
    if (!address) return [value];
    return [address.toRFC5952String(), address.toNormalizedString(), inFull(address)];
  },
  parts(given) {
    if (!given.includes(':')) return [ipv4In(given) ?? []].flat();
    // `2001:db8::` is a whole address, and also how many others begin.
    return [...new Set([fold(given), ...ipAddresses.meantBy(given)])];
  },
  key(value) {
    const address = parseIpv6(value);
    // A colon sorts just after the digits, so IPv6 follows IPv4.
    return address ? `:${inFull(address)}` : naturalKey(value);
  },
};

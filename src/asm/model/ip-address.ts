import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';

/** Node's check is the strict one. The library would read `10.1` and `010.0.0.1` as addresses too. */
export function parseIp(text: string) {
  const bare = text.trim().replace(/^\[([^:]*:.*)\]$/, '$1');
  return isIP(bare) !== 0 && ipaddr.isValid(bare) ? ipaddr.parse(bare) : undefined;
}

export function parseIpv6(text: string): ipaddr.IPv6 | undefined {
  const address = text.includes(':') ? parseIp(text) : undefined;
  return address instanceof ipaddr.IPv6 ? address : undefined;
}

/** One spelling for each address. Any other text, such as a host name, stays as it is. */
export const canonicalIp = (text: string) => parseIpv6(text)?.toRFC5952String() ?? text;

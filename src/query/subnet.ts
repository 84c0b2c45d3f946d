import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import { parseIp } from '../asm/model/ip-address.js';
import { badInput } from '../base/errors.js';
import { rememberingLast } from '../base/remember.js';

const addressIn = rememberingLast(parseIp);

/** A test of whether a text is an address in a subnet such as `10.1.0.0/20`. */
export function subnetTest(subnet: string): (text: string) => boolean {
  const refuse = (reason: string) =>
    badInput(`${JSON.stringify(subnet.slice(0, 60))} is not a subnet: ${reason}.`);
  const [address = '', length, ...rest] = subnet.slice(0, 100).trim().split('/');
  const family = isIP(address);
  if (family === 0) throw refuse('it does not begin with a whole IPv4 or IPv6 address');
  const bits = family === 4 ? 32 : 128;
  if (length === undefined)
    throw refuse(`it has no prefix length, such as /${family === 4 ? 24 : 64}`);
  if (rest.length > 0 || !/^\d+$/.test(length) || Number(length) > bits)
    throw refuse(`the prefix length must be a number from 0 to ${bits}`);
  const network = ipaddr.parse(address);
  return (text) => {
    const found = addressIn(text);
    return found?.kind() === network.kind() && found.match(network, Number(length));
  };
}

import { at, ipText, readOrNull, shape, verbatim } from '../model/fields.js';
import { canonicalIp } from '../model/ip-address.js';
import { asRows, forEachRow, type Row, unwrapScalar } from '../wire/value.js';
import { component, componentIdOf, embeddedJson } from './component.js';
import { templateCopy } from './deployment.js';

export const networkAddress = shape(
  'NetworkAddress',
  'An address that a deployment holds in a network.',
  {
    ipAddress: ipText('ipAddress', 'The address.'),
    networkRefId: verbatim((row) => row.networkId, 'The `refId` of the network.'),
    componentId: verbatim('componentId', 'The `componentId` of the component that holds it.'),
    deviceRefId: verbatim((row) => row.deviceId, "The `refId` of that component's device."),
  },
);

/** ASM writes an address into its copy of the network, and PowerFlex Manager beside the network's id. */
function addressesIn(part: unknown, found: (networkId: unknown, address: unknown) => void): void {
  forEachRow(part, (row) => {
    found(row.id, at(row, 'staticNetworkConfiguration', 'ipAddress'));
    for (const entry of asRows(row.networkIpAddressList)) found(entry.id, entry.ipAddress);
    const value = unwrapScalar(row.value);
    if (typeof value === 'string' && value.includes('"ipAddress"') && !row.networkConfiguration)
      addressesIn(embeddedJson(value), found);
  });
}

/** From a whole deployment. An address that is on several ports of one component comes once. */
export function addressesHeldBy(deployment: Row): Row[] {
  return asRows(templateCopy(deployment).components).flatMap((part) => {
    const holder = {
      componentId: componentIdOf(part),
      deviceId: readOrNull(component.fields.deviceRefId, part),
    };
    const held = new Map<string, Row>();
    addressesIn(part, (...pair) => {
      const [networkId, ipAddress] = pair.map(unwrapScalar);
      if (networkId && typeof ipAddress === 'string' && ipAddress.trim() !== '')
        held.set(`${networkId} ${canonicalIp(ipAddress)}`, { ipAddress, networkId, ...holder });
    });
    return [...held.values()];
  });
}

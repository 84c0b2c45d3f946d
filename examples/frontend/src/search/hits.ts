import type { DeviceKind, HitFragment } from '../generated/operations';

type Found = HitFragment['node'];

/** A server or a chassis is found twice: as itself, and as the `Device` with the same `refId`. */
function identityOf(node: Found): string {
  const isHardware = ['Device', 'Server', 'Chassis'].includes(node.__typename);
  return isHardware && 'appliance' in node ? `${node.appliance?.key} ${node.refId}` : node.id;
}

/** The best hit for each thing. */
export function distinct(hits: HitFragment[]): HitFragment[] {
  const identities = hits.map(({ node }) => identityOf(node));
  return hits.filter(({ node }, index) => identities.indexOf(identityOf(node)) === index);
}

const KINDS: Record<DeviceKind, string> = {
  SERVER: 'Server',
  CHASSIS: 'Chassis',
  SWITCH: 'Switch',
  STORAGE: 'Storage',
  VM_MANAGER: 'VM manager',
  POWERFLEX_GATEWAY: 'PowerFlex gateway',
  OTHER: 'Device',
};

export const typeOf = (node: Found) =>
  node.__typename === 'Device' ? KINDS[node.kind ?? 'OTHER'] : node.__typename;

const WORDS: Record<string, string> = {
  current: 'address',
  permanent: 'permanent address',
  nics: 'network adapters',
  idrac: 'iDRAC',
  iscsi: 'iSCSI',
};
const ACRONYMS = /^(ip|mac|iqn|wwpn|wwnn|os|vm|iom|cpu)(s?)$/;

const inWords = (field: string) =>
  field
    .split(/(?=[A-Z])/)
    .map((word) => word.toLowerCase())
    .map((word) => WORDS[word] ?? word.replace(ACRONYMS, (_, name, s) => name.toUpperCase() + s))
    .join(' ');

/** Turns `nics.identities.current` into "address, in its network adapters". */
export function placeOf(path: string): string {
  const [first = '', ...rest] = path.split('.');
  const last = rest.at(-1);
  return last ? `${inWords(last)}, in its ${inWords(first)}` : inWords(first);
}

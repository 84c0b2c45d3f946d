import { choices } from '../model/choices.js';
import { at, choiceWithRaw, flag, int, many, shape, text, verbatim } from '../model/fields.js';
import { resource } from '../model/resource.js';
import type { Row } from '../wire/value.js';
import { history, refId } from './common.js';

const NETWORK_TYPE = choices('NetworkType', 'What a network carries.', {
  PUBLIC_LAN: 'Public workload traffic.',
  PRIVATE_LAN: 'Private workload traffic.',
  STORAGE_ISCSI_SAN: 'iSCSI storage.',
  STORAGE_FCOE_SAN: 'FCoE storage.',
  HYPERVISOR_MANAGEMENT: 'Hypervisor management.',
  HYPERVISOR_MIGRATION: 'Migration of virtual machines.',
  HYPERVISOR_CLUSTER_PRIVATE: "A hypervisor cluster's own traffic.",
  PXE: 'Operating system installation.',
  FILESHARE: 'File shares.',
  FIP_SNOOPING: 'FCoE initialisation.',
  OOB_OR_INFRASTRUCTURE_MANAGEMENT: 'Out-of-band management.',
  HARDWARE_MANAGEMENT: 'Hardware management.',
});

const ipRange = shape('IpRange', 'Addresses that ASM may hand out.', {
  rangeId: verbatim(['id', 'Id'], "ASM's id for the range."),
  startIp: text(['startingIp', 'StartingIp'], 'The first address.'),
  endIp: text(['endingIp', 'EndingIp'], 'The last address.'),
});

const configured = (name: string) => (row: Row) => at(row, 'staticNetworkConfiguration', name);

const definition = {
  name: text('name', 'Its name.'),
  description: text('description', 'What it is for.'),
  ...choiceWithRaw('type', NETWORK_TYPE, 'type', 'What it carries.'),
  vlanId: int('vlanId', 'Its VLAN.'),
  static: flag('static', 'Whether ASM hands out its addresses.'),
  gateway: text(configured('gateway'), 'The gateway of a static network.'),
  subnetMask: text(configured('subnet'), 'The dotted mask of a static network. ASM: `subnet`.'),
  primaryDns: text(configured('primaryDns'), 'The first DNS server of a static network.'),
  secondaryDns: text(configured('secondaryDns'), 'The second DNS server of a static network.'),
  dnsSuffix: text(configured('dnsSuffix'), 'The DNS suffix of a static network.'),
  ranges: many(
    ipRange,
    configured('ipRange'),
    'The address ranges of a static network. ASM: `ipRange`.',
  ),
};

export const networks = resource(
  shape('Network', 'A network that templates can use.', {
    refId: refId('id'),
    ...definition,
    ...history,
  }),
  {
    path: '/Network',
    xmlRoot: 'Network',
    emptyIs404: true,
    otherProperties: ['staticNetworkConfiguration', 'link'],
  },
);

export const networkAssignment = shape(
  'NetworkAssignment',
  "A template's or deployment's own copy of a network.",
  {
    networkRefId: verbatim('id', 'The `refId` of the network.'),
    ...definition,
    ipAddress: text(configured('ipAddress'), 'The address that a deployment was given on it.'),
  },
);

import { addressCount } from '../model/address-ranges.js';
import { choices } from '../model/choices.js';
import {
  at,
  choiceWithRaw,
  flag,
  float,
  int,
  ipText,
  keyedBy,
  many,
  shape,
  text,
  verbatim,
} from '../model/fields.js';
import { resource } from '../model/resource.js';
import type { Row } from '../wire/value.js';
import { HISTORY_DATE_COLUMNS, HISTORY_USER_COLUMNS, history, refId } from './common.js';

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
  SCALEIO_MANAGEMENT: 'PowerFlex management.',
  SCALEIO_DATA: 'PowerFlex data.',
  SCALEIO_DATA_SDC: 'PowerFlex data, for clients only.',
  SCALEIO_DATA_SDS: 'PowerFlex data, for storage servers only.',
  SCALEIO_DATA_REPLICATION: 'PowerFlex replication.',
  NAS_FILE_MANAGEMENT: 'File service management.',
  NAS_FILE_DATA: 'File service data.',
  VSAN: 'vSAN traffic.',
});

const startIp = ipText(['startingIp', 'StartingIp'], 'The first address.');
const endIp = ipText(['endingIp', 'EndingIp'], 'The last address.');

const sizeOf = (ranges: Row[]) =>
  addressCount(ranges.map((range) => [startIp.read(range), endIp.read(range)]));

export const ipRange = keyedBy(
  ['rangeId', 'startIp'],
  shape('IpRange', 'Addresses that ASM may hand out.', {
    rangeId: verbatim(['id', 'Id'], "ASM's id for the range."),
    startIp,
    endIp,
    size: float((range) => sizeOf([range]), 'How many addresses it has.'),
  }),
);

const configured = (name: string) => (row: Row) => at(row, 'staticNetworkConfiguration', name);

const definition = {
  name: text('name', 'Its name.'),
  description: text('description', 'What it is for.'),
  ...choiceWithRaw('type', NETWORK_TYPE, 'type', 'What it carries.'),
  vlanId: int('vlanId', 'Its VLAN.'),
  static: flag('static', 'Whether ASM hands out its addresses.'),
  destinationIpAddress: ipText(
    'destinationIpAddress',
    'The address of its subnet. Only PowerFlex Manager sends it.',
  ),
  gateway: ipText(configured('gateway'), 'The gateway of a static network.'),
  subnetMask: text(configured('subnet'), 'The dotted mask of a static network. ASM: `subnet`.'),
  primaryDns: ipText(configured('primaryDns'), 'The first DNS server of a static network.'),
  secondaryDns: ipText(configured('secondaryDns'), 'The second DNS server of a static network.'),
  dnsSuffix: text(configured('dnsSuffix'), 'The DNS suffix of a static network.'),
  ranges: many(
    ipRange,
    configured('ipRange'),
    'The address ranges of a static network. ASM: `ipRange`.',
  ),
};

const successorColumns = {
  name: 'name',
  description: 'description',
  type: 'type',
  vlanId: 'vlanId',
  ...HISTORY_USER_COLUMNS,
};

export const networks = resource(
  shape('Network', 'A network that templates can use.', {
    refId: refId('id'),
    ...definition,
    rangeSize: float(
      (row) => sizeOf(definition.ranges.read(row)),
      'How many addresses its ranges have, those in several once. 0 if it has no ranges.',
    ),
    ...history,
  }),
  {
    path: '/Network',
    xmlRoot: 'Network',
    emptyIs404: true,
    on: {
      powerflex: {
        filterColumns: successorColumns,
        sortColumns: { ...successorColumns, ...HISTORY_DATE_COLUMNS },
      },
    },
    otherProperties: ['staticNetworkConfiguration', 'link'],
  },
);

export const networkAssignment = keyedBy(
  ['networkRefId'],
  shape('NetworkAssignment', "A template's or deployment's own copy of a network.", {
    networkRefId: verbatim('id', 'The `refId` of the network.'),
    ...definition,
    ipAddress: ipText(configured('ipAddress'), 'The address that a deployment was given on it.'),
  }),
);

import { wireDate } from '../dates.js';
import { cycle, type Row, times } from '../rows.js';
import type { Mint } from './mint.js';

const PURPOSES = [
  ['OS installation', 'PXE', false],
  ['Hypervisor management', 'HYPERVISOR_MANAGEMENT', true],
  ['Live migration', 'HYPERVISOR_MIGRATION', true],
  ['Workload', 'PRIVATE_LAN', false],
  ['iSCSI', 'STORAGE_ISCSI_SAN', true],
  ['Public web', 'PUBLIC_LAN', true],
  ['Cluster heartbeat', 'HYPERVISOR_CLUSTER_PRIVATE', true],
  ['FCoE', 'STORAGE_FCOE_SAN', false],
  ['File share', 'FILESHARE', true],
  ['Hardware management', 'HARDWARE_MANAGEMENT', true],
] as const;

const POWERFLEX_PURPOSES = [
  ['Node management', 'SCALEIO_MANAGEMENT', true],
  ['Data A', 'SCALEIO_DATA', true],
  ['Data B', 'SCALEIO_DATA', true],
  ['Replication', 'SCALEIO_DATA_REPLICATION', true],
  ['Client data', 'SCALEIO_DATA_SDC', true],
  ['File data', 'NAS_FILE_DATA', true],
  ['Hypervisor management', 'HYPERVISOR_MANAGEMENT', true],
  ['OS installation', 'PXE', false],
  ['Workload', 'PRIVATE_LAN', false],
  ['Hardware management', 'HARDWARE_MANAGEMENT', true],
] as const;

/** "Name" the first time round a list, then "Name 2" and so on. */
export const nameInRound = (name: string, index: number, listLength: number): string =>
  index < listLength ? name : `${name} ${Math.floor(index / listLength) + 1}`;

export function generateNetworks(mint: Mint, count: number): Row[] {
  return times(count, (index) => {
    const [purpose, type, isStatic] =
      mint.product === 'asm' ? cycle(PURPOSES, index) : cycle(POWERFLEX_PURPOSES, index);
    const id = mint.id();
    const name = nameInRound(purpose, index, PURPOSES.length);
    const subnet = `192.168.${index % 256}`;
    const network: Row = {
      id,
      name,
      description: index % 2 === 0 ? '' : `${purpose} traffic`,
      type,
      vlanId: 100 + (index % 3900),
      static: isStatic,
      createdDate: wireDate(mint.time()),
      createdBy: 'admin',
      link: { title: name, href: `http://inner.invalid:9080/Network/${id}`, rel: 'self' },
    };
    if (isStatic) {
      network.staticNetworkConfiguration = {
        gateway: `${subnet}.1`,
        subnet: '255.255.255.0',
        primaryDns: '192.0.2.53',
        dnsSuffix: 'example.com',
        ipRange: [{ id: mint.id(), startingIp: `${subnet}.20`, endingIp: `${subnet}.119` }],
      };
    }
    return network;
  });
}

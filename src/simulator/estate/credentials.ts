import { wireDate } from '../dates.js';
import { type Row, rowOf, textOf } from '../rows.js';
import { secret } from '../secret.js';
import type { Mint } from './mint.js';

export const CREDENTIAL_KINDS = [
  'serverCredential',
  'chassisCredential',
  'iomCredential',
  'storageCredential',
  'vCenterCredential',
  'scvmmCredential',
  'emCredential',
  'SCVMMCredential',
  'scaleIOCredential',
  'OSCredential',
  'OSUserCredential',
  'pduCredential',
] as const;

export type CredentialKind = (typeof CREDENTIAL_KINDS)[number];

/** The spelling of a kind outside XML is not established, so `SERVER` will do as well. */
export function credentialKind(type: unknown): CredentialKind | undefined {
  const text = textOf(type).toLowerCase();
  return (
    CREDENTIAL_KINDS.find((kind) => kind === type) ??
    CREDENTIAL_KINDS.find((kind) => [text, `${text}credential`].includes(kind.toLowerCase()))
  );
}

export const credentialIdOf = (entries: Row[], kind: CredentialKind): unknown =>
  entries.map((entry) => rowOf(entry.credential)).find(({ type }) => type === kind)?.id;

export function generateCredentials(mint: Mint): Row[] {
  const snmp = { snmpCommunityString: secret('community'), protocol: 'SSH' };
  const entry = (type: CredentialKind, label: string, extra: Row = {}): Row => ({
    credential: {
      id: mint.id(),
      type,
      label,
      username: 'root',
      password: secret(type),
      ...extra,
      createdDate: wireDate(mint.time()),
      createdBy: 'admin',
    },
  });
  if (mint.product === 'powerflex') {
    return [
      entry('serverCredential', 'Nodes', snmp),
      entry('iomCredential', 'Switches', snmp),
      entry('scaleIOCredential', 'Gateways', { osUsername: 'root', osPassword: secret('gateway') }),
      entry('OSCredential', 'Operating systems', { sshPrivateKey: secret('ssh') }),
    ];
  }
  return [
    entry('serverCredential', 'Servers', snmp),
    entry('chassisCredential', 'Chassis'),
    entry('iomCredential', 'Switches', snmp),
    entry('storageCredential', 'Storage arrays'),
    entry('vCenterCredential', 'vCenter', { domain: 'vsphere.local' }),
    entry('scvmmCredential', 'Spare SCVMM login', { domain: 'EXAMPLE' }),
  ];
}

export function countReferences(entries: Row[], devices: Row[]): void {
  for (const entry of entries) {
    const { id } = rowOf(entry.credential);
    const count = devices.filter((device) => device.credId === id).length;
    entry.references = { devices: count, policies: 0, totalReferences: count };
  }
}

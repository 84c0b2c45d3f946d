import { choices } from '../model/choices.js';
import { at, choiceWithRaw, date, int, shape, text } from '../model/fields.js';
import { resource } from '../model/resource.js';
import type { Dialect } from '../product.js';
import { isRow, type Row } from '../wire/value.js';
import { refId, successor } from './common.js';

/** The XML element for each kind. Those for chassis, storage and SCVMM are inferred by analogy. */
const ELEMENTS = {
  SERVER: 'serverCredential',
  SWITCH: 'iomCredential',
  VCENTER: 'vCenterCredential',
  ELEMENT_MANAGER: 'emCredential',
  CHASSIS: 'chassisCredential',
  STORAGE: 'storageCredential',
  SCVMM: 'scvmmCredential',
} as const;

const POWERFLEX_ELEMENTS = {
  ...ELEMENTS,
  SCVMM: 'SCVMMCredential',
  POWERFLEX_GATEWAY: 'scaleIOCredential',
  OS: 'OSCredential',
  OS_USER: 'OSUserCredential',
  PDU: 'pduCredential',
} as const;

export const CREDENTIAL_ELEMENTS: Record<Dialect, Readonly<Record<string, string>>> = {
  asm: ELEMENTS,
  powerflex: POWERFLEX_ELEMENTS,
};

export const CREDENTIAL_KIND = choices('CredentialKind', 'What a credential logs in to.', {
  SERVER: ["A server's iDRAC.", ELEMENTS.SERVER],
  SWITCH: ['A switch or I/O module.', ELEMENTS.SWITCH, 'iom'],
  VCENTER: ['vCenter.', ELEMENTS.VCENTER],
  ELEMENT_MANAGER: ['An element manager.', ELEMENTS.ELEMENT_MANAGER, 'em'],
  CHASSIS: ['A chassis.', ELEMENTS.CHASSIS],
  STORAGE: ['A storage array.', ELEMENTS.STORAGE],
  SCVMM: ['SCVMM.', ELEMENTS.SCVMM],
  POWERFLEX_GATEWAY: ['A PowerFlex gateway.', POWERFLEX_ELEMENTS.POWERFLEX_GATEWAY, 'scaleio'],
  OS: [
    'An operating system, as its administrator. Only PowerFlex Manager has it.',
    POWERFLEX_ELEMENTS.OS,
  ],
  OS_USER: [
    'An operating system, as a user. Only PowerFlex Manager has it.',
    POWERFLEX_ELEMENTS.OS_USER,
  ],
  PDU: ['A power distribution unit. Only PowerFlex Manager has it.', POWERFLEX_ELEMENTS.PDU],
});

const bodyKey = (entry: Row) =>
  Object.keys(entry).find((key) => /credential$/i.test(key) && isRow(entry[key]));

/** JSON keeps the credential under `credential`, XML under an element named for its kind. */
export function credentialBody(entry: Row): Row {
  const body = entry[bodyKey(entry) ?? ''];
  return isRow(body) ? body : entry;
}

function kindOf(entry: Row): unknown {
  const key = bodyKey(entry);
  return credentialBody(entry).type ?? (key === 'credential' ? null : key);
}

const inBody = (name: string) => (entry: Row) => credentialBody(entry)[name];
const usage = (name: string) => (entry: Row) => at(entry.references ?? entry.reference, name);

export const credentials = resource(
  shape('Credential', 'A login that ASM uses for devices. Its secrets cannot be read.', {
    refId: refId(inBody('id')),
    label: text(inBody('label'), 'Its name.'),
    ...choiceWithRaw('kind', CREDENTIAL_KIND, kindOf, 'What it logs in to.'),
    username: successor(text(inBody('username'), 'The user name.')),
    domain: successor(text(inBody('domain'), 'The domain.')),
    protocol: successor(text(inBody('protocol'), 'The protocol, such as `SSH`.')),
    deviceCount: int(usage('devices'), 'The devices that use it, as ASM counts them.'),
    policyCount: int(usage('policies'), 'The policies that use it, as ASM counts them.'),
    referenceCount: int(usage('totalReferences'), 'All its uses, as ASM counts them.'),
    createdAt: successor(date(inBody('createdDate'), 'When it was created.')),
    createdBy: successor(text(inBody('createdBy'), 'The user who created it.')),
    updatedAt: successor(date(inBody('updatedDate'), 'When it was last changed.')),
    updatedBy: successor(text(inBody('updatedBy'), 'The user who last changed it.')),
  }),
  {
    path: '/Credential',
    xmlRoot: 'asmCredential',
    writesXml: true,
    otherProperties: [
      'credential',
      'references',
      'reference',
      'link',
      ...new Set(Object.values(CREDENTIAL_ELEMENTS).flatMap(Object.values)),
      'PSCredential',
    ],
    on: { powerflex: { filterColumns: { label: 'label' } } },
  },
);

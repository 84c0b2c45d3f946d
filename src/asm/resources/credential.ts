import { choices } from '../model/choices.js';
import { at, choiceWithRaw, date, int, shape, text } from '../model/fields.js';
import { resource } from '../model/resource.js';
import { isRow, type Row } from '../wire/value.js';
import { refId } from './common.js';

/** The XML element for each kind. Those for chassis, storage and SCVMM are inferred by analogy. */
export const CREDENTIAL_ELEMENTS = {
  SERVER: 'serverCredential',
  SWITCH: 'iomCredential',
  VCENTER: 'vCenterCredential',
  ELEMENT_MANAGER: 'emCredential',
  CHASSIS: 'chassisCredential',
  STORAGE: 'storageCredential',
  SCVMM: 'scvmmCredential',
} as const;

export const CREDENTIAL_KIND = choices('CredentialKind', 'What a credential logs in to.', {
  SERVER: ["A server's iDRAC.", CREDENTIAL_ELEMENTS.SERVER],
  SWITCH: ['A switch or I/O module.', CREDENTIAL_ELEMENTS.SWITCH, 'iom'],
  VCENTER: ['vCenter.', CREDENTIAL_ELEMENTS.VCENTER],
  ELEMENT_MANAGER: ['An element manager.', CREDENTIAL_ELEMENTS.ELEMENT_MANAGER, 'em'],
  CHASSIS: ['A chassis.', CREDENTIAL_ELEMENTS.CHASSIS],
  STORAGE: ['A storage array.', CREDENTIAL_ELEMENTS.STORAGE],
  SCVMM: ['SCVMM.', CREDENTIAL_ELEMENTS.SCVMM],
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
    username: text(inBody('username'), 'The user name.'),
    domain: text(inBody('domain'), 'The domain.'),
    protocol: text(inBody('protocol'), 'The protocol, such as `SSH`.'),
    deviceCount: int(usage('devices'), 'The devices that use it, as ASM counts them.'),
    policyCount: int(usage('policies'), 'The policies that use it, as ASM counts them.'),
    referenceCount: int(usage('totalReferences'), 'All its uses, as ASM counts them.'),
    createdAt: date(inBody('createdDate'), 'When it was created.'),
    createdBy: text(inBody('createdBy'), 'The user who created it.'),
    updatedAt: date(inBody('updatedDate'), 'When it was last changed.'),
    updatedBy: text(inBody('updatedBy'), 'The user who last changed it.'),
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
      ...Object.values(CREDENTIAL_ELEMENTS),
    ],
  },
);

import { createHash } from 'node:crypto';
import { choices } from '../model/choices.js';
import { portableJson } from '../model/extra.js';
import { date, type Field, type Fields, type Source, text, verbatim } from '../model/fields.js';

export const HEALTH = choices('Health', 'The health of hardware or of a deployment.', {
  GREEN: 'Healthy.',
  YELLOW: 'Has warnings.',
  RED: 'Has critical faults.',
  UNKNOWN: 'ASM does not know.',
  NA: 'It has no health to report, as a software-only node has none.',
  SERVICE_MODE: 'In service mode.',
});

export const COMPLIANCE = choices('Compliance', 'Whether firmware matches a repository.', {
  COMPLIANT: 'It matches.',
  NONCOMPLIANT: 'It differs.',
  UNKNOWN: 'ASM does not know.',
  NA: 'There is nothing to compare.',
  UPDATE_REQUIRED: 'It must be updated before it can be used.',
});

export const REPOSITORY_STATE = choices('RepositoryState', "How far ASM's copy has come.", {
  PENDING: 'Not begun.',
  COPYING: 'Being copied.',
  AVAILABLE: 'Ready for use.',
  ERROR: ['The copy failed.', 'errors'],
  NEEDS_APPROVAL: 'Unsigned, and waiting for `approveFirmwareRepository`.',
});

export const SUCCESSOR_NOTE = 'Known only from PowerFlex Manager, so ASM 8 may not send it.';

/** Marks a field for which there is no evidence in ASM 8. */
export const successor = <F extends Field>(field: F): F => ({
  ...field,
  description: `${field.description} ${SUCCESSOR_NOTE}`,
});

export const allSuccessor = <F extends Fields>(fields: F) =>
  Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, successor(field)])) as F;

export const refId = (source: Source) => verbatim(source, "ASM's own id.");

/** For models that are not known to have an id: without one, a digest of the content stands in. */
export const refIdOrDigest = verbatim(
  (row) =>
    row.id ??
    createHash('sha256')
      .update(JSON.stringify(portableJson(row) ?? null))
      .digest('hex')
      .slice(0, 32),
  "ASM's own id or, where it gives none, a digest of the properties.",
);

export const history = {
  createdAt: date('createdDate', 'When it was created.'),
  createdBy: text('createdBy', 'The user who created it.'),
  updatedAt: date('updatedDate', 'When it was last changed.'),
  updatedBy: text('updatedBy', 'The user who last changed it.'),
};

export const HISTORY_USER_COLUMNS = { createdBy: 'createdBy', updatedBy: 'updatedBy' };
/** For sorting only: a filter matches a day, in a zone that we do not know. */
export const HISTORY_DATE_COLUMNS = { createdAt: 'createdDate', updatedAt: 'updatedDate' };

export const pciIds = {
  pciDeviceId: text(['deviceID', 'deviceId'], 'PCI device id, in hex.'),
  pciVendorId: text(['vendorID', 'vendorId'], 'PCI vendor id, in hex.'),
  pciSubDeviceId: text(['subdeviceID', 'subDeviceId'], 'PCI sub-device id, in hex.'),
  pciSubVendorId: text(['subvendorID', 'subVendorId'], 'PCI sub-vendor id, in hex.'),
};

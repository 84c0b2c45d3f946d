import type { Notation, ScalarField } from '../asm/model/fields.js';
import { type AddressKind, hardwareAddresses, ipAddresses } from './addresses.js';
import { naturalKey } from './natural.js';
import { versionKey } from './versions.js';

const ADDRESS_KINDS: Partial<Record<Notation, AddressKind>> = {
  ipAddress: ipAddresses,
  hardwareAddress: hardwareAddresses,
};

export const notationOf = (field: ScalarField) =>
  field.kind === 'text' ? field.notation : undefined;

export const addressKindOf = (notation: Notation | undefined) =>
  notation && ADDRESS_KINDS[notation];

/** Gives text whose order by character code is the natural order in a notation, or of any text. */
export const keyIn = (notation: Notation | undefined): ((text: string) => string) =>
  notation === 'version' ? versionKey : (addressKindOf(notation)?.key ?? naturalKey);

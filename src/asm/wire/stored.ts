import { GatewayError } from '../../base/errors.js';
import { forEachRow, type Row } from './value.js';

// How a row from history differs from one that ASM sent. The marks are text, so that they outlast a copy.

/** Stands for a secret. It looks like a credential, so whatever withheld the secret withholds this. */
export const WITHHELD = '*secret*withheld*';

/** Stands for a volatile value at a time for which history does not have it. */
export const NEVER_STORED = '*never*stored*';

export class NeverStored extends GatewayError {
  constructor() {
    super(
      'BAD_USER_INPUT',
      'A volatile value, such as `inventoriedAt`, was never stored for that time. Leave it out of the fields, filters and orders.',
    );
  }
}

export function checkStored(value: unknown): void {
  if (value === NEVER_STORED) throw new NeverStored();
}

const masked = new WeakSet<Row>();

export const markMasked = (row: Row) => void masked.add(row);
export const isMasked = (row: Row) => masked.has(row);

/** Sent to ASM, a masked row or a copy of its parts would overwrite the secrets there. */
export function refuseMasked(body: unknown): void {
  forEachRow(body, (row) => {
    if (
      isMasked(row) ||
      Object.values(row).some((value) => value === WITHHELD || value === NEVER_STORED)
    )
      throw new Error('A write was built on a masked row, and was not sent.');
  });
}

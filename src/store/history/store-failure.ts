import { GatewayError, unavailable } from '../../base/errors.js';
import { ArchiveRefused } from './archive.js';

export const isStoreFailure = (error: unknown) =>
  error instanceof ArchiveRefused ||
  (error instanceof GatewayError && error.details.cause === 'STORE');

/** What callers are told. Only our own messages are known to quote no secret. */
export function storeFailure(error: Error): Error {
  if (error instanceof GatewayError) return error;
  const why = error instanceof ArchiveRefused ? error.message : `Unexpected ${error.name}.`;
  return unavailable('STORE', `The history cannot be used. ${why}`);
}

import { codeOf, GatewayError, hasCode, hasStatus } from '../../base/errors.js';

export const NOT_RUNNING = 'No gateway was recording.';
export const NOT_READ = 'The list was not being read.';
export const STORE_FAILED = 'The store failed.';
export const NOT_RECORDABLE = 'A reading could not be recorded.';

/** Why a reading that failed leaves a gap, if it does. ASM's own words never reach the disk. */
export function reasonFor(error: Error): string | undefined {
  const { cause, limit } = error instanceof GatewayError ? error.details : {};
  if (hasCode(error, 'ASM_UNSUPPORTED') || cause === 'SHUTDOWN' || cause === 'CANCELLED')
    return undefined;
  if (hasCode(error, 'FORBIDDEN') || hasStatus(error, 403))
    return 'The service account may not read this list.';
  if (limit) return `The list could not be read within ${limit.name}.`;
  if (cause === 'STORE') return STORE_FAILED;
  return `The appliance could not be read (${codeOf(error)}).`;
}

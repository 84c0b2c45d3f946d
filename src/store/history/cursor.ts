import { badInput } from '../../base/errors.js';
import type { LogState } from './archive.js';

/** A place in the log: just after the record with this sequence. */
export const encodeLogCursor = (logId: string, sequence: number) =>
  Buffer.from(`log:${logId}:${sequence}`).toString('base64url');

/** The sequence in a cursor, if all that follows it is still in the log. */
export function decodeLogCursor(cursor: string, { id, head, prunedThrough }: LogState): number {
  const [, logId, digits] =
    /^log:([^:]+):(\d+)$/.exec(Buffer.from(cursor, 'base64url').toString()) ?? [];
  const sequence = Number(digits);
  if (!logId) throw badInput('That is not the `cursor` of a change.');
  if (logId !== id || sequence > head)
    throw badInput('That cursor is from another history. Read the lists afresh.');
  if (sequence < prunedThrough)
    throw badInput('Changes after that cursor have been pruned. Read the lists afresh.');
  return sequence;
}

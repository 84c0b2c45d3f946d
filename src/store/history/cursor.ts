import { badInput } from '../../base/errors.js';
import type { LogState } from './archive.js';

/** A place in the log: just after the record with this sequence. */
export const encodeLogCursor = (logId: string, sequence: number) =>
  Buffer.from(`log:${logId}:${sequence}`).toString('base64url');

export interface LogPlace {
  logId: string;
  sequence: number;
}

/** The place of a change that is told of without any log. */
export const NOWHERE: LogPlace = { logId: 'none', sequence: 0 };

export const cursorOf = ({ logId, sequence }: LogPlace) => encodeLogCursor(logId, sequence);

const partsOf = (cursor: string) =>
  /^log:([^:]+):(\d+)$/.exec(Buffer.from(cursor, 'base64url').toString());

export const isLogCursor = (text: string) => partsOf(text) !== null;

/** The sequence in a cursor, if all that follows it is still in the log. */
export function decodeLogCursor(cursor: string, { id, head, prunedThrough }: LogState): number {
  const [, logId, digits] = partsOf(cursor) ?? [];
  const sequence = Number(digits);
  if (!logId) throw badInput('That is not the `cursor` of a change.');
  if (logId !== id || sequence > head)
    throw badInput('That cursor is from another history. Read the lists afresh.');
  requireUnpruned(sequence, { prunedThrough });
  return sequence;
}

export function requireUnpruned(after: number, log: Pick<LogState, 'prunedThrough'>): void {
  if (after < log.prunedThrough)
    throw badInput('Changes after that cursor have been pruned. Read the lists afresh.');
}

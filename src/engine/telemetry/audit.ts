import { unavailable } from '../../base/errors.js';
import type { AuditEntry } from '../../schema/context.js';
import type { RequestState } from '../request/state.js';

export function audit(request: RequestState, entry: AuditEntry): void {
  const { name: caller, address } = request.caller;
  request.runtime.auditLog.info({ ...request.ids, caller, address, ...entry }, 'write');
}

/** A write that cannot be logged is not sent. */
export async function auditBeforehand(
  request: RequestState,
  write: Omit<AuditEntry, 'outcome'>,
): Promise<void> {
  const { logSink, auditLog } = request.runtime;
  if (!auditLog.isLevelEnabled('info')) return;
  if (await logSink.takes(() => audit(request, { ...write, outcome: 'sending' }))) return;
  throw unavailable(
    'LOG',
    "The write was not sent, because it cannot be recorded in the gateway's log.",
  );
}

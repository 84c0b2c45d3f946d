import { GatewayError } from '../../base/errors.js';
import type { AuditEntry } from '../../schema/context.js';
import type { Visit } from '../request/state.js';

export function audit(visit: Visit, entry: AuditEntry): void {
  const { name: caller, address } = visit.caller;
  visit.runtime.auditLog.info({ ...visit.ids, caller, address, ...entry }, 'write');
}

/** A write that cannot be logged is not sent. */
export async function auditBeforehand(
  visit: Visit,
  write: Omit<AuditEntry, 'outcome'>,
): Promise<void> {
  const { logSink, auditLog } = visit.runtime;
  if (!auditLog.isLevelEnabled('info')) return;
  if (await logSink.takes(() => audit(visit, { ...write, outcome: 'sending' }))) return;
  throw new GatewayError(
    'ASM_UNAVAILABLE',
    "The write was not sent, because it cannot be recorded in the gateway's log.",
  );
}

import { unavailable } from '../../base/errors.js';
import type { AuditEntry } from '../../schema/context.js';
import type { RequestState } from '../request/state.js';

/** An audit line names its appliance once the config file lists any. */
export const applianceInLine = ({ runtime }: RequestState, appliance: string | undefined) =>
  runtime.config.appliances.length > 0 ? { appliance: appliance ?? null } : {};

export function audit(request: RequestState, { appliance, ...entry }: AuditEntry): void {
  const { name: caller, address } = request.caller;
  const line = {
    ...request.ids,
    caller,
    address,
    ...applianceInLine(request, appliance),
    ...entry,
  };
  request.runtime.auditLog.info(line, 'write');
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

import type { AuditEntry } from '../schema/context.js';
import type { Visit } from './visit.js';

export function audit(
  { runtime, id, caller: { name: caller, address } }: Visit,
  entry: AuditEntry,
): void {
  runtime.auditLog.info({ requestId: id, caller, address, ...entry }, 'write');
}

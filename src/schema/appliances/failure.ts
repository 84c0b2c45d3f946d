import { GatewayError, hasCode } from '../../base/errors.js';

/** Whether an appliance could not answer. Bad input, a role and a limit are no failure of its own. */
export function isOutage(error: unknown): error is GatewayError {
  if (hasCode(error, 'ASM_TIMEOUT', 'ASM_AUTH_FAILED', 'ASM_BAD_RESPONSE')) return true;
  if (hasCode(error, 'ASM_UNAVAILABLE')) return error.details.cause === 'APPLIANCE';
  return hasCode(error, 'ASM_ERROR') && (error.details.asm?.status ?? 500) >= 500;
}

/** The same error, saying at which appliance it arose. */
export function withAppliance(appliance: string, error: unknown): unknown {
  if (!(error instanceof GatewayError) || error.details.appliance !== undefined) return error;
  return error.final(`Appliance ${appliance}: ${error.message}`, { appliance });
}

/** Names the appliance only in an error that a call to it caused. */
export function withApplianceIfItsFault(appliance: string | undefined, error: unknown): unknown {
  const isItsFault =
    isOutage(error) || hasCode(error, 'ASM_ERROR', 'ASM_UNSUPPORTED', 'ASM_OUTCOME_UNKNOWN');
  return isItsFault && appliance !== undefined ? withAppliance(appliance, error) : error;
}

export const tooSlow = (ms: number) =>
  new GatewayError('ASM_TIMEOUT', `It did not answer within ${Math.round(ms)} ms.`);

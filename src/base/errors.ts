export type ErrorCode =
  | 'BAD_USER_INPUT'
  | 'UNAUTHENTICATED'
  | 'FORBIDDEN'
  | 'LIMIT_EXCEEDED'
  | 'ASM_UNAVAILABLE'
  | 'ASM_TIMEOUT'
  | 'ASM_AUTH_FAILED'
  | 'ASM_BAD_RESPONSE'
  | 'ASM_ERROR'
  | 'ASM_UNSUPPORTED'
  | 'ASM_OUTCOME_UNKNOWN';

/** What it is that is unavailable. `CANCELLED` is the caller itself, who has left. */
export type Cause = 'APPLIANCE' | 'REDIS' | 'STORE' | 'ISSUER' | 'LOG' | 'SHUTDOWN' | 'CANCELLED';

export interface ErrorDetails {
  cause?: Cause;
  /** The key of the appliance at which it arose, where there are several. */
  appliance?: string;
  /** The HTTP status, message and message code with which ASM answered. */
  asm?: { status: number; message?: string; code?: string };
  /** The setting behind a limit, and its value. */
  limit?: { name: string; max: number };
  retryAfterSeconds?: number;
  /** What to check after a write whose outcome is unknown. */
  hint?: string;
}

/** `ASM_UNAVAILABLE` stands for several things, so it cannot be made without its cause. */
type Failure =
  | [code: Exclude<ErrorCode, 'ASM_UNAVAILABLE'>, message: string, details?: ErrorDetails]
  | [code: 'ASM_UNAVAILABLE', message: string, details: ErrorDetails & { cause: Cause }];

/** A failure whose message and details are safe to show to a caller. Any other error is masked. */
export class GatewayError extends Error {
  override readonly name: string = 'GatewayError';
  readonly code: ErrorCode;
  readonly details: ErrorDetails;

  constructor(...[code, message, details = {}]: Failure) {
    super(message);
    this.code = code;
    this.details = details;
  }

  /** The same failure as one that is not worth repeating, and perhaps in other words. */
  final(message = this.message, more?: ErrorDetails): GatewayError {
    return new GatewayError(...([this.code, message, { ...this.details, ...more }] as Failure));
  }
}

/** A failure that may pass, so that a read is worth repeating. */
export class PassingError extends GatewayError {}

export const badInput = (message: string) => new GatewayError('BAD_USER_INPUT', message);

export const badResponse = (message: string) => new GatewayError('ASM_BAD_RESPONSE', message);

export const unavailable = (cause: Cause, message: string, details?: ErrorDetails) =>
  new GatewayError('ASM_UNAVAILABLE', message, { cause, ...details });

/** The appliance is out of reach for the moment. */
export const outage = (message: string, details?: ErrorDetails) =>
  new PassingError('ASM_UNAVAILABLE', message, { cause: 'APPLIANCE', ...details });

export const closedDown = () => unavailable('SHUTDOWN', 'The gateway is shutting down.');

export function limitExceeded(
  name: string,
  max: number,
  problem: string,
  retryAfterSeconds?: number,
): GatewayError {
  return new GatewayError('LIMIT_EXCEEDED', `${problem} (${name} is ${max}).`, {
    limit: { name, max },
    ...(retryAfterSeconds === undefined ? {} : { retryAfterSeconds }),
  });
}

export const isCancellation = (error: unknown) =>
  error instanceof GatewayError && error.details.cause === 'CANCELLED';

/** What a log calls an error. A caller who left must not read as an outage there. */
export function codeOf(error: unknown): ErrorCode | 'CANCELLED' | 'INTERNAL_SERVER_ERROR' {
  if (isCancellation(error)) return 'CANCELLED';
  return error instanceof GatewayError ? error.code : 'INTERNAL_SERVER_ERROR';
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is GatewayError {
  return error instanceof GatewayError && codes.includes(error.code);
}

/** Whether ASM itself answered with one of these HTTP statuses. */
export function hasStatus(error: unknown, ...statuses: number[]): error is GatewayError {
  return error instanceof GatewayError && statuses.includes(error.details.asm?.status ?? 0);
}

export const toError = (thrown: unknown) =>
  thrown instanceof Error ? thrown : new Error(String(thrown));

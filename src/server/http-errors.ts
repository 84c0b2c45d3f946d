import { GraphQLError } from 'graphql';
import { type ErrorCode, GatewayError } from '../base/errors.js';
import { causeOf } from '../engine/errors.js';

const STATUSES: Partial<Record<ErrorCode, number>> = {
  BAD_USER_INPUT: 400,
  LIMIT_EXCEEDED: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  ASM_UNAVAILABLE: 503,
  ASM_TIMEOUT: 504,
};

/** A request that is wrong as HTTP, before any GraphQL. */
export class HttpError extends GatewayError {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super('BAD_USER_INPUT', message);
  }
}

/** The HTTP answer to an error that stops a whole request. */
export function httpOf(error: unknown): { status: number; headers: Record<string, string> } {
  const cause = causeOf(error);
  if (cause instanceof HttpError) return { status: cause.status, headers: cause.headers };
  if (!(cause instanceof GatewayError))
    return { status: cause instanceof GraphQLError ? 400 : 500, headers: {} };
  const { retryAfterSeconds, limit } = cause.details;
  if (retryAfterSeconds)
    return { status: 429, headers: { 'retry-after': String(retryAfterSeconds) } };
  if (limit?.name === 'GATEWAY_MAX_REQUEST_BYTES')
    return { status: 413, headers: { connection: 'close' } };
  // Offering Basic would make a browser remember the password, and send it for other pages.
  const headers: Record<string, string> =
    cause.code === 'UNAUTHENTICATED' ? { 'www-authenticate': 'Bearer' } : {};
  return { status: STATUSES[cause.code] ?? 502, headers };
}

import { type ExecutionResult, GraphQLError } from 'graphql';
import { type ErrorCode, GatewayError, isCancellation } from '../base/errors.js';
import { causeOf, codeGivenTo } from '../engine/answers/errors.js';

export interface Head {
  status: number;
  headers: Record<string, string>;
}

const STATUSES: Partial<Record<ErrorCode | (string & {}), number>> = {
  BAD_USER_INPUT: 400,
  LIMIT_EXCEEDED: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  ASM_UNAVAILABLE: 503,
  ASM_TIMEOUT: 504,
};

export const NOT_FOUND = 'There is nothing here. The graph is at /graphql.';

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

/** The HTTP answer to an error that stops a whole request. `spec` marks a 400 that is GraphQL's own. */
export function headOf(error: unknown): Head & { spec?: boolean } {
  const cause = causeOf(error);
  if (cause instanceof HttpError) return { status: cause.status, headers: cause.headers };
  if (cause instanceof GraphQLError) {
    const status = STATUSES[codeGivenTo(cause)] ?? 400;
    const { http } = (error instanceof GraphQLError ? error : cause).extensions;
    return { status, headers: {}, ...(http ?? { spec: status === 400 }) };
  }
  if (!(cause instanceof GatewayError)) return { status: 500, headers: {} };
  // No client reads this, but a host's log may, and must not see a fault of the server.
  if (isCancellation(cause)) return { status: 499, headers: {} };
  const { retryAfterSeconds, limit } = cause.details;
  const status = STATUSES[cause.code] ?? 502;
  if (retryAfterSeconds) {
    const headers = { 'retry-after': String(retryAfterSeconds) };
    return { status: cause.code === 'LIMIT_EXCEEDED' ? 429 : status, headers };
  }
  if (limit?.name === 'GATEWAY_MAX_REQUEST_BYTES')
    return { status: 413, headers: { connection: 'close' } };
  // Offering Basic would make a browser remember the password, and send it for other pages.
  const headers: Head['headers'] = status === 401 ? { 'www-authenticate': 'Bearer' } : {};
  return { status, headers, spec: status === 400 };
}

/** A client of plain application/json gets 200 where GraphQL refuses a request, as the protocol asks. */
export function headOfResult(result: ExecutionResult, isStrict: boolean): Head {
  const { errors = [], extensions } = result;
  const given: Partial<Head> = extensions?.http ?? {};
  const head = { status: given.status ?? 200, headers: { ...given.headers } };
  if (extensions?.replayed) head.headers['idempotent-replayed'] = 'true';
  for (const error of errors) {
    const { status, headers, spec } = headOf(error);
    if (headers['retry-after']) head.headers['retry-after'] = headers['retry-after'];
    if (error.path || result.data !== undefined) continue;
    Object.assign(head.headers, headers);
    if (isStrict || !spec) head.status = Math.max(head.status, status);
  }
  return head;
}

import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { type ErrorCode, GatewayError } from '../base/errors.js';
import type { Visit } from './visit.js';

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

export function causeOf(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError
    ? causeOf(error.originalError)
    : error;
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

/** The library repeats a value that it refuses, passwords and all. */
function withoutValue({ message, originalError }: GraphQLError): string {
  const cut = (text: string) => text.replace(/^(String cannot represent [^:]*):.*/s, '$1.');
  const variable = /^Variable "\$\w+"(?= got invalid value )/.exec(message)?.[0];
  if (!variable) return cut(message);
  const reason = originalError?.message ?? '';
  const [place = ''] = / at "[\w.[\]]+"(?=; $)/.exec(message.slice(0, -reason.length)) ?? [];
  return `${variable} got an invalid value${place}. ${cut(reason)}`;
}

/** The one place that decides what a caller sees of an error. */
export function formatError(
  error: unknown,
  visit: Visit,
): GraphQLFormattedError & { extensions: Record<string, unknown> } {
  const cause = causeOf(error);
  const located = error instanceof GraphQLError ? error : undefined;
  let message =
    'Unexpected error. The log has the details, under the id in the x-request-id header.';
  let extensions: Record<string, unknown> = { code: 'INTERNAL_SERVER_ERROR' };
  if (cause instanceof GatewayError) {
    message = cause.message;
    extensions = { code: cause.code, ...cause.details };
  } else if (located && cause instanceof GraphQLError && !(located.path && cause === located)) {
    message = withoutValue(located);
    extensions = { code: 'BAD_USER_INPUT' };
  } else if (!visit.errorCodes.has('INTERNAL_SERVER_ERROR')) {
    visit.reportBug(cause);
  }
  visit.errorCodes.add(String(extensions.code));
  return {
    message,
    ...(located?.locations && { locations: located.locations }),
    ...(located?.path && { path: located.path }),
    extensions,
  };
}

export const extensionsOf = ({ asmCalls, runtime }: Visit) => ({
  asm: { calls: asmCalls, ...(runtime.isDemo && { simulated: true }) },
});

import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { GatewayError } from '../base/errors.js';
import type { Visit } from './visit.js';

export function causeOf(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError
    ? causeOf(error.originalError)
    : error;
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

export const extensionsOf = ({ asmCalls, runtime, freshness: { asOf } }: Visit) => ({
  asm: {
    calls: asmCalls,
    ...(asOf !== undefined && { asOf: new Date(asOf).toISOString() }),
    ...(runtime.isDemo && { simulated: true }),
  },
});

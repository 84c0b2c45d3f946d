import { type ExecutionResult, GraphQLError, type GraphQLFormattedError } from 'graphql';
import { GatewayError } from '../../base/errors.js';
import { withApplianceIfItsFault } from '../../schema/appliances/failure.js';
import type { RequestState } from '../request/state.js';
import type { Failure } from '../telemetry/failures.js';
import { withoutValue } from './quoted-values.js';

export function causeOf(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError
    ? causeOf(error.originalError)
    : error;
}

export type FormattedError = GraphQLFormattedError & { extensions: Record<string, unknown> };

/** An error of an earlier answer, which is to be shown just as it was then. */
export class ShownError extends GraphQLError {
  constructor(readonly shown: FormattedError) {
    super(shown.message, { path: shown.path });
  }
}

/** The codes that a plugin's own errors may keep. Apollo's persisted queries need the last. */
const PLUGIN_CODES = [
  'UNAUTHENTICATED',
  'FORBIDDEN',
  'LIMIT_EXCEEDED',
  'PERSISTED_QUERY_NOT_FOUND',
];

export const codeGivenTo = ({ extensions }: GraphQLError) =>
  PLUGIN_CODES.find((code) => code === extensions.code) ?? 'BAD_USER_INPUT';

/** The one place that decides what a caller sees of an error. */
export function formatError(error: unknown, request: RequestState): FormattedError {
  if (error instanceof ShownError) return error.shown;
  const cause = withApplianceIfItsFault(request.soleKey, causeOf(error));
  const located = error instanceof GraphQLError ? error : undefined;
  let message =
    'Unexpected error. The log has the details, under the id in the x-request-id header.';
  let extensions: Failure & Record<string, unknown> = { code: 'INTERNAL_SERVER_ERROR' };
  if (cause instanceof GatewayError) {
    message = cause.message;
    extensions = { code: cause.code, ...cause.details };
  } else if (located && cause instanceof GraphQLError && !(located.path && cause === located)) {
    message = withoutValue(located);
    extensions = { code: codeGivenTo(cause) };
  } else if (!request.failures.codes.has('INTERNAL_SERVER_ERROR')) {
    request.reportBug(cause);
  }
  request.failures.add(extensions);
  return {
    message,
    ...(located?.locations && { locations: located.locations }),
    ...(located?.path && { path: located.path }),
    extensions,
  };
}

/** The keys of the appliances that a result leaves out, if it leaves out any. */
export const missingFrom = ({ extensions }: ExecutionResult) =>
  (extensions?.asm as { missing?: string[] } | undefined)?.missing;

export const extensionsOf = (
  { asmCalls, runtime, at, isPartial, freshness: { asOf } }: RequestState,
  missing: string[] = [],
) => ({
  asm: {
    calls: asmCalls,
    ...(at !== undefined && { at: new Date(at).toISOString() }),
    ...(asOf !== undefined && { asOf: new Date(asOf).toISOString() }),
    ...(isPartial && { missing }),
    ...(runtime.isDemo && { simulated: true }),
  },
});

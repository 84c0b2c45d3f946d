import type { ExecutionResult } from 'graphql';
import type { Part } from '../executor/executor.js';
import type { RequestState } from '../request/state.js';
import { extensionsOf, type FormattedError, formatError, missingFrom } from './errors.js';

/** A single answer, an event of a subscription, or one part of a deferred answer. */
export interface Answer<Data = Record<string, unknown>> {
  data?: Data | null;
  errors?: FormattedError[];
  extensions: ReturnType<typeof extensionsOf> & Record<string, unknown>;
}

function withPublicErrors({ errors, incremental, ...rest }: Part, request: RequestState): object {
  return {
    ...(errors && { errors: errors.map((error) => formatError(error, request)) }),
    ...rest,
    ...(incremental && { incremental: incremental.map((part) => withPublicErrors(part, request)) }),
  };
}

/** What the caller is given for a result. */
export function answerOf(result: ExecutionResult, request: RequestState): Answer {
  const { http: _, ...extensions } = result.extensions ?? {};
  return {
    ...withPublicErrors(result, request),
    extensions: { ...extensions, ...extensionsOf(request, missingFrom(result)) },
  };
}

export const failureOf = (error: unknown, request: RequestState): Answer => ({
  errors: [formatError(error, request)],
  extensions: extensionsOf(request),
});

import type { ExecutionResult, GraphQLError } from 'graphql';
import type { Visit } from '../request/state.js';
import { extensionsOf, type FormattedError, formatError } from './errors.js';

/** A whole answer, an event of a subscription, or one part of a deferred answer. */
export interface Answer<Data = Record<string, unknown>> {
  data?: Data | null;
  errors?: FormattedError[];
  extensions: ReturnType<typeof extensionsOf> & Record<string, unknown>;
}

interface Part {
  errors?: readonly GraphQLError[];
  incremental?: readonly Part[];
}

function withPublicErrors({ errors, incremental, ...rest }: Part, visit: Visit): object {
  return {
    ...(errors && { errors: errors.map((error) => formatError(error, visit)) }),
    ...rest,
    ...(incremental && { incremental: incremental.map((part) => withPublicErrors(part, visit)) }),
  };
}

/** What the caller is given for a result. */
export function answerOf(result: ExecutionResult, visit: Visit): Answer {
  const { http: _, ...extensions } = result.extensions ?? {};
  return {
    ...withPublicErrors(result, visit),
    extensions: { ...extensions, ...extensionsOf(visit) },
  };
}

export const failureOf = (error: unknown, visit: Visit): Answer => ({
  errors: [formatError(error, visit)],
  extensions: extensionsOf(visit),
});

import { type ExecutionResult, GraphQLError } from 'graphql';
import { isAsyncIterable } from 'graphql-yoga';
import { GatewayError } from '../../base/errors.js';
import { causeOf, extensionsOf, formatError } from '../../engine/errors.js';
import type { Visit } from '../../engine/visit.js';
import { httpOf } from '../http-errors.js';
import type { GatewayPlugin } from './types.js';

/** Yoga reads a response's status from its errors, and leaves that part out of the body. */
function httpPart(error: GraphQLError): unknown {
  if (error.path) return undefined;
  const { http: given, originalError: unreadableBody } = error.extensions ?? {};
  if (given && !unreadableBody && !(causeOf(error) instanceof GatewayError)) return given;
  const http = httpOf(error);
  // `spec` turns a 400 into a 200 for clients of plain application/json, as the protocol asks.
  return { ...http, spec: http.status === 400 && !unreadableBody };
}

function publicError(error: GraphQLError, visit: Visit): GraphQLError {
  const formatted = formatError(error, visit);
  const { message, path, extensions } = formatted;
  // A compiled query's errors lack the nodes that locations are derived from. Yoga passes plain objects on.
  if (path && !error.nodes) return formatted as GraphQLError;
  const http = httpPart(error);
  const { nodes, source, positions } = error;
  return new GraphQLError(message, {
    nodes,
    source,
    positions,
    path,
    extensions: { ...extensions, ...(http ? { http } : {}) },
  });
}

function answer(result: ExecutionResult, visit: Visit): ExecutionResult {
  const errors = result.errors?.map((error) => publicError(error, visit));
  return {
    ...result,
    ...(errors && { errors }),
    extensions: { ...result.extensions, ...extensionsOf(visit) },
  };
}

async function* events(
  results: AsyncIterable<ExecutionResult>,
  visit: Visit,
): AsyncGenerator<ExecutionResult> {
  let previous: string | undefined;
  for await (const result of results) {
    // The same state again is no news. A list is not a state, but what has changed.
    const isChanges = Object.values(result.data ?? {}).some(Array.isArray);
    const text = JSON.stringify([result.data, result.errors?.length]);
    if (isChanges || text !== previous) yield answer(result, visit);
    previous = text;
  }
}

/** Gives every error its code, masks those that were not meant for callers, and counts ASM calls. */
export function useAnswers(): GatewayPlugin {
  return {
    onResultProcess({ result, setResult, serverContext: { visit } }) {
      if (isAsyncIterable(result)) setResult(events(result, visit));
      else if (!Array.isArray(result)) setResult(answer(result, visit));
    },
  };
}

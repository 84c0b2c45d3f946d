import type { ExecutionResult } from 'graphql';
import { isAsyncIterable } from 'graphql-yoga';
import type { Maybe } from '../../base/maybe.js';
import { answerOf } from '../../engine/answers/answers.js';
import type { Results } from '../../engine/operation/run.js';
import type { Visit } from '../../engine/request/state.js';
import { type Head, headOfResult } from '../http-errors.js';
import { encodeEvents } from '../responses/events.js';
import { EVENT_STREAM, type Framing } from '../responses/framings.js';
import { jsonResponse } from '../responses/json.js';
import { bodyFrom, UNBUFFERED } from '../responses/stream.js';
import type { GatewayPlugin, ServerContext } from './types.js';

const OK: Head = { status: 200, headers: {} };

function framedResponse(results: Results, framing: Framing, head: Head, visit: Visit): Response {
  async function* parcels() {
    yield [Buffer.from(framing.start)];
    yield* encodeEvents(isAsyncIterable(results) ? results : [results], visit, framing);
    yield [Buffer.from(framing.end)];
  }
  return new Response(bodyFrom(parcels(), visit, framing.heartbeat), {
    status: head.status,
    headers: { 'content-type': framing.contentType, ...UNBUFFERED, ...head.headers },
  });
}

function respond(
  result: Results | ExecutionResult[],
  { exchange, accepted = { whole: 'application/json' } }: ServerContext,
): Maybe<Response> {
  const { visit } = exchange;
  const { whole, events, parts } = accepted;
  if (isAsyncIterable(result)) {
    const framing = (visit.isSubscription ? events : parts) ?? EVENT_STREAM;
    return framedResponse(result, framing, OK, visit);
  }
  // The rows are no longer needed, however long the client takes to read.
  visit.refresh();
  if (Array.isArray(result)) {
    const answers = result.map((one) => answerOf(one, visit));
    return jsonResponse(answers, OK, exchange, String(whole));
  }
  const head = headOfResult(result, whole === 'application/graphql-response+json');
  return typeof whole === 'string'
    ? jsonResponse(answerOf(result, visit), head, exchange, whole)
    : framedResponse(result, whole, head, visit);
}

/** Takes the place of Yoga's result processors, which write an answer at once and count nothing. */
export function useAnswers(): GatewayPlugin {
  return {
    onResultProcess: ({ setResultProcessor, serverContext }) =>
      setResultProcessor((result) => respond(result, serverContext), 'application/json'),
  };
}

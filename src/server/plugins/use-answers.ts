import type { ExecutionResult } from 'graphql';
import { isAsyncIterable } from 'graphql-yoga';
import type { MaybePromise } from '../../base/maybe-promise.js';
import { answerOf } from '../../engine/answers/answers.js';
import type { Results } from '../../engine/executor/executor.js';
import type { RequestState } from '../../engine/request/state.js';
import { isInterrupted } from '../../engine/request/streams.js';
import { type Head, headOfResult } from '../http-errors.js';
import { encodeEvents } from '../responses/events.js';
import { EVENT_STREAM, type Framing } from '../responses/framings.js';
import { jsonResponse, resultResponse } from '../responses/json.js';
import { bodyFrom, UNBUFFERED } from '../responses/stream.js';
import type { GatewayPlugin, ServerContext } from './types.js';

const OK: Head = { status: 200, headers: {} };

function framedResponse(
  results: Results,
  framing: Framing,
  head: Head,
  state: RequestState,
): Response {
  async function* parcels() {
    yield [Buffer.from(framing.start)];
    yield* encodeEvents(isAsyncIterable(results) ? results : [results], state, framing);
    if (!(framing.isResumable && isInterrupted(state))) yield [Buffer.from(framing.end)];
  }
  return new Response(bodyFrom(parcels(), state, framing.heartbeat), {
    status: head.status,
    headers: { 'content-type': framing.contentType, ...UNBUFFERED, ...head.headers },
  });
}

function respond(
  result: Results | ExecutionResult[],
  { exchange, accepted = { single: 'application/json' } }: ServerContext,
): MaybePromise<Response> {
  const { state } = exchange;
  const { single, events, parts } = accepted;
  if (isAsyncIterable(result)) {
    const framing = (state.isSubscription ? events : parts) ?? EVENT_STREAM;
    return framedResponse(result, framing, OK, state);
  }
  // The rows are no longer needed, however long the client takes to read.
  state.discardReads();
  if (Array.isArray(result)) {
    const answers = result.map((one) => answerOf(one, state));
    return jsonResponse(answers, OK, exchange, String(single));
  }
  const head = headOfResult(result, single === 'application/graphql-response+json');
  return typeof single === 'string'
    ? resultResponse(result, head, exchange, single)
    : framedResponse(result, single, head, state);
}

/** Takes the place of Yoga's result processors, which write an answer at once and count nothing. */
export function useAnswers(): GatewayPlugin {
  return {
    onResultProcess: ({ setResultProcessor, serverContext }) =>
      setResultProcessor((result) => respond(result, serverContext), 'application/json'),
  };
}

import { Response as LightResponse } from '@whatwg-node/fetch';
import type { ExecutionResult } from 'graphql';
import { andThen, type MaybePromise } from '../../base/maybe-promise.js';
import { answerOf, failureOf } from '../../engine/answers/answers.js';
import { encodedDataOf, withoutData } from '../../engine/answers/encoded-data.js';
import { missingFrom } from '../../engine/answers/errors.js';
import { bytesIn, jsonChunks } from '../../engine/answers/json-chunks.js';
import type { Exchange } from '../exchange.js';
import { type Head, headOf } from '../http-errors.js';
import { acceptsGzip, gzip, gzipAround, VARIES_BY_ENCODING } from './compress.js';
import { bodyFrom } from './stream.js';
import { isKnownTo, validatorsFor } from './validators.js';

/** A body of up to this size fits a socket's buffer, so it is neither counted nor compressed. */
export const SMALL_BYTES = 32 << 10;

const OPENING = Buffer.from('{"data":');

function chunksResponse(
  plain: Buffer[],
  head: Head,
  { request, state }: Exchange,
  mediaType: string,
  compress: () => Promise<Buffer[]> = () => gzip(plain),
): MaybePromise<Response> {
  const { status } = head;
  const own = { 'content-type': `${mediaType}; charset=utf-8`, ...head.headers };
  if (bytesIn(plain) <= SMALL_BYTES)
    return new LightResponse(Buffer.concat(plain), { status, headers: own });
  const isCompressed = acceptsGzip(request);
  return andThen(isCompressed ? compress() : plain, (chunks) => {
    const headers = {
      ...VARIES_BY_ENCODING,
      ...own,
      ...(isCompressed && { 'content-encoding': 'gzip' }),
      'content-length': String(bytesIn(chunks)),
    };
    return new Response(bodyFrom([chunks].values(), state), { status, headers });
  });
}

export const jsonResponse = (
  value: unknown,
  head: Head,
  exchange: Exchange,
  mediaType = 'application/json',
): MaybePromise<Response> =>
  andThen(jsonChunks(value), (chunks) => chunksResponse(chunks, head, exchange, mediaType));

/** A single answer. Its `data` may have been kept, but all around it is this request's own. */
export function resultResponse(
  result: ExecutionResult,
  { status, headers }: Head,
  exchange: Exchange,
  mediaType: string,
): MaybePromise<Response> {
  const { request, state } = exchange;
  return andThen(result.errors ? undefined : encodedDataOf(result), (data) => {
    if (!data)
      return jsonResponse(answerOf(result, state), { status, headers }, exchange, mediaType);
    // A 304 could not say who is missing.
    const validators =
      status === 200 && !missingFrom(result) ? validatorsFor(data, exchange) : undefined;
    const head = { status, headers: { ...validators, ...headers } };
    if (validators && isKnownTo(request, validators.etag))
      return new LightResponse(null, { status: 304, headers: head.headers });
    const closing = Buffer.from(
      `,${JSON.stringify(answerOf(withoutData(result), state)).slice(1)}`,
    );
    const compress = data.onCompressed && (() => gzipAround(OPENING, data, closing));
    return chunksResponse([OPENING, ...data.chunks, closing], head, exchange, mediaType, compress);
  });
}

/** The response to an error that stops a whole request. */
export const failureResponse = (error: unknown, exchange: Exchange) =>
  jsonResponse(failureOf(error, exchange.state), headOf(error), exchange);

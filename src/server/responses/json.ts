import { Response as LightResponse } from '@whatwg-node/fetch';
import { andThen, type MaybePromise } from '../../base/maybe-promise.js';
import { failureOf } from '../../engine/answers/answers.js';
import type { Exchange } from '../exchange.js';
import { type Head, headOf } from '../http-errors.js';
import { acceptsGzip, gzip, VARIES_BY_ENCODING } from './compress.js';
import { bytesIn, jsonChunks } from './json-chunks.js';
import { bodyFrom } from './stream.js';

/** A body of up to this size fits a socket's buffer, so it is neither counted nor compressed. */
export const SMALL_BYTES = 32 << 10;

async function largeResponse(
  plain: Buffer[],
  { status, headers }: Head,
  { request, state }: Exchange,
): Promise<Response> {
  const isCompressed = acceptsGzip(request);
  const chunks = isCompressed ? await gzip(plain) : plain;
  const all = {
    ...headers,
    ...VARIES_BY_ENCODING,
    ...(isCompressed && { 'content-encoding': 'gzip' }),
    'content-length': String(bytesIn(chunks)),
  };
  return new Response(bodyFrom([chunks].values(), state), { status, headers: all });
}

export function jsonResponse(
  value: unknown,
  { status, headers }: Head,
  exchange: Exchange,
  mediaType = 'application/json',
): MaybePromise<Response> {
  const head = { status, headers: { 'content-type': `${mediaType}; charset=utf-8`, ...headers } };
  return andThen(jsonChunks(value), (chunks) =>
    chunks.length === 1 && bytesIn(chunks) <= SMALL_BYTES
      ? new LightResponse(chunks[0] as Buffer<ArrayBuffer>, head)
      : largeResponse(chunks, head, exchange),
  );
}

/** The response to an error that stops a whole request. */
export const failureResponse = (error: unknown, exchange: Exchange) =>
  jsonResponse(failureOf(error, exchange.state), headOf(error), exchange);

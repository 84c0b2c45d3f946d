import type { IncomingMessage, ServerResponse } from 'node:http';
import { badInput } from '../../base/errors.js';
import { type Arrival, Exchange } from '../exchange.js';
import { HttpError } from '../http-errors.js';
import { SMALL_BYTES } from '../responses/json.js';
import type { GraphServer } from '../yoga.js';

export interface HandleOptions {
  /** The body, where the host has read it and keeps it elsewhere than on Node's request. */
  body?: unknown;
}

function readStream(request: IncomingMessage, maxBytes: number): Promise<Buffer | undefined> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size > maxBytes) resolve(undefined);
      else chunks.push(chunk);
    });
    request.on('end', () => resolve(Buffer.concat(chunks)));
    request.on('error', () => reject(badInput('The request was cut short.')));
  });
}

async function readBody(request: IncomingMessage, given: unknown, maxBytes: number) {
  // A body parser that passes a type by leaves the stream unread, and may still set a body.
  if (!request.readableDidRead && !request.readableEnded) return readStream(request, maxBytes);
  const body = given ?? ('body' in request ? request.body : undefined);
  if (body === undefined) {
    throw new HttpError(
      500,
      'The server in front of the gateway has read the body. It must pass it on: gateway.handle(request, response, { body }).',
    );
  }
  const bytes =
    body instanceof Uint8Array
      ? body
      : Buffer.from(typeof body === 'string' ? body : JSON.stringify(body));
  return bytes.length > maxBytes ? undefined : bytes;
}

export function arrivalOf(request: IncomingMessage, body?: unknown): Arrival {
  const { method = 'GET', url = '/', headers, socket, httpVersion } = request;
  return {
    method,
    target: url,
    originalTarget: 'originalUrl' in request ? String(request.originalUrl) : undefined,
    headers: (headers[':authority']
      ? { host: headers[':authority'], ...headers }
      : headers) as Record<string, string>,
    peer: socket.remoteAddress,
    httpVersion,
    readBody: (maxBytes) => readBody(request, body, maxBytes),
  };
}

/** Waits while the client is behind, so that a slow one costs no memory. */
async function sendChunk(response: ServerResponse, chunk: Uint8Array): Promise<void> {
  if (response.write(chunk) || response.destroyed) return;
  await new Promise<void>((resolve) => {
    const goOn = () => {
      response.off('drain', goOn).off('close', goOn);
      resolve();
    };
    response.on('drain', goOn).on('close', goOn);
  });
}

/** Closing without the last chunk is the only way left to say that a body is incomplete. */
function breakOff(response: ServerResponse): void {
  if (response.writableNeedDrain || !response.socket) response.destroy();
  else response.socket.destroySoon();
}

async function sendBody(answer: Response, response: ServerResponse): Promise<void> {
  if (Number(answer.headers.get('content-length') ?? Infinity) <= SMALL_BYTES)
    return void response.end(await answer.bytes());
  const reader = answer.body?.getReader();
  reader?.closed.catch(() => breakOff(response));
  for (let step = await reader?.read(); step?.value; step = await reader?.read()) {
    if (response.destroyed) return reader?.cancel();
    await sendChunk(response, step.value);
  }
  response.end();
}

/** Answers on Node's own request and response. It never rejects. */
export async function handleNode(
  server: GraphServer,
  request: IncomingMessage,
  response: ServerResponse,
  options: HandleOptions | undefined,
): Promise<void> {
  const exchange = new Exchange(server.site, arrivalOf(request, options?.body));
  response.once('close', () => exchange.state.lifetime.end());
  try {
    const answer = await server.respond(exchange);
    const cookies = answer.headers.has('set-cookie') && {
      'set-cookie': answer.headers.getSetCookie(),
    };
    response.writeHead(answer.status, { ...exchange.headersFor(answer), ...cookies });
    await sendBody(answer, response);
  } catch {
    breakOff(response);
  } finally {
    exchange.finish(response.headersSent ? response.statusCode : 'aborted');
  }
}

import { once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { untilAborted } from '../base/abort.js';
import { badInput } from '../base/errors.js';
import type { Visit } from '../engine/visit.js';
import { overLimit } from '../settings/read.js';
import { HttpError } from './http-errors.js';

export interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  visit: Visit;
}

export type Route = (exchange: Exchange) => Promise<void>;

export function allowMethods({ method = '' }: IncomingMessage, ...methods: string[]): void {
  if (!methods.includes(method))
    throw new HttpError(405, `Use ${methods.join(' or ')}.`, { allow: methods.join(', ') });
}

export function sendJson(
  response: ServerResponse,
  status: number,
  value: unknown,
  headers: Record<string, string> = {},
): void {
  response.writeHead(status, { 'content-type': 'application/json; charset=utf-8', ...headers });
  response.end(JSON.stringify(value));
}

/** Waits while the client is behind, so that a slow one costs no memory. */
export async function sendChunk(
  response: ServerResponse,
  chunk: string | Uint8Array,
): Promise<void> {
  if (response.destroyed || response.write(chunk)) return;
  const done = new AbortController();
  await Promise.race(['drain', 'close'].map((event) => once(response, event, done))).finally(() =>
    done.abort(),
  );
}

/** Only types that a browser cannot send to another origin without asking first. */
const BODY_TYPES = /^application\/(json|graphql|graphql\+json)\s*(;|$)/i;

export async function readBody({ request, visit }: Exchange): Promise<string> {
  const { settings } = visit.runtime;
  const tooLarge = () => overLimit(settings, 'maxRequestBytes', 'The request is too large');
  if (!BODY_TYPES.test(request.headers['content-type'] ?? ''))
    throw new HttpError(415, 'Send the body as application/json.');
  if (Number(request.headers['content-length']) > settings.maxRequestBytes) throw tooLarge();
  // A framework in front of us may have read the body already.
  if (request.readableEnded && 'body' in request) {
    const { body } = request;
    return typeof body === 'string' || Buffer.isBuffer(body)
      ? body.toString()
      : JSON.stringify(body);
  }
  const reading = new Promise<string>((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size > settings.maxRequestBytes) reject(tooLarge());
      else chunks.push(chunk);
    });
    request.on('end', () =>
      resolve(
        Buffer.concat(chunks)
          .toString()
          .replace(/^\uFEFF/, ''),
      ),
    );
    request.on('error', () => reject(badInput('The request was cut short.')));
  });
  return untilAborted(reading, visit.signal);
}

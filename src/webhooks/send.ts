import { createHmac } from 'node:crypto';
import { type IncomingMessage, request as plainRequest } from 'node:http';
import { request as tlsRequest } from 'node:https';
import { retryAfterMs } from '../asm/http/pause.js';
import type { Endpoint } from '../settings/config.js';
import type { WebhookEvent } from './events.js';

export interface Outcome {
  isDelivered: boolean;
  status?: number;
  /** Safe to show: it has nothing of the URL, the headers or the reply's body. */
  summary: string;
  retryAfterMs: number;
}

/** A reply's body means nothing. A short one is let through, so that the receiver can finish. */
const MAX_REPLY_BYTES = 64 * 1024;
const MAX_REPLY_MS = 1000;

function signed({ keys }: Endpoint, { id, body }: WebhookEvent) {
  const timestamp = String(Math.floor(Date.now() / 1000));
  const signatures = keys.map(
    (key) =>
      `v1,${createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64')}`,
  );
  return {
    'webhook-id': id,
    'webhook-timestamp': timestamp,
    'webhook-signature': signatures.join(' '),
  };
}

function discard(reply: IncomingMessage): Promise<void> {
  const timer = setTimeout(() => reply.destroy(), MAX_REPLY_MS);
  let bytes = 0;
  reply.on('data', (chunk: Buffer) => {
    bytes += chunk.length;
    if (bytes > MAX_REPLY_BYTES) reply.destroy();
  });
  return new Promise((resolve) => reply.on('close', () => resolve(clearTimeout(timer))));
}

/** One attempt, by Standard Webhooks. It follows no redirect, and rejects only when `signal` aborts. */
export async function send(
  endpoint: Endpoint,
  event: WebhookEvent,
  signal?: AbortSignal,
): Promise<Outcome> {
  signal?.throwIfAborted();
  const { url, timeoutMs } = endpoint;
  const headers = {
    'user-agent': 'asm-gateway',
    ...endpoint.headers,
    'content-type': 'application/json',
    ...signed(endpoint, event),
  };
  let timer: NodeJS.Timeout | undefined;
  try {
    const reply = await new Promise<IncomingMessage>((resolve, reject) => {
      const open = url.startsWith('https:') ? tlsRequest : plainRequest;
      const request = open(url, { method: 'POST', headers, agent: false, signal }, resolve);
      request.on('error', reject).on('close', reject).end(event.body);
      timer = setTimeout(() => {
        reject({ code: `none within ${timeoutMs / 1000} s` });
        request.destroy();
      }, timeoutMs);
    });
    const { statusCode: status = 0 } = reply;
    const asked = retryAfterMs({ headers: reply.headers, receivedAt: Date.now() });
    await discard(reply);
    const note = status >= 300 && status < 400 ? ', and redirects are not followed' : '';
    return {
      isDelivered: status >= 200 && status < 300,
      status,
      summary: `HTTP ${status}${note}`,
      retryAfterMs: asked,
    };
  } catch (error) {
    signal?.throwIfAborted();
    const code = (error as NodeJS.ErrnoException | undefined)?.code ?? 'connection closed';
    return { isDelivered: false, summary: `no reply (${code})`, retryAfterMs: 0 };
  } finally {
    clearTimeout(timer);
  }
}

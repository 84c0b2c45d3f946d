import type { IncomingHttpHeaders } from 'node:http';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { Pool } from 'undici';
import { badResponse, closedDown, GatewayError, limitExceeded, outage } from '../../base/errors.js';
import { USER_AGENT } from '../signing.js';
import { BodyBuffer } from './body-buffer.js';
import { createConnector, type TlsOptions } from './tls.js';

export type Method = 'GET' | 'POST' | 'PUT' | 'DELETE';

export interface HttpRequest {
  method: Method;
  /** The path with its query string. */
  target: string;
  headers: Record<string, string>;
  body?: string | undefined;
}

export interface HttpReply {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
  receivedAt: number;
}

export interface TransportOptions {
  origin: string;
  timeoutMs: number;
  maxConcurrency: number;
  maxBodyBytes: number;
  tls: TlsOptions;
  proxy?: string | undefined;
}

const inflate = promisify(gunzip);

/** Sends HTTP requests over pooled connections. It follows no redirect and never retries. */
export class Transport {
  readonly #pool: Pool;

  constructor(private readonly options: TransportOptions) {
    this.#pool = new Pool(options.origin, {
      connections: options.maxConcurrency,
      connect: createConnector(options.tls, options.timeoutMs, options.proxy),
      // One timer of our own covers the whole exchange.
      headersTimeout: 0,
      bodyTimeout: 0,
    });
  }

  async send(request: HttpRequest, signal: AbortSignal | undefined): Promise<HttpReply> {
    const reply = await this.#exchange(request, signal);
    if (!/gzip/i.test(reply.headers['content-encoding'] ?? '') || reply.body.length === 0) {
      return reply;
    }
    try {
      const body = await inflate(reply.body, { maxOutputLength: this.options.maxBodyBytes });
      return { ...reply, body };
    } catch (error) {
      throw error instanceof RangeError ? this.#tooLarge() : badResponse('ASM sent broken gzip.');
    }
  }

  close(): Promise<void> {
    return this.#pool.destroy(closedDown());
  }

  #exchange(request: HttpRequest, signal: AbortSignal | undefined): Promise<HttpReply> {
    const { timeoutMs, maxBodyBytes } = this.options;
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      if (this.#pool.destroyed) throw closedDown();
      let running: { abort(reason: Error): void } | undefined;
      let failure: Error | undefined;
      let head: Omit<HttpReply, 'body'>;
      let body = new BodyBuffer(undefined);

      const finish = () => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', cancel);
      };
      const fail = (error: Error) => {
        if (failure) return;
        failure = error;
        finish();
        reject(error);
        running?.abort(error);
      };
      const cancel = () => fail(signal?.reason);
      const timer = setTimeout(() => {
        const message = `ASM did not answer within ${timeoutMs} ms (ASM_TIMEOUT_MS).`;
        fail(new GatewayError('ASM_TIMEOUT', message));
      }, timeoutMs);
      signal?.addEventListener('abort', cancel);

      this.#pool.dispatch(
        {
          method: request.method,
          path: request.target,
          headers: { 'user-agent': USER_AGENT, 'accept-encoding': 'gzip', ...request.headers },
          body: request.body ?? null,
          idempotent: request.method === 'GET',
        },
        {
          onRequestStart: (controller) => {
            running = controller;
            if (failure) controller.abort(failure);
          },
          onResponseStart: (_, status, headers) => {
            head = { status, headers, receivedAt: Date.now() };
            const length = Number(headers['content-length']);
            if (length > maxBodyBytes) fail(this.#tooLarge());
            else if (length > 0) body = new BodyBuffer(length);
          },
          onResponseData: (_, chunk) => {
            if (body.size + chunk.length > maxBodyBytes) fail(this.#tooLarge());
            else body.add(chunk);
          },
          onResponseEnd: () => {
            resolve({ ...head, body: body.bytes() });
            finish();
          },
          onResponseError: (_, error) => {
            running = undefined;
            const broke = 'The connection to ASM broke before its answer was complete.';
            fail(error instanceof GatewayError ? error : outage(broke));
          },
        },
      );
    });
  }

  #tooLarge(): GatewayError {
    return limitExceeded(
      'ASM_MAX_BODY_BYTES',
      this.options.maxBodyBytes,
      "ASM's reply is too large",
    );
  }
}

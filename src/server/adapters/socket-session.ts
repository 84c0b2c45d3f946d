import { setTimeout as delay } from 'node:timers/promises';
import { parse } from 'graphql';
import { CloseCode, makeServer, type SubscribePayload } from 'graphql-ws';
import { type GraphQLParams, isAsyncIterable } from 'graphql-yoga';
import type { WebSocket } from 'ws';
import { admit } from '../../engine/access/admission.js';
import { notAuthenticated } from '../../engine/access/callers.js';
import { answerOf, failureOf } from '../../engine/answers/answers.js';
import { type FormattedError, formatError } from '../../engine/answers/errors.js';
import { RequestState } from '../../engine/request/state.js';
import { stopWithToken } from '../../engine/request/streams.js';
import { schema } from '../../schema/index.js';
import { type Arrival, Exchange } from '../exchange.js';
import { encodeEvents } from '../responses/events.js';
import { HEARTBEAT_MS } from '../responses/stream.js';
import type { GraphServer } from '../yoga.js';
import { SocketWriter } from './socket-writer.js';

const ROUTE = 'websocket';
const TRY_AGAIN_LATER = 1013;
const MAX_REASON_BYTES = 123;
/** For the last errors to be sent before the socket closes. */
const FAREWELL_MS = 50;

/** graphql-ws only handles the protocol. It gets this placeholder, and Yoga runs the real operation. */
const STAND_IN = parse('{ __typename }');

/** The connection parameters that count as headers. Clients spell and nest them in several ways. */
function headersIn(params: Record<string, unknown> = {}): Record<string, string> {
  const entries = [...Object.entries(params), ...Object.entries(params.headers ?? {})];
  return Object.fromEntries(
    entries.flatMap(([name, value]) =>
      typeof value === 'string' && /^(authorization|cache-control|traceparent)$/i.test(name)
        ? [[name.toLowerCase(), value]]
        : [],
    ),
  );
}

/** Pings, and answers pings with at most one pong waiting. */
function keepAlive(socket: WebSocket, writer: SocketWriter): void {
  let isAlive = true;
  let isPonging = false;
  const heartbeat = setInterval(() => {
    // A pong cannot be expected while the ping waits behind an answer, which has its own deadline.
    if (!isAlive && !writer.isBusy) return socket.terminate();
    isAlive = writer.isBusy;
    socket.ping();
  }, HEARTBEAT_MS);
  socket.once('close', () => clearInterval(heartbeat));
  socket.on('pong', () => {
    isAlive = true;
  });
  socket.on('ping', (data) => {
    if (isPonging) return;
    isPonging = true;
    socket.pong(data, false, () => {
      isPonging = false;
    });
  });
}

/** One WebSocket. Each operation on it is a request of its own, and is admitted as one. */
export class SocketSession {
  readonly #writer: SocketWriter;

  constructor(
    private readonly server: GraphServer,
    private readonly socket: WebSocket,
    private arrival: Arrival,
  ) {
    this.#writer = new SocketWriter(socket, server.site.runtime.unread);
  }

  start(): void {
    const { socket } = this;
    const protocol = makeServer({
      onConnect: ({ connectionParams }) => this.#connect(connectionParams),
      onSubscribe: (_, id, payload) => ({ schema, document: STAND_IN, rootValue: { id, payload } }),
      execute: ({ rootValue }) => {
        const { id, payload } = rootValue as { id: string; payload: SubscribePayload };
        return this.#operation(id, payload);
      },
    });
    const closed = protocol.opened(
      {
        protocol: socket.protocol,
        send: (text) => this.#writer.send([Buffer.from(text)], `socket ${this.arrival.peer}`),
        close: (code, reason) => this.#close(code, reason),
        onMessage: (handle) =>
          socket.on('message', (data) =>
            handle(String(data)).catch(() => this.#close(CloseCode.BadRequest, 'Invalid message')),
          ),
      },
      undefined,
    );
    keepAlive(socket, this.#writer);
    // The library closes the socket itself, with the code that fits.
    socket.on('error', () => undefined);
    socket.once('close', (code) => void closed(code, ''));
  }

  #close(code: number | undefined, reason = ''): void {
    this.socket.close(code, reason.replace(/[^ -~]/g, '?').slice(0, MAX_REASON_BYTES));
  }

  async #connect(params: Record<string, unknown> | undefined): Promise<boolean> {
    // These headers of the upgrade must not apply to every operation: browsers always send `no-cache`.
    const {
      'idempotency-key': _key,
      'cache-control': _age,
      ...given
    } = this.arrival.headers as Record<string, string>;
    this.arrival = { ...this.arrival, method: 'POST', headers: { ...given, ...headersIn(params) } };
    const exchange = new Exchange(this.server.site, this.arrival);
    const { state } = exchange;
    try {
      await admit(state, exchange.request);
      if (!state.caller.account) throw notAuthenticated();
      this.#closeWithToken(new RequestState(state.runtime, state.id, state.caller));
      return true;
    } catch (error) {
      const { message, extensions } = formatError(error, state);
      const code = extensions.code === 'UNAUTHENTICATED' ? CloseCode.Forbidden : TRY_AGAIN_LATER;
      this.#close(code, `${extensions.code}: ${message}`);
      return false;
    } finally {
      exchange.finish(state.errorCodes.size > 0 ? 401 : 200, ROUTE);
    }
  }

  #closeWithToken(state: RequestState): void {
    if (this.socket.readyState === this.socket.CLOSED) return;
    this.socket.once('close', () => state.lifetime.end());
    state.signal.addEventListener('abort', async () => {
      await delay(FAREWELL_MS, undefined, { ref: false });
      this.#close(CloseCode.Forbidden, `UNAUTHENTICATED: ${state.signal.reason.message}`);
    });
    stopWithToken(state);
  }

  /** An empty stream for graphql-ws. It ends when the operation does, and closing it cancels that. */
  #operation(id: string, payload: SubscribePayload): AsyncGenerator<never> {
    const exchange = new Exchange(this.server.site, this.arrival);
    const running = this.#run(id, payload, exchange).finally(() => exchange.finish(200, ROUTE));
    const done = { done: true, value: undefined } as const;
    const stream = {
      next: () => running.then(() => done),
      return: async () => {
        exchange.state.lifetime.end();
        return done;
      },
      throw: (error: unknown) => Promise.reject(error),
      [Symbol.asyncIterator]: () => stream,
      [Symbol.toStringTag]: 'AsyncGenerator',
    };
    return stream as unknown as AsyncGenerator<never>;
  }

  async #run(id: string, payload: SubscribePayload, exchange: Exchange): Promise<void> {
    const { state } = exchange;
    const opening = (type: string) => `{"id":${JSON.stringify(id)},"type":"${type}","payload":`;
    const send = (chunks: Buffer[]) => this.#writer.send(chunks, state.caller.name, state);
    const refuse = (errors: FormattedError[] | undefined) =>
      send([Buffer.from(`${opening('error')}${JSON.stringify(errors)}}`)]);
    try {
      await admit(state, exchange.request);
      const carries = { parts: true, events: true };
      const results = await this.server.run(payload as GraphQLParams, exchange, carries);
      if (!isAsyncIterable(results) && results.data === undefined)
        return await refuse(answerOf(results, state).errors);
      if (!isAsyncIterable(results)) state.discardReads();
      const frame = { before: opening('next'), after: '}' };
      const all = isAsyncIterable(results) ? results : [results];
      for await (const chunks of encodeEvents(all, state, frame)) await send(chunks);
    } catch (error) {
      await refuse(failureOf(error, state).errors);
    }
  }
}

import { setTimeout as delay } from 'node:timers/promises';
import {
  CloseCode,
  GRAPHQL_TRANSPORT_WS_PROTOCOL,
  type Message,
  MessageType,
  parseMessage,
  stringifyMessage,
} from 'graphql-ws';
import type { WebSocket } from 'ws';
import { codeOf } from '../../base/errors.js';
import { admit } from '../../engine/access/admission.js';
import { notAuthenticated } from '../../engine/access/callers.js';
import { formatError } from '../../engine/answers/errors.js';
import { RequestState } from '../../engine/request/state.js';
import { stopWithToken } from '../../engine/request/streams.js';
import { type Arrival, Exchange } from '../exchange.js';
import { HEARTBEAT_MS } from '../responses/stream.js';
import type { GraphServer } from '../yoga.js';
import { SOCKET_ROUTE, SocketOperations } from './socket-operations.js';
import { SocketWriter } from './socket-writer.js';

const INIT_WAIT_MS = 3000;
const TRY_AGAIN_LATER = 1013;
const MAX_REASON_BYTES = 123;
/** For the last errors to be sent before the socket closes. */
const FAREWELL_MS = 50;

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

/**
 * One WebSocket, as graphql-ws's PROTOCOL.md describes it. That library's own server is not used: it
 * lets an operation that is still winding down complete the next one with the same id.
 */
export class SocketSession {
  readonly #writer: SocketWriter;
  readonly #operations: SocketOperations;
  #stage: 'opened' | 'connecting' | 'acknowledged' = 'opened';

  constructor(
    private readonly server: GraphServer,
    private readonly socket: WebSocket,
    private arrival: Arrival,
  ) {
    this.#writer = new SocketWriter(socket, server.site.runtime.unread);
    this.#operations = new SocketOperations(server, this.#writer);
  }

  start(): void {
    const { socket } = this;
    // The library closes the socket itself, with the code that fits.
    socket.on('error', () => undefined);
    if (socket.protocol !== GRAPHQL_TRANSPORT_WS_PROTOCOL) {
      this.#close(CloseCode.SubprotocolNotAcceptable, 'Subprotocol not acceptable');
      return;
    }
    const initWait = setTimeout(() => {
      if (this.#stage === 'opened')
        this.#close(CloseCode.ConnectionInitialisationTimeout, 'Connection initialisation timeout');
    }, INIT_WAIT_MS);
    socket.on('message', (data) => {
      // Messages still come while it closes, and a write among them could not be answered.
      if (socket.readyState !== socket.OPEN) return;
      this.#receive(String(data)).catch(() =>
        this.#close(CloseCode.BadRequest, 'Invalid message received'),
      );
    });
    socket.once('close', () => {
      clearTimeout(initWait);
      this.#operations.cancelAll();
    });
    keepAlive(socket, this.#writer);
  }

  async #receive(text: string): Promise<void> {
    const message = parseMessage(text);
    switch (message.type) {
      case MessageType.ConnectionInit:
        if (this.#stage !== 'opened')
          return this.#close(
            CloseCode.TooManyInitialisationRequests,
            'Too many initialisation requests',
          );
        this.#stage = 'connecting';
        if (!(await this.#connect(message.payload ?? undefined))) return;
        this.#stage = 'acknowledged';
        return this.#send({ type: MessageType.ConnectionAck });
      case MessageType.Ping:
        return this.#send({
          type: MessageType.Pong,
          ...(message.payload && { payload: message.payload }),
        });
      case MessageType.Pong:
        return;
      case MessageType.Subscribe:
        if (this.#stage !== 'acknowledged')
          return this.#close(CloseCode.Unauthorized, 'Unauthorized');
        if (this.#operations.has(message.id))
          return this.#close(
            CloseCode.SubscriberAlreadyExists,
            `Subscriber for ${message.id} already exists`,
          );
        return this.#operations.run(message, this.arrival);
      case MessageType.Complete:
        return this.#operations.cancel(message.id);
      default:
        return this.#close(CloseCode.BadRequest, `Only a server may send ${message.type}`);
    }
  }

  #send(message: Message): Promise<void> {
    const caller = `socket ${this.arrival.peer}`;
    return this.#writer.send([Buffer.from(stringifyMessage(message))], { caller });
  }

  #close(code: number, reason: string): void {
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
      const isFinal = extensions.code === 'UNAUTHENTICATED' || extensions.code === 'BAD_USER_INPUT';
      const code = isFinal ? CloseCode.Forbidden : TRY_AGAIN_LATER;
      this.#close(code, `${extensions.code}: ${message}`);
      return false;
    } finally {
      exchange.finish(state.failures.codes.size > 0 ? 401 : 200, SOCKET_ROUTE);
    }
  }

  #closeWithToken(state: RequestState): void {
    if (this.socket.readyState === this.socket.CLOSED) return;
    this.socket.once('close', () => state.lifetime.end());
    state.signal.addEventListener('abort', async () => {
      const { reason } = state.signal;
      await delay(FAREWELL_MS, undefined, { ref: false });
      this.#close(CloseCode.Forbidden, `${codeOf(reason)}: ${reason.message}`);
    });
    stopWithToken(state);
  }
}

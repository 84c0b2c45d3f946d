import { type IncomingMessage, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { handleProtocols } from 'graphql-ws';
import { WebSocketServer } from 'ws';
import { failureOf } from '../../engine/answers/answers.js';
import { shuttingDown } from '../../engine/runtime.js';
import { Exchange } from '../exchange.js';
import { HttpError, headOf, NOT_FOUND } from '../http-errors.js';
import { checkOrigin } from '../origins.js';
import type { GraphServer } from '../yoga.js';
import { arrivalOf } from './node.js';
import { SocketSession } from './socket-session.js';

const GOING_AWAY = 1001;
const CLOSE_GRACE_MS = 1000;

function refuse(socket: Duplex, error: unknown, exchange: Exchange): void {
  const { status } = headOf(error);
  const body = JSON.stringify(failureOf(error, exchange.state));
  const head = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
    'connection: close',
    'content-type: application/json; charset=utf-8',
    `content-length: ${Buffer.byteLength(body)}`,
  ];
  socket.on('error', () => undefined);
  socket.end(`${head.join('\r\n')}\r\n\r\n${body}`, () => socket.destroy());
  exchange.finish(status);
}

/** The WebSockets of one gateway, which speak graphql-transport-ws at /graphql. */
export class WebSockets {
  readonly #sockets: WebSocketServer;

  constructor(private readonly server: GraphServer) {
    this.#sockets = new WebSocketServer({
      noServer: true,
      maxPayload: server.site.runtime.settings.maxRequestBytes,
      handleProtocols,
      autoPong: false,
      // One message for each pass of the event loop, so that a flood holds nobody up.
      allowSynchronousEvents: false,
    });
  }

  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const { site } = this.server;
    const arrival = arrivalOf(request);
    const exchange = new Exchange(site, arrival);
    try {
      checkOrigin(exchange);
      if (exchange.route !== '/graphql') throw new HttpError(404, NOT_FOUND);
      if (site.runtime.isDraining) throw shuttingDown();
    } catch (error) {
      refuse(socket, error, exchange);
      return;
    }
    exchange.finish(101);
    this.#sockets.handleUpgrade(request, socket, head, (webSocket) =>
      new SocketSession(this.server, webSocket, arrival).start(),
    );
  }

  close(): void {
    for (const socket of this.#sockets.clients) {
      socket.close(GOING_AWAY, 'The gateway is shutting down.');
      setTimeout(() => socket.terminate(), CLOSE_GRACE_MS).unref();
    }
  }
}

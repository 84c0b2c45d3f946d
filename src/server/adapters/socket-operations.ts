import type { SubscribeMessage } from 'graphql-ws';
import { type GraphQLParams, isAsyncIterable } from 'graphql-yoga';
import { admit } from '../../engine/access/admission.js';
import { answerOf, failureOf } from '../../engine/answers/answers.js';
import type { FormattedError } from '../../engine/answers/errors.js';
import { isInterrupted } from '../../engine/request/streams.js';
import { type Arrival, Exchange } from '../exchange.js';
import { encodeEvents } from '../responses/events.js';
import type { GraphServer } from '../yoga.js';
import type { SocketWriter } from './socket-writer.js';

export const SOCKET_ROUTE = 'websocket';

/**
 * The operations on one WebSocket. Each is a request of its own, and is admitted as one. It owns its id
 * until either side ends it, and nothing of it is sent after that, not even what was waiting.
 */
export class SocketOperations {
  readonly #owners = new Map<string, Exchange>();

  constructor(
    private readonly server: GraphServer,
    private readonly writer: SocketWriter,
  ) {}

  has(id: string): boolean {
    return this.#owners.has(id);
  }

  cancel(id: string): void {
    this.#owners.get(id)?.state.lifetime.end();
    this.#owners.delete(id);
  }

  cancelAll(): void {
    for (const id of this.#owners.keys()) this.cancel(id);
  }

  async run(message: SubscribeMessage, arrival: Arrival): Promise<void> {
    const exchange = new Exchange(this.server.site, arrival);
    this.#owners.set(message.id, exchange);
    try {
      await this.#end(message.id, exchange, await this.#sendResults(message, exchange));
    } finally {
      exchange.finish(200, SOCKET_ROUTE);
    }
  }

  /** Gives the errors that ended the operation, if any did. */
  async #sendResults(
    { id, payload }: SubscribeMessage,
    exchange: Exchange,
  ): Promise<FormattedError[] | undefined> {
    const { state } = exchange;
    try {
      await admit(state, exchange.request);
      const carries = { parts: true, events: true };
      const results = await this.server.run(payload as GraphQLParams, exchange, carries);
      if (!isAsyncIterable(results) && results.data === undefined)
        return answerOf(results, state).errors;
      if (!isAsyncIterable(results)) state.discardReads();
      const frame = { before: `{"id":${JSON.stringify(id)},"type":"next","payload":`, after: '}' };
      const all = isAsyncIterable(results) ? results : [results];
      for await (const chunks of encodeEvents(all, state, frame))
        await this.#send(id, exchange, chunks);
      return undefined;
    } catch (error) {
      return failureOf(error, state).errors;
    }
  }

  async #end(id: string, exchange: Exchange, errors: FormattedError[] | undefined): Promise<void> {
    const message = (type: string, payload?: object) => [
      Buffer.from(JSON.stringify({ id, type, payload })),
    ];
    if (!isInterrupted(exchange.state))
      return this.#send(id, exchange, message(errors ? 'error' : 'complete', errors), true);
    // After `error` or `complete`, the client would not subscribe again when the socket closes.
    if (errors) await this.#send(id, exchange, message('next', { errors }));
  }

  #send(id: string, exchange: Exchange, chunks: Buffer[], isLast = false): Promise<void> {
    const { state } = exchange;
    const onTurn = () => {
      if (this.#owners.get(id) !== exchange) return false;
      if (isLast) this.#owners.delete(id);
      return true;
    };
    return this.writer.send(chunks, { caller: state.caller.name, state, onTurn });
  }
}

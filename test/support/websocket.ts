import { createClient } from 'graphql-ws';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { serve } from './http.js';

/** Serves a gateway with its WebSockets, and gives the origin. */
export const serveWithSockets = (gateway) => serve(gateway.handle, gateway.upgrade);

/** A graphql-ws client that does not retry. `closed` gives the event with which its socket closes. */
export function socketTo(url, connectionParams = {}, socketOptions = {}) {
  const client = createClient({
    url: `${url.replace(/^http/, 'ws')}/graphql`,
    webSocketImpl: class extends WebSocket {
      constructor(address, protocol) {
        super(address, protocol, socketOptions);
      }
    },
    connectionParams,
    retryAttempts: 0,
    lazy: false,
    onNonLazyError: () => undefined,
  });
  const closed = new Promise((resolve) =>
    client.on('closed', ({ code, reason }) => resolve({ code, reason })),
  );
  onTestFinished(() => client.terminate());
  const open = (query, others = {}) => client.iterate({ query, ...others });
  const all = async (query, others?) => {
    const results = [];
    for await (const result of open(query, others)) results.push(result);
    return results;
  };
  return { open, all, terminate: () => client.terminate(), closed };
}

import type { Plugin } from 'graphql-yoga';
import type { Exchange } from '../exchange.js';
import type { Accepted } from '../responses/accept.js';

export type ServerContext = {
  exchange: Exchange;
  /** Whether this way in can carry an answer in parts, and a subscription's events. */
  carries: { parts: boolean; events: boolean };
  accepted?: Accepted;
  isBatch?: boolean;
  /** The request's operations, if it has several. */
  batch?: unknown[];
};

export type GatewayPlugin = Plugin<ServerContext, ServerContext>;

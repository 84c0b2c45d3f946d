import type { Plugin } from 'graphql-yoga';
import type { Batch, Place } from '../../engine/operation/batch-order.js';
import type { Exchange } from '../exchange.js';
import type { Accepted } from '../responses/accept.js';

export type ServerContext = {
  exchange: Exchange;
  /** Whether this way in can carry an answer in parts, and a subscription's events. */
  carries: { parts: boolean; events: boolean };
  accepted?: Accepted;
  batch?: Batch;
  /** That of one operation of the batch. */
  place?: Place;
};

export type GatewayPlugin = Plugin<ServerContext, ServerContext>;

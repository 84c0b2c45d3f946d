import type { Plugin } from 'graphql-yoga';
import type { Visit } from '../../engine/visit.js';

export type ServerContext = { visit: Visit };
export type GatewayPlugin = Plugin<ServerContext, ServerContext>;

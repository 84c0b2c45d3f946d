import type { DocumentNode } from 'graphql';
import { createYoga, type GraphQLParams, type Plugin, type YogaServerInstance } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import type { Results } from '../engine/executor/executor.js';
import type { Runtime } from '../engine/runtime.js';
import { schema } from '../schema/index.js';
import type { Exchange, Site } from './exchange.js';
import { Proxies } from './forwarded.js';
import type { ServerContext } from './plugins/types.js';
import { useAnswers } from './plugins/use-answers.js';
import { useDeferRules } from './plugins/use-defer-rules.js';
import { useEngine } from './plugins/use-engine.js';
import { useFrontDoor } from './plugins/use-front-door.js';
import { useParams } from './plugins/use-params.js';
import { usePersistedOperations } from './plugins/use-persisted-operations.js';
import { useRoutes } from './plugins/use-routes.js';
import { failureResponse } from './responses/json.js';

export interface ServerOptions {
  /** The prefix under which the host passes requests on, if it does not take it off. */
  basePath?: string | undefined;
  /** Yoga plugins. They run after a request's origin and caller have been checked. */
  plugins?: Plugin[] | undefined;
}

const MAX_DOCUMENTS = 1000;
const DOCUMENT_BYTES = 48 << 20;
const ERROR_BYTES = 4 << 20;
/** A token, its nodes and their locations, and the executor's copy of them. */
const BYTES_PER_TOKEN = 600;

/** Yoga's own caches count documents, however large they are. A comment is a token on its own line. */
const caches = () => ({
  documentCache: new LRUCache<string, DocumentNode>({
    max: MAX_DOCUMENTS,
    maxSize: DOCUMENT_BYTES,
    sizeCalculation: ({ tokenCount = 1, loc }, text) =>
      2 * text.length + BYTES_PER_TOKEN * tokenCount + 100 * (loc?.endToken.line ?? 0),
  }),
  errorCache: new LRUCache<string, Error>({
    max: MAX_DOCUMENTS,
    maxSize: ERROR_BYTES,
    sizeCalculation: (_, text) => 2 * text.length + 1,
  }),
});

/** The Yoga server behind every way in. */
export class GraphServer {
  readonly site: Site;
  readonly #yoga: YogaServerInstance<ServerContext, object>;

  constructor(runtime: Runtime, { basePath = '', plugins = [] }: ServerOptions) {
    const { settings } = runtime;
    this.site = {
      runtime,
      proxies: new Proxies(settings.trustedProxies),
      basePath: basePath.replace(/^\/*/, '/').replace(/\/+$/, ''),
    };
    this.#yoga = createYoga<ServerContext, object>({
      schema,
      plugins: [
        useFrontDoor(),
        useParams(settings),
        usePersistedOperations(runtime.persisted),
        useEngine(settings),
        useDeferRules(),
        useAnswers(),
        ...plugins,
        useRoutes(runtime),
      ],
      batching: { limit: settings.maxBatchSize },
      parserAndValidationCache: caches(),
      // The plugins above do these, so that they hold for every route and way in.
      cors: false,
      graphiql: false,
      maskedErrors: false,
      maxRequestBodySize: false,
      logging: false,
      multipart: false,
      landingPage: false,
      // It cannot be turned off, and no URL ends in a space.
      healthCheckEndpoint: ' ',
      disposeOnProcessTerminate: false,
    });
  }

  /** Answers an HTTP request. It never rejects. */
  async respond(exchange: Exchange): Promise<Response> {
    try {
      const carries = { parts: false, events: false };
      return await this.#yoga.handleRequest(exchange.request, { exchange, carries });
    } catch (error) {
      return failureResponse(error, exchange);
    }
  }

  /** Runs an operation that came some other way, for a caller who has been admitted. */
  async run(
    params: GraphQLParams,
    exchange: Exchange,
    carries: ServerContext['carries'],
  ): Promise<Results> {
    const { request } = exchange;
    const context = { exchange, carries, waitUntil: this.#yoga.waitUntil };
    return (await this.#yoga.getResultForParams({ params, request }, context)) as Results;
  }

  /** Runs the plugins' `onDispose`. */
  async close(): Promise<void> {
    await this.#yoga.dispose();
  }
}

import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { extensionsOf, formatError } from '../engine/errors.js';
import type { Runtime } from '../engine/runtime.js';
import { Visit } from '../engine/visit.js';
import { type Exchange, type Route, sendJson } from './http.js';
import { HttpError, httpOf } from './http-errors.js';
import { checkHost, checkOrigin } from './origins.js';
import { exportRoute } from './routes/export.js';
import { graphqlRoute } from './routes/graphql.js';
import { healthRoute, metricsRoute, readyRoute } from './routes/health.js';

export type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

const PROBES = new Set(['/healthz', '/readyz', '/metrics']);

const toGraphiQL: Route = async ({ response }) =>
  void response.writeHead(302, { location: 'graphql' }).end();

function fail({ response, visit }: Exchange, error: unknown): void {
  const formatted = formatError(error, visit);
  if (response.headersSent) {
    // Closing without the last chunk is the only way left to say that the stream is not whole.
    visit.runtime.log.warn({ requestId: visit.id, error: formatted }, 'stream broken off');
    if (response.writableNeedDrain) response.destroy();
    else response.socket?.destroySoon();
    return;
  }
  const { status, headers } = httpOf(error);
  sendJson(response, status, { errors: [formatted], extensions: extensionsOf(visit) }, headers);
}

function report({ request, response, visit }: Exchange, route: string, startedAt: number): void {
  const { log, metrics } = visit.runtime;
  const ms = performance.now() - startedAt;
  const status = response.headersSent ? response.statusCode : 'aborted';
  metrics.requests.observe({ route, status }, ms / 1000);
  for (const code of visit.errorCodes) metrics.errors.inc({ code });
  log[PROBES.has(route) ? 'debug' : 'info'](
    {
      requestId: visit.id,
      method: request.method,
      route,
      status,
      ms: Math.round(ms),
      caller: visit.caller.name,
      operation: visit.operationName?.slice(0, 100),
      asmCalls: visit.asmCalls,
      errors: visit.errorCodes.size > 0 ? [...visit.errorCodes] : undefined,
    },
    'request',
  );
}

/** Routes a request, after the checks that hold for all routes. It never rejects. */
export function createHandler(runtime: Runtime): Handler {
  const routes = new Map<string, Route>([
    ['/', toGraphiQL],
    ['/graphql', graphqlRoute(runtime)],
    ['/export', exportRoute(runtime.executor)],
    ['/healthz', healthRoute],
    ['/readyz', readyRoute(runtime)],
    ['/metrics', metricsRoute],
  ]);

  return async (request, response) => {
    const startedAt = performance.now();
    const givenId = String(request.headers['x-request-id'] ?? '');
    const id = /^[\w.-]{1,64}$/.test(givenId) ? givenId : randomUUID();
    const address = request.socket.remoteAddress ?? 'unknown';
    const visit = new Visit(runtime, id, {
      name: `stranger ${address}`,
      address,
      account: undefined,
    });
    const exchange = { request, response, visit };
    const [path = ''] = (request.url ?? '').split('?', 1);
    const route = routes.get(path);
    response.once('close', () => visit.lifetime.end());
    response.setHeader('x-request-id', id);
    response.setHeader('cache-control', 'no-store');
    response.setHeader('x-content-type-options', 'nosniff');
    response.setHeader('x-frame-options', 'DENY');
    try {
      visit.lifetime.startDeadline();
      // An orchestrator probes by address, and these routes tell nothing of the estate.
      if (runtime.callers.isOpen || !PROBES.has(path))
        checkHost(request, runtime.settings, runtime.callers.isOpen);
      checkOrigin(request, response, runtime.settings);
      if (!route) throw new HttpError(404, 'There is nothing here. The graph is at /graphql.');
      if (request.method === 'OPTIONS') response.writeHead(204).end();
      else await route(exchange);
    } catch (error) {
      fail(exchange, error);
    } finally {
      visit.lifetime.end();
      report(exchange, route ? path : 'other', startedAt);
    }
  };
}

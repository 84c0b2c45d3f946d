import type { MaybePromise } from '../../base/maybe-promise.js';
import type { Runtime } from '../../engine/runtime.js';
import type { Exchange, RouteName } from '../exchange.js';
import { HttpError, NOT_FOUND } from '../http-errors.js';
import { wantsPage } from '../responses/accept.js';
import { failureResponse } from '../responses/json.js';
import { exportRoute } from '../routes/export.js';
import { graphiqlRoute, toGraphiQL } from '../routes/graphiql.js';
import { healthRoute, metricsRoute, readyRoute } from '../routes/health.js';
import type { GatewayPlugin } from './types.js';

const notFound = () => {
  throw new HttpError(404, NOT_FOUND);
};

/** Answers all that is not a GraphQL operation. */
export function useRoutes(runtime: Runtime): GatewayPlugin {
  const routes: Record<RouteName, (exchange: Exchange) => MaybePromise<Response>> = {
    '/': toGraphiQL,
    '/graphql': graphiqlRoute(runtime),
    '/export': exportRoute,
    '/healthz': healthRoute,
    '/readyz': readyRoute(runtime),
    '/metrics': metricsRoute,
    other: notFound,
  };

  async function answer(exchange: Exchange): Promise<Response> {
    try {
      return await routes[exchange.route](exchange);
    } catch (error) {
      return failureResponse(error, exchange);
    }
  }

  return {
    onRequest({ request, serverContext: { exchange }, endResponse }) {
      if (exchange.route === '/graphql' && !wantsPage(request)) return undefined;
      return answer(exchange).then(endResponse);
    },
  };
}

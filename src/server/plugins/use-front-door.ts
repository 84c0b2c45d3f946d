import { Request, Response } from '@whatwg-node/fetch';
import { untilAborted } from '../../base/abort.js';
import { admit } from '../../engine/access/admission.js';
import { overLimit } from '../../settings/read.js';
import type { Exchange, RouteName } from '../exchange.js';
import { HttpError } from '../http-errors.js';
import { checkOrigin } from '../origins.js';
import { failureResponse } from '../responses/json.js';
import type { GatewayPlugin } from './types.js';

const METHODS: Partial<Record<RouteName, string[]>> = {
  '/graphql': ['GET', 'POST'],
  '/export': ['GET', 'HEAD', 'POST'],
};

/** Only types that a browser cannot send to another origin without asking first. */
const BODY_TYPES = /^application\/(json|graphql|graphql\+json)\s*(;|$)/i;

async function bodyOf({ request, arrival, state }: Exchange): Promise<string> {
  const { settings } = state.runtime;
  const { headers } = request;
  if (!BODY_TYPES.test(headers.get('content-type') ?? ''))
    throw new HttpError(415, 'Send the body as application/json.');
  const reading =
    Number(headers.get('content-length')) > settings.maxRequestBytes
      ? undefined
      : arrival.readBody?.(settings.maxRequestBytes);
  const bytes = reading && (await untilAborted(reading, state.signal));
  if (!bytes) throw overLimit(settings, 'maxRequestBytes', 'The request is too large');
  // The decoder drops a byte-order mark.
  return new TextDecoder().decode(bytes);
}

async function letIn(exchange: Exchange): Promise<globalThis.Response | undefined> {
  const { request, route, state } = exchange;
  checkOrigin(exchange);
  if (route === 'other') return undefined;
  if (request.method === 'OPTIONS') return new Response(null, { status: 204 });
  if (route === '/') return undefined;
  const methods = METHODS[route] ?? ['GET', 'HEAD'];
  if (!methods.includes(request.method))
    throw new HttpError(405, `Use ${methods.join(' or ')}.`, { allow: methods.join(', ') });
  if (exchange.isProbe) return undefined;
  const { url, method, headers } = request;
  let body: Promise<string> | undefined;
  const readBody = () => {
    body ??= bodyOf(exchange);
    return body;
  };
  await admit(state, request, method === 'POST' ? readBody : undefined);
  if (method === 'POST')
    exchange.request = new Request(url, {
      method,
      headers,
      body: await readBody(),
      signal: state.signal,
    });
  return undefined;
}

/** Checks a request's origin, method and caller, and reads its body within the limit. */
export function useFrontDoor(): GatewayPlugin {
  return {
    async onRequest({ serverContext: { exchange }, setRequest, endResponse }) {
      const response = await letIn(exchange).catch((error) => failureResponse(error, exchange));
      if (response) endResponse(response);
      else setRequest(exchange.request);
    },
  };
}

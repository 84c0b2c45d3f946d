import { GatewayError } from '../base/errors.js';
import { isLoopback } from '../settings/read.js';
import type { Exchange } from './exchange.js';

const EXPOSED =
  'x-request-id, retry-after, content-disposition, x-asm-as-of, x-asm-at, idempotent-replayed, etag';

/** Keeps a page whose name was pointed at loopback from using a gateway that asks for no token. */
function checkHost({ host, isProbe, state }: Exchange): void {
  const { callers, settings } = state.runtime;
  const { allowedHosts } = settings;
  // An orchestrator probes by address, and those routes tell nothing of the estate.
  if (!callers.isOpen && (isProbe || allowedHosts.length === 0)) return;
  const name = host.replace(/:\d+$/, '');
  if (isLoopback(name) || allowedHosts.includes(name) || allowedHosts.includes(host)) return;
  throw new GatewayError(
    'FORBIDDEN',
    'The gateway does not answer to this Host header. GATEWAY_ALLOWED_HOSTS lists the names that it does.',
  );
}

/** An origin leaves its scheme's default port out, and a proxy may not. */
function isOwn(origin: string, host: string): boolean {
  if (!URL.canParse(origin)) return false;
  const url = new URL(origin);
  const port = url.port || (url.protocol === 'https:' ? 443 : 80);
  return host === url.host || host === `${url.hostname}:${port}`;
}

/** Refuses other origins outright: hiding the answer from their pages would not stop a write. */
export function checkOrigin(exchange: Exchange): void {
  const { request, host, state, responseHeaders } = exchange;
  checkHost(exchange);
  const origin = request.headers.get('origin');
  if (origin === null || isOwn(origin, host)) return;
  if (!state.runtime.settings.corsOrigins.includes(origin)) {
    throw new GatewayError(
      'FORBIDDEN',
      'Pages on this origin may not call the gateway. GATEWAY_CORS_ORIGINS lists those that may.',
    );
  }
  responseHeaders['access-control-allow-origin'] = origin;
  responseHeaders['access-control-expose-headers'] = EXPOSED;
  if (request.method !== 'OPTIONS') return;
  responseHeaders['access-control-allow-methods'] = 'GET, POST';
  responseHeaders['access-control-allow-headers'] =
    request.headers.get('access-control-request-headers') ?? 'authorization, content-type';
  responseHeaders['access-control-max-age'] = '600';
}

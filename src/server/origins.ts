import type { IncomingMessage, ServerResponse } from 'node:http';
import { GatewayError } from '../base/errors.js';
import type { Settings } from '../settings/definitions.js';
import { isLoopback } from '../settings/read.js';

/** Keeps a page whose name was pointed at loopback from using a gateway that asks for no token. */
export function checkHost(
  { headers }: IncomingMessage,
  { allowedHosts }: Settings,
  isOpen: boolean,
): void {
  if (!isOpen && allowedHosts.length === 0) return;
  const host = (headers.host ?? '').toLowerCase();
  const name = host.replace(/:\d+$/, '');
  if (isLoopback(name) || allowedHosts.includes(name) || allowedHosts.includes(host)) return;
  throw new GatewayError(
    'FORBIDDEN',
    'The gateway does not answer to this Host header. GATEWAY_ALLOWED_HOSTS lists the names that it does.',
  );
}

/** Refuses other origins outright: hiding the answer from their pages would not stop a write. */
export function checkOrigin(
  { headers, method }: IncomingMessage,
  response: ServerResponse,
  { corsOrigins }: Settings,
): void {
  const { origin, host } = headers;
  response.setHeader('vary', 'Origin');
  if (
    origin === undefined ||
    (URL.canParse(origin) && new URL(origin).host === host?.toLowerCase())
  )
    return;
  if (!corsOrigins.includes(origin)) {
    throw new GatewayError(
      'FORBIDDEN',
      'Pages on this origin may not call the gateway. GATEWAY_CORS_ORIGINS lists those that may.',
    );
  }
  response.setHeader('access-control-allow-origin', origin);
  response.setHeader('access-control-expose-headers', 'x-request-id, retry-after');
  if (method !== 'OPTIONS') return;
  response.setHeader('access-control-allow-methods', 'GET, POST');
  response.setHeader(
    'access-control-allow-headers',
    headers['access-control-request-headers'] ?? 'authorization, content-type',
  );
  response.setHeader('access-control-max-age', '600');
}

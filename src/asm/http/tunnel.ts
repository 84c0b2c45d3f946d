import { request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { isIP, isIPv6, type Socket } from 'node:net';
import { unescape as decode } from 'node:querystring';
import { type GatewayError, outage, unavailable } from '../../base/errors.js';

export function isProxyUrl(text: string): boolean {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  return !!url && /^https?:$/.test(url.protocol) && url.pathname + url.search + url.hash === '/';
}

export const bareHost = (hostname: string) => hostname.replace(/^\[|]$/g, '');

function refusal(status: number): GatewayError {
  const remedy =
    status === 407 ? ' Put a user name and password that it accepts in ASM_PROXY.' : '';
  const message = `The proxy in ASM_PROXY answered HTTP ${status} when asked to connect to ASM.${remedy}`;
  return status >= 500 ? outage(message) : unavailable('APPLIANCE', message);
}

/** A connection to a host through a proxy's CONNECT. The proxy resolves the name. */
export function openTunnel(
  proxy: string,
  host: string,
  port: number,
  timeoutMs: number,
): Promise<Socket> {
  const url = new URL(proxy);
  const proxyHost = bareHost(url.hostname);
  const authority = `${isIPv6(host) ? `[${host}]` : host}:${port}`;
  const login = Buffer.from(`${decode(url.username)}:${decode(url.password)}`).toString('base64');
  return new Promise((resolve, reject) => {
    const request = (url.protocol === 'https:' ? httpsRequest : httpRequest)({
      method: 'CONNECT',
      host: proxyHost,
      port: url.port,
      // Left alone, Node would expect the proxy's certificate to bear the name in the Host header.
      servername: isIP(proxyHost) ? '' : proxyHost,
      path: authority,
      agent: false,
      headers: {
        host: authority,
        ...(url.username && { 'proxy-authorization': `Basic ${login}` }),
      },
    });
    const fail = (cause: string) => {
      clearTimeout(timer);
      reject(outage(`The proxy in ASM_PROXY cannot be reached (${cause}).`));
      request.destroy();
    };
    const timer = setTimeout(fail, timeoutMs, `no answer within ${timeoutMs} ms`).unref();
    request.on('error', (error: NodeJS.ErrnoException) => fail(error.code ?? 'no connection'));
    request.on('connect', ({ statusCode = 0 }, socket) => {
      clearTimeout(timer);
      if (statusCode >= 200 && statusCode < 300) return resolve(socket.setNoDelay());
      socket.destroy();
      reject(refusal(statusCode));
    });
    request.end();
  });
}

import { gatewayTo } from './gateway.js';
import { serve } from './http.js';

/**
 * A gateway over an appliance that answers with fixed bytes, for payloads that the simulator must
 * not touch. A route is `/Path` or `METHOD /Path`; any other gets 404.
 */
export async function stubbed(routes, settings = {}) {
  const received = [];
  const all = { 'POST /Authenticate': { body: '{"apiKey":"key","apiSecret":"hush"}' }, ...routes };
  const url = await serve(async (request, response) => {
    const path = decodeURIComponent(request.url.split('?')[0].slice('/Api/V1'.length));
    const body = Buffer.concat(await request.toArray()).toString();
    received.push({ method: request.method, path, body, headers: request.headers });
    const reply = all[`${request.method} ${path}`] ?? (request.method === 'GET' && all[path]);
    const { status = 200, type = 'application/json', headers = {} } = reply || { status: 404 };
    response.writeHead(status, { 'content-type': type, ...headers }).end(reply?.body);
  });
  return {
    received,
    ...(await gatewayTo(
      { url, accounts: [{ username: 'admin', password: 'admin-password' }] },
      { asmRetries: 0, ...settings },
    )),
  };
}

export const json = (value) => ({ body: JSON.stringify(value) });
export const xml = (body, type = 'application/xml') => ({ body, type });

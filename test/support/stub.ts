import { gatewayTo } from './gateway.js';
import { serve } from './http.js';

/**
 * A gateway over an appliance that answers with fixed bytes, for payloads that the simulator must
 * not touch. A route is `/Path` or `METHOD /Path`, with a reply or a function from the call to one; any other gets ASM's own 404,
 * unless there is a route `*`.
 */
export async function stubbed(routes, settings = {}) {
  const received = [];
  const all = { 'POST /Authenticate': { body: '{"apiKey":"key","apiSecret":"hush"}' }, ...routes };
  const url = await serve(async (request, response) => {
    const path = decodeURIComponent(request.url.split('?')[0].replace('/Api/V1', ''));
    const query = new URLSearchParams(request.url.split('?')[1]);
    const body = Buffer.concat(await request.toArray()).toString();
    received.push({ method: request.method, path, query, body, headers: request.headers });
    const route =
      all[`${request.method} ${path}`] || (request.method === 'GET' && all[path]) || all['*'];
    const reply = (typeof route === 'function' ? await route(received.at(-1)) : route) ?? NOT_FOUND;
    const { status = 200, type = 'application/json', headers = {} } = reply;
    response.writeHead(status, { 'content-type': type, ...headers }).end(reply.body);
  });
  return {
    received,
    ...(await gatewayTo(
      { url, accounts: [{ username: 'admin', password: 'admin-password' }] },
      { asmRetries: 0, ...settings },
    )),
  };
}

export const stubbedPowerFlex = (routes, settings = {}) =>
  stubbed(
    {
      'POST /Authenticate': { status: 404 },
      'POST /rest/auth/login': json({ access_token: 'token' }),
      ...routes,
    },
    settings,
  );

export const json = (value) => ({ body: JSON.stringify(value) });
export const xml = (body, type = 'application/xml') => ({ body, type });
export const NOT_FOUND = { status: 404, ...json({ messages: [{ displayMessage: 'Not found.' }] }) };

import { request as httpRequest } from 'node:http';
import { gatewayTo, simulate } from './gateway.js';
import { serve } from './http.js';

/** A simulator and a gateway, with a gate between them that can hold back or edit ASM's replies. */
export async function startGated(options = {}, settings = {}) {
  const asm = await simulate(options);
  const rules = new Set<{ pattern: RegExp; handle(body: string): string | Promise<string> }>();
  const url = await serve((request, response) => {
    const { method, headers } = request;
    const rule = [...rules].find(({ pattern }) => pattern.test(`${method} ${request.url}`));
    const upstream = httpRequest(asm.url + request.url, { method, headers }, async (reply) => {
      const body = Buffer.concat(await reply.toArray()).toString();
      const { 'content-length': _, ...rest } = reply.headers;
      const text = rules.has(rule) ? await rule.handle(body) : body;
      response.writeHead(reply.statusCode, rest).end(text);
    });
    request.pipe(upstream.on('error', () => response.destroy()));
  });
  /** Returns the way to end the rule. */
  const edit = (pattern, handle) => {
    const rule = { pattern, handle };
    rules.add(rule);
    return () => rules.delete(rule);
  };
  /** ASM answers these calls at once, and the gateway hears of it only after `open`. */
  const hold = (pattern) => {
    const waiting = [];
    const end = edit(pattern, (body) => new Promise((go) => waiting.push(() => go(body))));
    const pass = () => {
      for (const go of waiting.splice(0)) go();
    };
    return { waiting, pass, open: () => end() && pass() };
  };
  return { asm, edit, hold, ...(await gatewayTo({ ...asm, url }, settings)) };
}

import { expect, test } from 'vitest';
import { start } from '../support/gateway.js';

const CLIENT = '192.0.2.1';

async function behindProxies(settings = {}) {
  const { query } = await start({}, { trustedProxies: ['127.0.0.1', '10.0.0.0/8'], ...settings });
  return async (host, hops, others = {}) => {
    const headers = { 'x-forwarded-host': host, ...(hops && { 'x-forwarded-for': hops }) };
    return (await query('{ __typename }', {}, { headers: { ...headers, ...others } })).status;
  };
}

test("a forwarded host may name the default port of the page's scheme", async () => {
  const statusOf = await behindProxies();
  for (const [host, origin, status] of [
    ['asm.example:443', 'https://asm.example', 200],
    ['asm.example:80', 'http://asm.example', 200],
    ['[fd00::1]:443', 'https://[fd00::1]', 200],
    ['asm.example:8443', 'https://asm.example:8443', 200],
    ['asm.example:443', 'http://asm.example', 403],
    ['asm.example:443', 'https://asm.example:8443', 403],
    ['asm.example:8443', 'https://asm.example', 403],
  ])
    expect(await statusOf(host, CLIENT, { origin }), `${host} ${origin}`).toBe(status);
});

test("of appended hosts, the outermost trusted proxy's counts", async () => {
  const statusOf = await behindProxies({ allowedHosts: ['asm.example'] });
  for (const [hosts, hops, status] of [
    ['asm.example, other.example', CLIENT, 403],
    ['asm.example, other.example', undefined, 403],
    ['asm.example, other.example', `10.0.0.9, ${CLIENT}`, 403],
    ['other.example, asm.example', CLIENT, 200],
    ['other.example, asm.example, inner.example', `${CLIENT}, 10.0.0.1`, 200],
    ['asm.example, other.example, inner.example', `${CLIENT}, 10.0.0.1`, 403],
    ['asm.example', `${CLIENT}, 10.0.0.1`, 200],
  ])
    expect(await statusOf(hosts, hops), `${hosts} for ${hops}`).toBe(status);
});

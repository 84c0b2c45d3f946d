import { createHmac } from 'node:crypto';
import { Response } from '@whatwg-node/fetch';
import { Pool } from 'undici';

const AGENT = 'asm-bench-mesh';
const { ASM_URL, ASM_USERNAME, ASM_PASSWORD, ASM_MAX_CONCURRENCY } = process.env;
const pool = new Pool(ASM_URL, { connections: Number(ASM_MAX_CONCURRENCY) });

async function logIn() {
  const { body } = await pool.request({
    method: 'POST',
    path: '/Api/V1/Authenticate',
    headers: { accept: 'application/json', 'content-type': 'application/json' },
    body: JSON.stringify({ userName: ASM_USERNAME, domain: 'ASMLOCAL', password: ASM_PASSWORD }),
  });
  return body.json();
}

let login;

/** The same HTTP client and cap as the other contenders, and the Response that Mesh reads fastest. */
export async function signedFetch(url) {
  login ??= logIn();
  const { apiKey, apiSecret } = await login;
  const { pathname, search } = new URL(url);
  const timestamp = String(Math.floor(Date.now() / 1000));
  const { statusCode, headers, body } = await pool.request({
    method: 'GET',
    path: pathname + search,
    headers: {
      accept: 'application/json',
      'user-agent': AGENT,
      'x-dell-auth-key': apiKey,
      'x-dell-auth-timestamp': timestamp,
      'x-dell-auth-signature': createHmac('sha256', apiSecret)
        .update(`${apiKey}:GET:${pathname}:${AGENT}:${timestamp}`)
        .digest('base64'),
    },
  });
  return new Response(await body.text(), { status: statusCode, headers });
}

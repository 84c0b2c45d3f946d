import { generateKeyPairSync, sign } from 'node:crypto';
import { NO_TOKENS, start } from './gateway.js';
import { bearer, serve } from './http.js';

export const AUDIENCE = 'asm-gateway';
export const DISCOVERY = '/.well-known/openid-configuration';
export const KEYS = '/keys';

export function newKey(kid, pair = generateKeyPairSync('ec', { namedCurve: 'P-256' })) {
  const jwk = { ...pair.publicKey.export({ format: 'jwk' }), kid };
  return { privateKey: pair.privateKey, jwk };
}

export const json = (body) => (response) => response.end(JSON.stringify(body));

/** An issuer on loopback that signs any claims. A test may replace its `routes`. */
export async function mockIssuer(listen = serve) {
  const calls = [];
  const routes = {};
  const url = await listen((request, response) => {
    calls.push(request.url);
    routes[request.url](response);
  });
  const key = newKey('first');
  const discovery = { issuer: url, jwks_uri: url + KEYS };
  Object.assign(routes, { [DISCOVERY]: json(discovery), [KEYS]: json({ keys: [key.jwk] }) });
  function token(claims = {}, { privateKey, jwk } = key) {
    const text = [
      { alg: jwk.kty === 'RSA' ? 'RS256' : 'ES256', kid: jwk.kid },
      { iss: url, aud: AUDIENCE, sub: 'ops', exp: Math.floor(Date.now() / 1000) + 3600, ...claims },
    ]
      .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
      .join('.');
    const signature = sign('sha256', Buffer.from(text), {
      key: privateKey,
      dsaEncoding: 'ieee-p1363',
    });
    return bearer(`${text}.${signature.toString('base64url')}`);
  }
  return { url, calls, routes, discovery, key, token };
}

/** A gateway that lets in only the tokens of this issuer. */
export async function startWithIssuer(issuer, settings = {}) {
  const rig = await start(
    {},
    { ...NO_TOKENS, oidcIssuer: issuer.url, oidcAudience: AUDIENCE, ...settings },
  );
  return {
    ...rig,
    ask: (headers) => rig.as(headers).query('{ __typename }'),
    reasons: () =>
      rig.logs.flatMap(({ msg, reason }) => (msg === 'OIDC keys not read' ? reason : [])),
  };
}

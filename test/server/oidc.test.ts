import { generateKeyPairSync } from 'node:crypto';
import { importJWK, SignJWT, UnsecuredJWT } from 'jose';
import Provider from 'oidc-provider';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createGateway } from '../../src/index.js';
import { NO_TOKENS, start, writes } from '../support/gateway.js';
import { basic, bearer, serve } from '../support/http.js';

const READ = '{ __typename }';
const WRITE = 'mutation { disableNtp { errors { code } } }';
const AUDIENCE = 'https://asm.example/';
const SECRET = 'the-secret-of-each-client';

const newKey = (kid) => ({
  ...generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey.export({ format: 'jwk' }),
  kid,
  alg: 'ES256',
});

/** A real provider on loopback, which gives access tokens to two clients. */
async function startProvider() {
  // It warns of its development defaults, and of Node 20.
  for (const method of ['warn', 'info'])
    vi.spyOn(console, method).mockImplementation(() => undefined);
  onTestFinished(() => void vi.restoreAllMocks());
  const state = { key: newKey('first'), isDown: false, requests: 0, handle: undefined };
  const issuer = await serve((request, response) => {
    state.requests += 1;
    if (state.isDown) response.writeHead(503).end();
    else state.handle(request, response);
  });
  const useKey = (key) => {
    state.key = key;
    state.handle = new Provider(issuer, {
      jwks: { keys: [key] },
      clients: ['reports', 'ops'].map((client_id) => ({
        client_id,
        client_secret: SECRET,
        grant_types: ['client_credentials'],
        response_types: [],
        id_token_signed_response_alg: 'ES256',
      })),
      features: {
        clientCredentials: { enabled: true },
        resourceIndicators: {
          getResourceServerInfo: (_, audience) => ({
            audience,
            scope: 'asm:write asm:write-nothing',
            accessTokenFormat: 'jwt',
            jwt: { sign: { alg: 'ES256' } },
          }),
        },
      },
    }).callback();
  };
  useKey(state.key);
  async function tokenFor(username, others = {}) {
    const response = await fetch(`${issuer}/token`, {
      method: 'POST',
      headers: basic({ username, password: SECRET }),
      body: new URLSearchParams({
        grant_type: 'client_credentials',
        resource: AUDIENCE,
        ...others,
      }),
    });
    return bearer((await response.json()).access_token);
  }
  return { issuer, state, useKey, tokenFor };
}

async function startBoth(settings = {}) {
  const provider = await startProvider();
  const oidc = { oidcIssuer: provider.issuer, oidcAudience: AUDIENCE, oidcWriteScope: 'asm:write' };
  const rig = await start({}, { ...NO_TOKENS, ...oidc, ...settings });
  const statusOf = async (headers) => (await rig.as(headers).query(READ)).status;
  return { ...provider, ...rig, statusOf };
}

test('a JWT reads, writes with the scope, and is limited and audited by its subject', {
  tags: 'heavy',
}, async () => {
  const { asm, as, logs, tokenFor, statusOf } = await startBoth({ maxRequestsPerMinute: 2 });
  const reader = as(await tokenFor('reports', { scope: 'asm:write-nothing' }));
  await reader.data('{ devices { totalCount } }');
  expect((await reader.query(WRITE)).codes).toEqual(['FORBIDDEN']);
  expect([await statusOf(await tokenFor('reports')), await statusOf({})]).toEqual([429, 401]);
  await as(await tokenFor('ops', { scope: 'asm:write' })).data(WRITE);
  expect(writes(asm).map(({ user }) => user)).toEqual([asm.accounts[0].username]);
  expect(logs.findLast(({ audit }) => audit)).toMatchObject({
    caller: 'oidc ops',
    outcome: 'done',
  });
});

test('needs the issuer, the audience, an expiry, a subject and a signature', async () => {
  const { issuer, state, tokenFor, statusOf, as } = await startBoth();
  const claims = {
    iss: issuer,
    aud: AUDIENCE,
    sub: 'ops',
    exp: Math.floor(Date.now() / 1000) + 60,
  };
  const signed = async (changes, key = state.key) =>
    bearer(
      await new SignJWT({ ...claims, ...changes })
        .setProtectedHeader({ alg: key.alg, kid: key.kid })
        .sign(await importJWK(key)),
    );
  expect(await statusOf(await signed({}))).toBe(200);
  expect((await as(await signed({ scp: ['asm:write'] })).query(WRITE)).codes).toEqual([]);
  expect((await as(await signed({ roles: ['asm:write'] })).query(WRITE)).codes).toEqual([]);
  const refused = await Promise.all([
    tokenFor('ops', { resource: 'https://other.example/' }),
    ...[
      { iss: `${issuer}/other` },
      { aud: undefined },
      { exp: undefined },
      { exp: 1 },
      { sub: undefined },
    ].map((changes) => signed(changes)),
    signed({}, newKey('first')),
    signed({}, newKey('unknown')),
    signed({}, { kty: 'oct', k: 'a'.repeat(43), alg: 'HS256', kid: 'first' }),
    bearer(new UnsecuredJWT(claims).encode()),
    bearer('a.b.c'),
  ]);
  expect(await Promise.all(refused.map(statusOf))).toEqual(refused.map(() => 401));
});

test("follows the issuer's keys, and recovers from its outage", { tags: 'heavy' }, async () => {
  const { state, useKey, tokenFor, statusOf, logs } = await startBoth();
  const old = await tokenFor('ops');
  Object.assign(state, { isDown: true, requests: 0 });
  expect(await Promise.all([old, old, old].map(statusOf))).toEqual([503, 503, 503]);
  expect([state.requests, logs.find(({ reason }) => reason).reason]).toEqual([
    1,
    expect.stringContaining('503'),
  ]);
  state.isDown = false;
  await vi.waitFor(async () => expect(await statusOf(old)).toBe(200), 10_000);
  useKey(newKey('second'));
  const fresh = await tokenFor('ops');
  await vi.waitFor(async () => expect(await statusOf(fresh)).toBe(200), 10_000);
  expect(await statusOf(old)).toBe(401);
});

test.each([
  [{ oidcIssuer: 'https://id.example' }, 'GATEWAY_OIDC_AUDIENCE'],
  [{ oidcWriteScope: 'write' }, 'GATEWAY_OIDC_ISSUER'],
  [{ oidcIssuer: 'http://id.example', oidcAudience: 'a' }, 'https'],
  [{ oidcIssuer: 'https://id.example', oidcAudience: 'a' }, 'ASM_USERNAME'],
])('refuses the settings %j', (settings, message) => {
  expect(() => createGateway({ asmUrl: 'asm.example', ...settings })).toThrow(message);
});

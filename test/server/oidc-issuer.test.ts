import { generateKeyPairSync } from 'node:crypto';
import dns from 'node:dns';
import { once } from 'node:events';
import { createServer } from 'node:https';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { certificate, envFor, listening } from '../support/command.js';
import { simulate } from '../support/gateway.js';
import { clientOf } from '../support/http.js';
import {
  AUDIENCE,
  DISCOVERY,
  json,
  KEYS,
  mockIssuer,
  newKey,
  startWithIssuer,
} from '../support/issuer.js';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

/** Time passes only when the test says so. */
async function startBoth() {
  vi.useFakeTimers({ toFake: ['performance', 'Date'] });
  const issuer = await mockIssuer();
  const rig = await startWithIssuer(issuer);
  const statusOf = async (token) => (await rig.ask(token)).status;
  /** The distinct statuses of requests that come together, and of one after them. */
  async function burst(token) {
    const together = await Promise.all(Array.from({ length: 5 }, () => statusOf(token)));
    return [...new Set([...together, await statusOf(token)])];
  }
  return { ...rig, ...issuer, statusOf, burst };
}

test('allows a minute for `nbf`, and nothing for `exp`', async () => {
  const { ask, token } = await startBoth();
  const now = Math.floor(Date.now() / 1000);
  const refusalOf = async (claims) => (await ask(token(claims))).errors?.[0].message;
  for (const claims of [{ nbf: now + 2, iat: now + 2 }, { nbf: now + 60 }, { exp: now + 1 }])
    expect(await refusalOf(claims)).toBeUndefined();
  expect(await refusalOf({ nbf: now + 61 })).toContain('over a minute ahead');
  for (const exp of [now, now - 30, now - 90])
    expect(await refusalOf({ exp })).toContain('expired');
});

const AD_FS = 'http://adfs.example/adfs/services/trust';

test.each([
  [AD_FS, 200],
  [undefined, 401],
  [null, 401],
  ['', 401],
])('with the access_token_issuer %j, a token of AD FS gets %i', async (name, status) => {
  const { discovery, token, statusOf } = await startBoth();
  discovery.access_token_issuer = name;
  expect([await statusOf(token({ iss: AD_FS })), await statusOf(token())]).toEqual([status, 200]);
  for (const iss of [`${AD_FS}/other`, [AD_FS], '', null, undefined])
    expect(await statusOf(token({ iss }))).toBe(401);
});

const FAULTS = [
  ['HTTP 500', (response) => response.writeHead(500).end()],
  ['redirects are not followed', (response) => response.writeHead(302, { location: '/' }).end()],
  ['is not JSON', (response) => response.end('<html>Sign in</html>')],
  ['its answer', json(null)],
  ['other side closed', (response) => response.destroy()],
];

describe('an issuer that fails is asked and logged once a second, until it recovers', () => {
  async function check(rig, path, cause, fault, token = rig.token()) {
    const { routes, calls, burst, reasons } = rig;
    const working = routes[path];
    routes[path] = fault;
    expect(await burst(token)).toEqual([503]);
    vi.advanceTimersByTime(999);
    expect(await burst(token)).toEqual([503]);
    expect(calls.splice(0)).toEqual([...new Set([DISCOVERY, path])]);
    vi.advanceTimersByTime(1);
    expect(await burst(token)).toEqual([503]);
    expect(calls).toEqual([path]);
    expect(reasons()).toEqual([expect.stringContaining(cause), expect.stringContaining(cause)]);
    routes[path] = working;
    vi.advanceTimersByTime(1000);
    expect(await burst(rig.token())).toEqual([200]);
  }

  describe.each([DISCOVERY, KEYS])('at %s', (path) => {
    test.each(FAULTS)('%s', async (cause, fault) => check(await startBoth(), path, cause, fault));

    test.each([
      ['before its headers', () => undefined],
      ['in its body', (response) => response.write('{')],
    ])('by hanging %s', async (_, begin) => {
      const rig = await startBoth();
      let deadline: AbortController;
      vi.spyOn(AbortSignal, 'timeout').mockImplementation(() => {
        deadline = new AbortController();
        return deadline.signal;
      });
      await check(rig, path, 'did not answer within 5 s', (response) => {
        begin(response);
        vi.advanceTimersByTime(5000);
        setTimeout(() => deadline.abort(new DOMException('', 'TimeoutError')), 30);
      });
    });
  });

  test.each([
    ['calls itself https://other.example', { issuer: 'https://other.example' }],
    ['jwks_uri is not https', { jwks_uri: 'ftp://127.0.0.1/keys' }],
  ])('%s', async (cause, changes) => {
    const rig = await startBoth();
    await check(rig, DISCOVERY, cause, json({ ...rig.discovery, ...changes }));
  });

  test('with a broken key', { tags: 'heavy' }, async () => {
    const rig = await startBoth();
    await check(rig, KEYS, 'cannot be used', json({ keys: [{ ...rig.key.jwk, x: 'AAAA' }] }));
  });

  test('with a short key', async () => {
    const rig = await startBoth();
    const key = newKey('short', generateKeyPairSync('rsa', { modulusLength: 1024 }));
    await check(rig, KEYS, '2048 bits', json({ keys: [key.jwk] }), rig.token({}, key));
  });
});

test.each([
  [401, undefined],
  [503, (response) => response.writeHead(500).end()],
])(
  'unknown keys get %i, cause a call a second, and leave known keys working',
  { tags: 'heavy' },
  async (status, fault) => {
    const { routes, calls, token, burst } = await startBoth();
    expect(await burst(token())).toEqual([200]);
    routes[KEYS] = fault ?? routes[KEYS];
    for (const second of [1, 2]) {
      vi.advanceTimersByTime(1000);
      for (const kid of ['a', 'b'])
        expect(await burst(token({}, newKey(kid + second)))).toEqual([status]);
      expect(await burst(token())).toEqual([200]);
      expect(calls).toHaveLength(2 + second);
    }
  },
);

test('a known key does not wait for an issuer that hangs over an unknown one', async () => {
  const { routes, token, statusOf } = await startBoth();
  await statusOf(token());
  vi.advanceTimersByTime(1000);
  const asked = new Promise((resolve) => {
    routes[KEYS] = resolve;
  });
  const next = newKey('next');
  const waiting = statusOf(token({}, next));
  const response = await asked;
  expect(await statusOf(token())).toBe(200);
  json({ keys: [next.jwk] })(response);
  expect(await waiting).toBe(200);
});

test('keys are trusted for ten minutes, and no longer if they cannot be read again', async () => {
  const { routes, calls, token, burst } = await startBoth();
  await burst(token());
  routes[KEYS] = (response) => response.writeHead(500).end();
  vi.advanceTimersByTime(599_999);
  expect([await burst(token()), calls.length]).toEqual([[200], 2]);
  vi.advanceTimersByTime(1);
  expect([await burst(token()), calls.length]).toEqual([[503], 3]);
});

describe('the log says why no connection was made', () => {
  async function reasonFor(issuer) {
    const { ask, reasons } = await startWithIssuer(issuer);
    expect((await ask(issuer.token())).status).toBe(503);
    return reasons().join();
  }

  test('a certificate that is not trusted, with a remedy that works', {
    tags: 'heavy',
  }, async () => {
    const { cert, key, certFile } = certificate();
    const issuer = await mockIssuer(async (listener) => {
      const server = createServer({ cert, key }, listener);
      await once(server.listen(0, '127.0.0.1'), 'listening');
      onTestFinished(() => void server.close());
      return `https://127.0.0.1:${server.address().port}`;
    });
    expect(await reasonFor(issuer)).toMatch(/not trusted.*NODE_EXTRA_CA_CERTS.*SELF_SIGNED/);
    const env = {
      ...envFor(await simulate()),
      GATEWAY_OIDC_ISSUER: issuer.url,
      GATEWAY_OIDC_AUDIENCE: AUDIENCE,
      NODE_EXTRA_CA_CERTS: certFile,
    };
    const { url } = await listening(['serve'], { env });
    await clientOf(url, issuer.token()).data('{ __typename }');
  });

  test('a port that does not speak TLS', async () => {
    const issuer = await mockIssuer();
    const url = issuer.url.replace('http:', 'https:');
    expect(await reasonFor({ ...issuer, url })).toContain('the TLS handshake failed');
  });

  test('a port that is closed', async () => {
    const issuer = await mockIssuer();
    const server = createServer();
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const url = `https://127.0.0.1:${server.address().port}`;
    const { ask, reasons } = await startWithIssuer({ url });
    await once(server.close(), 'close');
    await ask(issuer.token());
    expect(reasons()).toEqual([`${url}${DISCOVERY}: the connection was refused (ECONNREFUSED)`]);
  });

  test('a name that DNS does not know', async () => {
    const issuer = await mockIssuer();
    const { lookup } = dns;
    vi.spyOn(dns, 'lookup').mockImplementation((host, options, done) => {
      if (host !== 'localhost') return lookup(host, options, done);
      setImmediate(done, Object.assign(new Error('getaddrinfo'), { code: 'ENOTFOUND' }));
    });
    const url = issuer.url.replace('127.0.0.1', 'localhost');
    expect(await reasonFor({ ...issuer, url })).toContain('DNS does not find its host (ENOTFOUND)');
  });
});

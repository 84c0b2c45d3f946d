import { expect, onTestFinished, test, vi } from 'vitest';
import { gatewayTo, reads, simulate } from '../support/gateway.js';
import { basic, serve } from '../support/http.js';
import { json, stubbed } from '../support/stub.js';

const QUERY = '{ devices { nodes { id } } }';
const PAGE = '<html><body>Sorry</body></html>';

/** Shares nothing with the simulator. Its lifetimes are text, and a refresh token works once. */
async function bearerAppliance({ signed = 401, refusal = 401 } = {}, settings = {}) {
  const state = { calls: [], issued: 0, live: new Set(), renews: true };
  const url = await serve(async (request, response) => {
    const body = JSON.parse(Buffer.concat(await request.toArray()).toString() || '{}');
    const action = request.url.split('?')[0].split('/').at(-1);
    const token = request.headers.authorization?.slice('Bearer '.length);
    state.calls.push(action);
    const send = (status, value = PAGE) =>
      response
        .writeHead(status, { 'content-type': value === PAGE ? 'text/html' : 'application/json' })
        .end(value === PAGE ? PAGE : JSON.stringify(value));
    const issue = () => {
      const [access_token, refresh_token] = ['access', 'refresh'].map(
        (kind) => `HUSH-${kind}-${++state.issued}`,
      );
      state.live.add(access_token).add(refresh_token);
      send(200, { access_token, refresh_token, expires_in: '100', refresh_expires_in: '1800' });
    };
    if (action === 'Authenticate') return send(signed);
    if (action === 'login') return body.password === 'right' ? issue() : send(refusal, {});
    if (action === 'update-token')
      return state.renews && !token && state.live.delete(body.refresh_token)
        ? issue()
        : send(400, {});
    if (!state.live.has(token)) return send(401);
    if (action === 'logout') return send(state.live.delete(body.refresh_token) ? 204 : 400, {});
    if (action === 'Deployment') return send(400, { displayMessage: `Bad call by ${token}` });
    return send(200, []);
  });
  const gateway = await gatewayTo(
    { url, accounts: [{ username: 'admin', password: 'right' }] },
    settings,
  );
  return { ...gateway, state, taken: () => state.calls.splice(0) };
}

function travel(seconds) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + seconds * 1000 });
  onTestFinished(() => void vi.useRealTimers());
}

test.each([200, 302, 401, 403, 404, 405, 500])(
  'finds the bearer login after a %i at the signed one, and remembers it',
  async (signed) => {
    const { data, as, taken } = await bearerAppliance({ signed });
    await data(QUERY);
    expect(taken()).toEqual(['Authenticate', 'login', 'ManagedDevice']);
    await as(basic({ username: 'other', password: 'right' })).data(QUERY);
    expect(taken()).toEqual(['login', 'ManagedDevice']);
  },
);

test.each([400, 401, 500])(
  'a password that is refused with %i is sent once for a request',
  async (refusal) => {
    const { query, as, taken } = await bearerAppliance(
      { signed: 404, refusal },
      { asmPassword: 'wrong' },
    );
    expect((await query('{ node(id: "1") { id } devices { totalCount } }')).codes).toEqual([
      'ASM_AUTH_FAILED',
    ]);
    expect(taken()).toEqual(['Authenticate', 'login']);
    const caller = as(basic({ username: 'other', password: 'wrong' }));
    expect((await caller.query(QUERY)).codes).toEqual(['UNAUTHENTICATED']);
    expect(taken()).toEqual(['Authenticate', 'login']);
  },
);

test('renews once for all waiting calls, and logs in again if that fails or a token is revoked', async () => {
  const { data, state, taken } = await bearerAppliance({}, { asmLogin: 'bearer' });
  const burst = async () => {
    await Promise.all(
      [1, 2, 3, 4, 5].map((first) => data(`{ devices(first: ${first}) { nodes { id } } }`)),
    );
    return taken().filter((call) => call !== 'ManagedDevice');
  };
  expect(await burst()).toEqual(['login']);
  travel(70);
  expect(await burst()).toEqual([]);
  travel(15);
  expect(await burst()).toEqual(['update-token']);
  state.renews = false;
  travel(85);
  expect(await burst()).toEqual(['update-token', 'login']);
  state.live.clear();
  expect(await burst()).toEqual(['login']);
});

test('no token reaches an answer or the log', async () => {
  const { query, logs } = await bearerAppliance({}, { logLevel: 'debug' });
  const { text } = await query('{ deployments { nodes { id } } }');
  expect(text).toContain('Bad call by ***');
  expect(text + JSON.stringify(logs)).not.toContain('HUSH');
});

test('ASM_LOGIN=signed never tries the other', async () => {
  const { query, taken } = await bearerAppliance({ signed: 404 }, { asmLogin: 'signed' });
  expect([(await query(QUERY)).codes, taken()]).toEqual([['ASM_ERROR'], ['Authenticate']]);
});

test('ASM gets no further call, not even for a wrong password once it is known', async () => {
  const asm = await simulate();
  const { data, as, gateway } = await gatewayTo(asm);
  await data(QUERY);
  await as(basic({ username: 'admin', password: 'wrong' })).query(QUERY);
  await gateway.close();
  expect([asm.callCount, reads(asm).length]).toEqual([3, 1]);
});

test.each([401, 500])(
  'a signed login that answers %i is not repeated, though the other path is down',
  async (status) => {
    const { query, received } = await stubbed(
      {
        'POST /Authenticate': { status, ...json({ displayMessage: 'No.' }) },
        '*': { status: 503 },
      },
      { asmRetries: 2 },
    );
    expect((await query(QUERY)).text).toMatch(status === 401 ? 'VXFMLOCAL' : 'HTTP 500');
    expect(received.filter(({ path }) => path === '/Authenticate')).toHaveLength(1);
  },
);

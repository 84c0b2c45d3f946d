import { expect, test } from 'vitest';
import { SECRET_MARKER } from '../../src/simulator/index.js';
import { find, logIn, postLogin, start, XML_TYPE } from './client.js';

test('logs in by XML, and refuses a wrong password or domain', async () => {
  const { simulator } = await start({
    accounts: [{ username: 'admin', password: 'a<b', role: 'Administrator' }],
  });
  const response = await fetch(`${simulator.url}/Api/V1/Authenticate`, {
    method: 'POST',
    headers: { 'content-type': XML_TYPE, accept: XML_TYPE },
    body: '<AuthenticateRequest><userName>admin</userName><domain>ASMLOCAL</domain><password><![CDATA[a<b]]></password></AuthenticateRequest>',
  });
  expect(await response.text()).toMatch(new RegExp(`<apiSecret>[^<]*${SECRET_MARKER}</apiSecret>`));
  const login = { userName: 'admin', password: 'a<b', domain: 'ASMLOCAL' };
  expect((await postLogin(simulator, { ...login, password: 'other' })).status).toBe(401);
  expect((await postLogin(simulator, { ...login, domain: 'OTHER' })).status).toBe(401);
});

test('checks the signature against the request as received', async () => {
  const { api } = await start();
  expect(await api.status('GET', '/Network/?limit=1')).toBe(200);
  const refused = await Promise.all([
    api.call('GET', '/Network/', { signedPath: '/Api/V1/Network' }),
    api.call('GET', '/Network?limit=1', { signedPath: '/Api/V1/Network?limit=1' }),
    api.call('GET', '/Network', { headers: { 'user-agent': 'another' } }),
  ]);
  expect(refused.map(({ status }) => status)).toEqual([401, 401, 401]);
});

test('refuses expired and forgotten keys, and a timestamp far from its clock', async () => {
  const { simulator, api } = await start();
  simulator.behaviour.clockOffsetMs = 3_600_000;
  const skewed = await api.call('GET', '/NTP');
  expect(skewed.status).toBe(401);
  expect(Date.parse(skewed.headers.get('date') ?? '') - Date.now()).toBeGreaterThan(3_500_000);

  Object.assign(simulator.behaviour, { clockOffsetMs: 240_000, keyLifetimeMs: 0 });
  expect(await api.status('GET', '/NTP')).toBe(401);
  simulator.behaviour.keyLifetimeMs = 60_000;
  expect(await api.status('GET', '/NTP')).toBe(200);
  simulator.forgetKeys();
  expect(await api.status('GET', '/NTP')).toBe(401);
});

test('applies roles', async () => {
  const { simulator, estate } = await start();
  const auditor = await logIn(simulator, 'auditor');
  expect(await auditor.status('DELETE', '/NTP')).toBe(403);
  expect(await auditor.rows('/Deployment')).toHaveLength(12);

  const operator = await logIn(simulator, 'operator');
  const hidden = find(
    estate.deployments,
    (row) => row.owner === 'admin' && !row.allUsersAllowed && !row.assignedUsers,
  );
  expect(await operator.status('GET', `/Deployment/${hidden.id}`)).toBe(404);
  const before = await operator.rows('/Deployment');
  hidden.assignedUsers = [{ userName: 'operator' }];
  expect(await operator.rows('/Deployment')).toHaveLength(before.length + 1);
});

test('refuses other paths, long URLs, and everything when it wants a bearer login', async () => {
  const { simulator, api } = await start();
  expect((await fetch(`${simulator.url}/Network`)).status).toBe(404);
  expect(await api.status('GET', `/Server?filter=eq,serviceTag,${'x'.repeat(20_000)}`)).toBe(414);
  simulator.behaviour.bearerLoginOnly = true;
  const login = await postLogin(simulator, {});
  expect([login.status, login.headers.get('www-authenticate')]).toEqual([401, 'Bearer']);
});

test('records calls, and how many were in flight', { tags: 'heavy' }, async () => {
  const { simulator, api } = await start();
  expect(simulator.calls).toMatchObject([{ path: '/Api/V1/Authenticate', user: 'admin' }]);
  simulator.resetCalls();
  simulator.behaviour.latencyMs = 300;
  await Promise.all([1, 2, 3].map(() => api.rows('/Chassis?limit=2')));
  expect([simulator.callCount, simulator.peakInFlight]).toEqual([3, 3]);
  expect(simulator.calls[0]).toMatchObject({ method: 'GET', status: 200, aborted: false });
  expect(simulator.calls[0]?.query.get('limit')).toBe('2');
});

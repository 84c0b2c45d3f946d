import { expect, test, vi } from 'vitest';
import { logIn, start } from './client.js';

test('strikes each n-th matching call, as often as asked', async () => {
  const { simulator, api } = await start();
  simulator.injectFault({ kind: 'status', status: 503, path: /^\/ntp/gi, every: 2, times: 2 });
  const statuses = [];
  for (const path of ['/NTP', '/DHCP', '/NTP', '/NTP', '/NTP', '/NTP', '/NTP']) {
    statuses.push(await api.status('GET', path));
  }
  expect(statuses).toEqual([200, 200, 503, 200, 503, 200, 200]);
});

test('spares logins unless a path names them', async () => {
  const { simulator } = await start();
  simulator.injectFault({ kind: 'status', body: 'empty' });
  const api = await logIn(simulator);
  expect(await api.status('GET', '/NTP')).toBe(500);
  simulator.clearFaults();
  expect(await api.status('GET', '/NTP')).toBe(200);
});

test('cuts, resets, redirects and shows a login page', async () => {
  const { simulator, api } = await start();
  const under = (kind: 'cut' | 'reset' | 'redirect' | 'loginPage', target = '/Chassis') => {
    simulator.injectFault({ kind, times: 1 });
    return api.call('GET', target);
  };
  await expect((await under('cut')).json()).rejects.toThrow(SyntaxError);
  await expect((await under('cut', '/ManagedDevice/count')).json()).rejects.toThrow(SyntaxError);
  await expect(under('reset').then((response) => response.text())).rejects.toThrow(TypeError);
  expect((await under('redirect')).status).toBe(302);
  expect(await (await under('loginPage')).text()).toContain('<form');
  expect(simulator.calls.filter(({ aborted }) => aborted)).toEqual([]);
});

test('hangs until the client gives up', { tags: 'heavy' }, async () => {
  const { simulator, api } = await start();
  simulator.injectFault({ kind: 'hang' });
  await expect(api.call('GET', '/NTP', { signal: AbortSignal.timeout(300) })).rejects.toThrow();
  await vi.waitFor(() => expect(simulator.calls[1]).toMatchObject({ status: 0, aborted: true }));
});

test.each([false, true])('a failed write with afterEffect %s', async (afterEffect) => {
  const { simulator, estate, api } = await start();
  simulator.injectFault({ kind: 'status', method: 'POST', afterEffect });
  expect(await api.status('POST', '/Network', { name: 'New', type: 'PXE' })).toBe(500);
  expect(estate.networks.some(({ name }) => name === 'New')).toBe(afterEffect);
});

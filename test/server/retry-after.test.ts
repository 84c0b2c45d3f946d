import { expect, onTestFinished, test, vi } from 'vitest';
import { logins, NO_TOKENS, reads, start, writes } from '../support/gateway.js';
import { basic } from '../support/http.js';

const READ = '{ networks { totalCount } }';
const WRITE = 'mutation { disableNtp { errors { code } } }';
const refusing = (asm, retryAfter, others = {}) =>
  asm.injectFault({
    kind: 'status',
    status: 429,
    path: '/Network',
    headers: { 'retry-after': retryAfter },
    ...others,
  });

test.each([
  [429, () => '30'],
  [503, () => new Date(Date.now() + 30_000).toUTCString()],
])('a %i with Retry-After gets one call, and every way in passes it on', async (status, value) => {
  const { asm, query, post, url, as } = await start();
  refusing(asm, value(), { status, times: 1 });
  const about30 = expect.toSatisfy((seconds) => seconds > 20 && seconds <= 30);
  for (const document of [READ, READ, WRITE]) {
    const { errors, headers } = await query(document);
    expect(errors[0].extensions).toMatchObject({
      code: 'ASM_UNAVAILABLE',
      cause: 'APPLIANCE',
      retryAfterSeconds: about30,
    });
    expect(Number(headers.get('retry-after'))).toEqual(about30);
  }
  for (const response of [
    await post('/export', { query: '{ networks { nodes { name } } }' }),
    await fetch(`${url}/readyz`),
  ])
    expect([response.status, Number(response.headers.get('retry-after'))]).toEqual([503, about30]);
  expect([reads(asm).length, writes(asm)]).toEqual([1, []]);

  await as(basic(asm.accounts[1])).data(READ);
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 31_000 });
  onTestFinished(() => void vi.useRealTimers());
  expect((await query(READ)).errors).toBeUndefined();
});

test('a short pause is sat out', { tags: 'heavy' }, async () => {
  const { asm, data } = await start();
  await data(READ);
  const usual = reads(asm).length;
  refusing(asm, '1', { times: 1 });
  const startedAt = Date.now();
  await data(READ);
  expect([reads(asm).length, Date.now() - startedAt >= 1000]).toEqual([2 * usual + 1, true]);
});

test('calls that were already queued are held too', async () => {
  const { asm, query } = await start({}, { asmMaxConcurrency: 1 });
  refusing(asm, '30', { path: '/ServiceTemplate' });
  await query('{ devices(first: 20) { nodes { defaultTemplate { name } } } }');
  expect(reads(asm).filter((call) => call.startsWith('/ServiceTemplate'))).toHaveLength(1);
});

test("a pause at a caller's login holds", async () => {
  const { asm, as } = await start({}, { asmLogin: 'signed' });
  refusing(asm, '30', { path: '/Authenticate' });
  for (let round = 0; round < 3; round += 1) {
    const { status, headers } = await as(basic(asm.accounts[1])).query(READ);
    expect([status, headers.has('retry-after')]).toEqual([503, true]);
  }
  expect(logins(asm)).toHaveLength(1);
});

test('a header that cannot be read asks for nothing', { tags: 'heavy' }, async () => {
  const { asm, data } = await start();
  refusing(asm, 'soon', { times: 2 });
  await data(READ);
});

test('probes with no account keep the pause too', async () => {
  const { asm, url } = await start(
    {},
    { ...NO_TOKENS, asmUsername: undefined, asmPassword: undefined },
  );
  refusing(asm, '30', { path: '/ManagedDevice' });
  for (let probe = 0; probe < 3; probe += 1)
    expect((await fetch(`${url}/readyz`)).headers.has('retry-after')).toBe(true);
  expect(asm.callCount).toBe(1);
});

import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { SECRET_MARKER } from '../../src/simulator/index.js';
import { gatewayTo, logins, NO_TOKENS, on, PRODUCTS } from '../support/gateway.js';
import { basic, bearer } from '../support/http.js';

const READ = '{ templates { nodes { name } } }';
const WRITE = 'mutation { disableNtp { errors { code } } }';
const LOGIN = 'mutation ($input: LoginInput!) { login(input: $input) { token expiresAt } }';
const NO_SERVICE_ACCOUNT = { ...NO_TOKENS, asmUsername: undefined, asmPassword: undefined };

const logIn = async (client, { username, password }) =>
  (await client.data(LOGIN, { input: { username, password } })).login;

describe.each(PRODUCTS)('on %s', (product) => {
  const { start } = on(product);

  test("callers act as their own ASM user, with no service account, and ASM's roles apply", {
    tags: 'heavy',
  }, async () => {
    const { asm, as, url } = await start({}, NO_SERVICE_ACCOUNT);
    const [admin, operator, auditor] = asm.accounts;
    expect((await as({}).query(READ)).status).toBe(401);
    expect((await as(basic(auditor)).query(WRITE)).codes).toEqual(['FORBIDDEN']);
    await as(basic({ ...admin, username: 'ASMLOCAL\\admin' })).data(WRITE);
    const { token } = await logIn(as({}), operator);
    expect(Buffer.from(token.replaceAll('.', ''), 'base64url').toString()).not.toContain(
      SECRET_MARKER,
    );
    expect((await as(bearer(token)).data(READ)).templates.nodes).toHaveLength(3);
    expect(asm.calls.at(-1).user).toBe('operator');
    expect((await fetch(`${url}/readyz`)).status).toBe(200);
  });

  test.each([0, 60_000])(
    "no user gets another's answer, and no wrong password rides along (cache %i ms)",
    { tags: 'heavy' },
    async (cacheTtlMs) => {
      const { asm, as } = await start({ behaviour: { latencyMs: 20 } }, { cacheTtlMs });
      const [admin, operator] = asm.accounts;
      const callers = [
        [admin, 6],
        [operator, 3],
        [{ ...admin, password: 'wrong' }, undefined],
      ];
      for (let round = 0; round < 2; round += 1) {
        const order = Array.from({ length: 12 }, (_, index) => callers[index % 3]);
        const answers = await Promise.all(order.map(([account]) => as(basic(account)).query(READ)));
        expect(answers.map(({ data }) => data?.templates.nodes.length)).toEqual(
          order.map(([, count]) => count),
        );
        if (round === 0) expect(answers[2].status).toBe(401);
      }
    },
  );

  test('takes a Basic password with accents and colons, in UTF-8 or Latin-1', async () => {
    const { as } = await start({
      accounts: [{ username: 'zoe', password: 'pä:ß#$"', role: 'Administrator' }],
    });
    for (const encoding of ['utf8', 'latin1']) {
      expect(
        (
          await as({
            authorization: `Basic ${Buffer.from('zoe:pä:ß#$"', encoding).toString('base64')}`,
          }).query(READ)
        ).status,
      ).toBe(200);
    }
  });

  test('a login token fails when it is changed, under another secret, or late', {
    tags: 'heavy',
  }, async () => {
    const sessionSecret = 's'.repeat(32);
    const { asm, as } = await start({}, { sessionSecret });
    const { token, expiresAt } = await logIn(as({}), asm.accounts[0]);
    const statusAt = async (settings, shown = token) =>
      (await (await gatewayTo(asm, settings)).as(bearer(shown)).query(READ)).status;
    expect([
      await statusAt({ sessionSecret }),
      await statusAt({}),
      await statusAt({ sessionSecret }, `${token.slice(0, -4)}AAAA`),
    ]).toEqual([200, 401, 401]);
    vi.useFakeTimers({ toFake: ['Date'], now: Date.parse(expiresAt) + 1000 });
    onTestFinished(() => void vi.useRealTimers());
    expect((await as(bearer(token)).query(READ)).errors[0].message).toContain('expired');
  });

  test('throttles failed logins, in parallel too, and then tells nothing of the right password', {
    tags: 'heavy',
  }, async () => {
    const { asm, as, logs } = await start({ behaviour: { latencyMs: 10 } });
    const [admin, operator] = asm.accounts;
    const { token } = await logIn(as({}), admin);
    asm.resetCalls();
    const guesses = await Promise.all(
      Array.from({ length: 30 }, (_, index) =>
        as(basic({ ...admin, password: `guess-${index}` })).query(READ),
      ),
    );
    expect(logins(asm)).toHaveLength(5);
    expect(guesses.filter(({ status }) => status === 429)).toHaveLength(25);
    const right = await as(basic(admin)).query(READ);
    expect([right.status, right.headers.has('retry-after')]).toEqual([429, true]);
    expect(
      (await as({}).query(LOGIN, { input: { username: 'ADMIN', password: 'more' } })).codes,
    ).toEqual(['LIMIT_EXCEEDED']);
    expect([
      (await as(basic(operator)).query(READ)).status,
      (await as(bearer(token)).query(READ)).status,
    ]).toEqual([200, 200]);
    expect(JSON.stringify(logs)).not.toMatch(new RegExp(`guess-|${SECRET_MARKER}|${token}`));
  });

  test("a token logs in on a new replica in spite of others' failures, which are audited", {
    tags: 'heavy',
  }, async () => {
    const sessionSecret = 's'.repeat(32);
    const { asm, as } = await start({}, { sessionSecret });
    const { token } = await logIn(as({}), asm.accounts[0]);
    const replica = await gatewayTo(asm, { sessionSecret });
    for (let guess = 0; guess < 6; guess += 1)
      await replica.as(basic({ username: 'admin', password: `guess-${guess}` })).query(READ);
    expect((await replica.as(bearer(token)).query(READ)).status).toBe(200);
    expect(replica.logs.filter(({ audit }) => audit).map(({ outcome }) => outcome)).toEqual([
      ...Array(5).fill('UNAUTHENTICATED'),
      'LIMIT_EXCEEDED',
      'done',
    ]);
  });

  test('a login that succeeds in the next minute earns no further guess', {
    tags: 'heavy',
  }, async () => {
    const { asm, as } = await start({ behaviour: { latencyMs: 200 } });
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => void vi.useRealTimers());
    const slow = as(basic(asm.accounts[0])).query('{ __typename }');
    while (logins(asm).length === 0) await new Promise((resolve) => setTimeout(resolve, 2));
    vi.setSystemTime(Date.now() + 61_000);
    expect((await slow).status).toBe(200);
    asm.resetCalls();
    await Promise.all(
      Array.from({ length: 10 }, (_, index) =>
        as(basic({ ...asm.accounts[0], password: `guess-${index}` })).query(READ),
      ),
    );
    expect(logins(asm)).toHaveLength(5);
  });

  test('throttles guesses where ASM answers a failed login with 500', {
    tags: 'heavy',
  }, async () => {
    const { asm, as } = await start();
    asm.injectFault({ kind: 'status', path: /Authenticate|auth\/login/ });
    for (let guess = 0; guess < 10; guess += 1)
      await as(basic({ username: 'admin', password: `guess-${guess}` })).query(READ);
    expect(logins(asm)).toHaveLength(5);
  });

  test('does not try a refused service password for every probe', { tags: 'heavy' }, async () => {
    const { asm, url } = await start({}, { asmPassword: 'wrong' });
    for (let probe = 0; probe < 30; probe += 1)
      expect((await fetch(`${url}/readyz`)).status).toBe(503);
    expect(logins(asm).length).toBeLessThan(10);
  });
});

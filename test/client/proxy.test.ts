import { X509Certificate } from 'node:crypto';
import { expect, test } from 'vitest';
import { certificate } from '../support/command.js';
import { gatewayTo, simulate } from '../support/gateway.js';
import { proxyTo } from '../support/proxy.js';

const QUERY = '{ devices(first: 1) { nodes { name } } }';

test('reaches the appliance through a proxy, with the same TLS checks', {
  tags: 'heavy',
}, async () => {
  const { cert, key, certFile } = certificate();
  const asm = await simulate({ tls: { cert, key } });
  const proxy = await proxyTo(asm, 'me:p@ss');
  const asmProxy = proxy.url.replace('//', '//me:p%40ss@');
  const ask = async (settings) => (await gatewayTo(asm, { asmProxy, ...settings })).query(QUERY);
  const failure = async (settings) => (await ask(settings)).errors[0].message;

  expect(await failure({})).toContain('could not be verified');
  expect(await failure({ asmTlsFingerprint: 'ab'.repeat(32) })).toContain('does not match');
  const asmUrl = asm.url.replace('127.0.0.1', 'localhost');
  expect(await failure({ asmCaFile: certFile, asmUrl })).toContain('ALTNAME');
  expect(asm.callCount).toBe(0);
  expect((await ask({ asmCaFile: certFile })).errors).toBeUndefined();
  const asmTlsFingerprint = new X509Certificate(cert).fingerprint256;
  expect((await ask({ asmTlsFingerprint, asmUrl })).errors).toBeUndefined();
  expect(new Set(proxy.asked)).toEqual(new Set([new URL(asm.url).host, new URL(asmUrl).host]));
});

test("a proxy's refusal names the setting, shows no password, and leaves no write in doubt", async () => {
  const asm = await simulate();
  const { url } = await proxyTo(asm, 'me:right');
  const through = (login) => gatewayTo(asm, { asmProxy: url.replace('//', `//${login}@`) });
  const { query, logs } = await through('me:HUSH');
  const answer = await query('mutation { deleteNetwork(input: { id: "n" }) { deletedId } }');
  expect([answer.codes, asm.callCount]).toEqual([['ASM_UNAVAILABLE'], 0]);
  expect(answer.text).toMatch(/HTTP 407.*ASM_PROXY/);
  expect(answer.text + JSON.stringify(logs)).not.toContain('HUSH');
  await (await through('me:right')).data(QUERY);
});

test.each(['proxy:3128', 'socks5://me:HUSH@127.0.0.1', 'http://127.0.0.1/path'])(
  'refuses ASM_PROXY=%s',
  async (asmProxy) => {
    await expect(gatewayTo(await simulate(), { asmProxy })).rejects.toThrow(
      /^(?!.*HUSH).*ASM_PROXY.*URL of a proxy/s,
    );
  },
);

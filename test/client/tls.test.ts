import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { DEFAULT_MIN_VERSION } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { certificate } from '../support/command.js';
import { gatewayTo, simulate } from '../support/gateway.js';

const QUERY = '{ devices(first: 1) { nodes { name } } }';

async function secureAppliance(options = {}) {
  const { cert, key, certFile } = certificate();
  const asm = await simulate({ tls: { cert, key, ...options } });
  const ask = async (settings) => (await gatewayTo(asm, settings)).query(QUERY);
  return { asm, ask, certFile, fingerprint: new X509Certificate(cert).fingerprint256 };
}

test('refuses a self-signed certificate, names the settings, and sends nothing', async () => {
  const { asm, ask } = await secureAppliance();
  expect((await ask({})).errors[0].message).toMatch(/ASM_CA_FILE.*ASM_TLS_FINGERPRINT/);
  expect(asm.callCount).toBe(0);
});

test('trusts a CA file or a pinned fingerprint, for that gateway only', {
  tags: 'heavy',
}, async () => {
  const { ask, certFile, fingerprint } = await secureAppliance();
  for (const settings of [
    { asmCaFile: certFile },
    { asmTlsFingerprint: fingerprint },
    { asmTlsFingerprint: fingerprint.replaceAll(':', '').toLowerCase() },
  ]) {
    expect((await ask(settings)).data.devices.nodes).toHaveLength(1);
  }
  expect((await ask({})).codes).toEqual(['ASM_UNAVAILABLE']);
});

test('sends nothing to a server with another certificate', { tags: 'heavy' }, async () => {
  const { asm, ask } = await secureAppliance();
  expect((await ask({ asmTlsFingerprint: 'ab'.repeat(32) })).errors[0].message).toContain(
    'does not match',
  );
  expect((await ask({ asmCaFile: certificate().certFile })).codes).toEqual(['ASM_UNAVAILABLE']);
  expect(asm.callCount).toBe(0);
});

test('speaks TLS 1.0 only in legacy mode, which still verifies', { tags: 'heavy' }, async () => {
  const { ask, certFile } = await secureAppliance({
    minVersion: 'TLSv1',
    maxVersion: 'TLSv1',
    ciphers: 'DEFAULT:@SECLEVEL=0',
  });
  expect((await ask({ asmCaFile: certFile })).errors[0].message).toContain('ASM_TLS_LEGACY');
  expect((await ask({ asmTlsLegacy: true })).errors[0].message).toContain('ASM_CA_FILE');
  expect((await ask({ asmCaFile: certFile, asmTlsLegacy: true })).data.devices.nodes).toHaveLength(
    1,
  );
  expect(DEFAULT_MIN_VERSION).toBe('TLSv1.2');
});

/** What Node refuses by default rose to this with version 24. */
const SHORT_KEY = Number.parseInt(process.versions.node, 10) >= 24 ? 1024 : 512;

test.each([
  ['SHA-1', {}, { digest: 'sha1' }],
  ['a key that is too short', {}, { bits: SHORT_KEY }],
  ['an issuer whose key is too short', { bits: SHORT_KEY }, {}],
])(
  'names %s as the fault of a certificate, and what mends it',
  { tags: 'heavy' },
  async (fault, ofIssuer, own) => {
    const issuer = certificate(ofIssuer);
    const { cert, key } = certificate({ ...own, issuer });
    const { ask } = await secureAppliance({
      cert,
      key,
      ciphers: 'DEFAULT:@SECLEVEL=0',
      maxVersion: 'TLSv1.2',
    });
    const asmCaFile = issuer.certFile;
    expect((await ask({ asmCaFile })).errors).toMatchObject([
      {
        message: expect.stringMatching(`${fault}.*ASM_TLS_LEGACY=true`),
        extensions: { code: 'ASM_UNAVAILABLE', cause: 'APPLIANCE' },
      },
    ]);
    const asmTlsFingerprint = new X509Certificate(cert).fingerprint256;
    for (const settings of [{ asmCaFile, asmTlsLegacy: true }, { asmTlsFingerprint }])
      expect((await ask(settings)).data.devices.nodes).toHaveLength(1);
  },
);

test('a server that hangs up on the handshake may be an old one', async () => {
  const server = createServer((socket) => socket.once('data', () => socket.end()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const { ask } = await secureAppliance();
  const { errors } = await ask({ asmUrl: `https://127.0.0.1:${server.address().port}` });
  expect(errors[0].message).toMatch(/handshake.*ASM_TLS_LEGACY=true/);
});

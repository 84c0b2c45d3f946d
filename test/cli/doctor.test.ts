import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { examine as runChecks } from '../../src/doctor/examine.js';
import { Report } from '../../src/doctor/report.js';
import { readSettings } from '../../src/settings/read.js';
import { SECRET_MARKER } from '../../src/simulator/index.js';
import { certificate, envFor, folderWith, run } from '../support/command.js';
import { gatewayTo, reads, simulate, writes } from '../support/gateway.js';
import { proxyTo } from '../support/proxy.js';

const outputIn = (folder) => {
  const path = join(folder, 'asm-profile.json');
  return { path, profile: () => JSON.parse(readFileSync(path, 'utf8')) };
};

/** The command itself, with its short summary. */
async function runDoctor(asm, env = {}, files = {}) {
  const cwd = folderWith(files);
  return { ...(await run(['doctor'], { cwd, env: { ...envFor(asm), ...env } })), ...outputIn(cwd) };
}

/** The same checks in this process, which spares its start. */
async function examine(asm, settings = {}, verbose = true) {
  const [{ username, password }] = asm.accounts;
  const output = outputIn(folderWith());
  const lines = [];
  const report = new Report({ write: (line) => lines.push(line) }, verbose);
  await runChecks(
    readSettings({ asmUrl: asm.url, asmUsername: username, asmPassword: password, ...settings }),
    output.path,
    report,
  );
  return { code: Math.sign(report.failures), stdout: lines.join(''), ...output };
}

test('proves columns, and the profile gives the same answers in fewer calls', {
  tags: 'heavy',
}, async () => {
  const extraColumns = {
    ManagedDevice: ['serviceTag', 'health', 'displayName'],
    Deployment: ['status', 'name'],
  };
  const asm = await simulate({
    size: { devices: 4500, deployments: 30 },
    behaviour: { extraColumns, staticEstate: true },
  });
  const { code, stdout, path, profile } = await examine(asm);
  expect(code).toBe(0);
  expect(writes(asm)).toEqual([]);
  expect(stdout + JSON.stringify(profile())).not.toContain(SECRET_MARKER);
  expect(profile()).toMatchObject({
    formatVersion: 1,
    resources: {
      Device: {
        filter: { serviceTag: { operators: ['eq', 'co'], severalValues: true } },
        sort: { name: { column: 'displayName' } },
      },
      Deployment: {
        filter: { status: { spellings: { COMPLETE: 'complete' } }, name: { column: 'name' } },
      },
    },
  });
  expect(Object.keys(profile().resources.Device.filter).sort()).toEqual([
    'health',
    'name',
    'refId',
    'serviceTag',
  ]);
  expect(stdout).toMatch(/Several filters combine with AND: proven/);

  const [plain, profiled] = [await gatewayTo(asm), await gatewayTo(asm, { asmProfile: path })];
  for (const field of [
    `device(serviceTag: "${asm.estate.devices.at(-1).serviceTag}") { name }`,
    'devices(filter: { health: { eq: RED } }) { totalCount }',
    'devices(orderBy: [{ field: NAME, direction: DESC }], first: 5) { nodes { name } }',
  ]) {
    const outcomes = [];
    for (const { data } of [plain, profiled]) {
      asm.resetCalls();
      outcomes.push({ answer: await data(`{ ${field} }`), calls: reads(asm).length });
    }
    expect(outcomes[1].answer).toEqual(outcomes[0].answer);
    expect(outcomes[1].calls).toBeLessThan(outcomes[0].calls);
  }
});

test('proves nothing on an appliance that ignores its parameters, and says what is odd', async () => {
  const asm = await simulate({
    behaviour: {
      ignoreFilter: true,
      ignoreSort: true,
      ignoreOffset: true,
      clockOffsetMs: 3_600_000,
    },
  });
  Object.assign(asm.estate.devices[0], { health: 'PURPLE', rackUnit: 4 });
  asm.estate.networks.length = 1;
  const { code, stdout, profile } = await examine(asm);
  expect(code).toBe(0);
  expect(
    Object.values(profile().resources).flatMap(({ filter, sort }) => [
      ...Object.keys(filter),
      ...Object.keys(sort),
    ]),
  ).toEqual([]);
  for (const finding of [
    /Filters ignored: refId/,
    /It ignores offset/,
    /clock is 3[56]\d\d s ahead/,
    /Device.health "PURPLE"/,
    /Unknown properties:.*rackUnit/,
    /not proven, with so few rows/,
  ]) {
    expect(stdout).toMatch(finding);
  }
});

test('does not vouch for several values where only the first counts', {
  tags: 'heavy',
}, async () => {
  const { profile, stdout } = await examine(
    await simulate({ behaviour: { firstValueOnly: true, totalCountHeader: true } }),
  );
  expect(profile().resources.Device.filter.refId.severalValues).toBe(false);
  expect(stdout).toContain('total-count header is right');
});

test('prints the fingerprint of an untrusted certificate, and sends no password', {
  tags: 'heavy',
}, async () => {
  const { cert, key } = certificate();
  const asm = await simulate({ tls: { cert, key }, size: { devices: 1 } });
  const { fingerprint256 } = new X509Certificate(cert);
  expect(await examine(asm)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining(`ASM_TLS_FINGERPRINT=${fingerprint256}`),
  });
  expect(asm.callCount).toBe(0);
  const proxy = await proxyTo(asm);
  expect(
    await examine(asm, { asmTlsFingerprint: fingerprint256, asmProxy: proxy.url }),
  ).toMatchObject({ code: 0, stdout: expect.stringContaining('through the proxy') });
  expect(proxy.asked.length).toBeGreaterThan(2);
});

test('names a weak certificate and its remedy, and passes once that is taken', {
  tags: 'heavy',
}, async () => {
  const issuer = certificate();
  const { cert, key } = certificate({ digest: 'sha1', issuer });
  const tls = { cert, key, ciphers: 'DEFAULT:@SECLEVEL=0' };
  const asm = await simulate({ tls, size: { devices: 1 } });
  const asmCaFile = issuer.certFile;
  expect(await examine(asm, { asmCaFile })).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/FAIL.*SHA-1.*\n.*ASM_TLS_LEGACY=true[\s\S]*is trusted/),
  });
  expect(asm.callCount).toBe(0);
  expect(await examine(asm, { asmCaFile, asmTlsLegacy: true })).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/SHA-1.*ASM_TLS_LEGACY allows/),
  });
});

test('fails, with a remedy, on a wrong password, a broken resource and a closed port', {
  tags: 'heavy',
}, async () => {
  const asm = await simulate({ size: { devices: 20 } });
  expect(await runDoctor(asm, { ASM_PASSWORD: 'wrong' })).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/FAIL.*ASM_PASSWORD/),
  });
  asm.injectFault({ kind: 'status', path: '/Chassis' });
  expect(await examine(asm, {}, false)).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/FAIL {2}Chassis: [\s\S]*Network: 10 rows/),
  });
  await asm.close();
  expect(await examine(asm)).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/cannot be reached.*\n.*Check ASM_URL/),
  });
});

test('overwrites no file but a profile', { tags: 'heavy' }, async () => {
  const { code, profile } = await runDoctor(
    await simulate(),
    {},
    { 'asm-profile.json': '{"mine":true}' },
  );
  expect([code, profile()]).toEqual([1, { mine: true }]);
});

test('a stored profile of format 1 opens; one from a newer format or another appliance does not', async () => {
  const asm = await simulate({ behaviour: { extraColumns: { ManagedDevice: ['health'] } } });
  const stored = readFileSync(new URL('profile-format-1.json', import.meta.url), 'utf8');
  const open = (text) =>
    gatewayTo(asm, { asmProfile: join(folderWith({ 'p.json': text }), 'p.json') });
  await (await open(stored)).data(
    '{ devices(filter: { health: { in: [RED, YELLOW] } }) { totalCount } }',
  );
  expect(reads(asm)[0]).toContain('filter=eq,health,RED,YELLOW');
  await expect(open(stored.replace('"formatVersion": 1', '"formatVersion": 2'))).rejects.toThrow(
    'newer asm-gateway',
  );
  await expect(open(stored.replace('127.0.0.1', 'asm.example'))).rejects.toThrow('proven on');
});

test('is not ready if the account may read nothing', async () => {
  const asm = await simulate({ size: { devices: 20 } });
  asm.injectFault({ kind: 'status', status: 403 });
  expect(await examine(asm)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('wider role'),
  });
});

test.each([
  [
    'asm',
    /Logged in to Active System Manager.*\[2\/14] Chassis: 2 rows.*INTERVAL_MS=\d+0000\b.*fits GATEWAY_MIRROR_MAX_BYTES/s,
    {},
  ],
  [
    'powerflex',
    /Logged in to PowerFlex Manager 4\.6(?!.*Chassis).*warn {2}User: .*set GATEWAY_MIRROR_MAX_BYTES=/s,
    { mirrorMaxBytes: 1000 },
  ],
])(
  'on %s, gives a short summary that names the product and advises on the mirror',
  { tags: 'heavy' },
  async (product, expected, settings) => {
    const asm = await simulate({
      product,
      size: { devices: 40 },
      behaviour: { missingCollections: product === 'asm' ? [] : ['User'] },
    });
    const { code, stdout, path } = await (product === 'asm'
      ? runDoctor(asm)
      : examine(asm, settings, false));
    expect([code, stdout]).toEqual([0, expect.stringMatching(expected)]);
    expect(stdout).not.toContain('refused');
    expect(stdout.split('\n').length).toBeLessThan(30);
    await (await gatewayTo(asm, { asmProfile: path })).data(
      '{ devices(filter: { health: { eq: RED } }) { totalCount } }',
    );
  },
);

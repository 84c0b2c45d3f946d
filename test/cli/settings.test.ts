import { expect, test } from 'vitest';
import { parseDotenv } from '../../src/cli/dotenv.js';
import { schema } from '../../src/schema/index.js';
import { preloadedResources } from '../../src/settings/mirror.js';
import { applianceOrigin, readSettings } from '../../src/settings/read.js';
import { envFor, folderWith, run } from '../support/command.js';
import { simulate } from '../support/gateway.js';

const originOf = (asmUrl, others = {}) => applianceOrigin(readSettings({ asmUrl, ...others }));

test.each([
  'asm.example',
  'asm.example/',
  ' https://asm.example/ ',
  'asm.example:443/Api/V1',
  'HTTPS://ASM.example/api/v1/',
])('reads ASM_URL=%j', (asmUrl) => {
  expect(originOf(asmUrl)).toBe('https://asm.example');
});

test.each([
  ['http://asm.example', /ASM_ALLOW_HTTP/],
  ['https://asm.example/asmui/index.html', /path \/asmui.*Use https:\/\/asm.example/],
  [
    'https://admin:hush@asm.example',
    /^ASM_URL must not hold a login\. Use ASM_USERNAME and ASM_PASSWORD\.$/,
  ],
  ['ftp://asm.example', /host or an https URL/],
])('refuses ASM_URL=%j', (asmUrl, message) => {
  expect(() => originOf(asmUrl)).toThrow(message);
});

test('takes plain HTTP to loopback, or when it is allowed', () => {
  expect([
    originOf('http://[::1]:8080'),
    originOf('http://asm.example', { asmAllowHttp: 'true' }),
  ]).toEqual(['http://[::1]:8080', 'http://asm.example']);
});

test.each([
  [{ asmUsername: 'admin' }, /both ASM_USERNAME and ASM_PASSWORD/],
  [{ readTokens: 'a'.repeat(16) }, /service account/],
  [{ corsOrigins: '*' }, /exact origins/],
  [{ sessionSecret: 'short' }, /at least 32/],
  [{ mirrorPreload: 'DEVICE' }, /needs the mirror.*GATEWAY_MIRROR_INTERVAL_MS/],
  [{ mirrorPreload: 'DEVICES' }, /PRELOAD must name lists from .*DEVICE, .* but is "DEVICES"/],
  [{ mirrorPreload: 'FIRMWARE_BUNDLE' }, /must name lists/],
])('refuses the settings %j', (settings, message) => {
  expect(() => readSettings(settings)).toThrow(message);
});

test('preloads lists by the names of EntityType, and compliance reports only by their own', () => {
  const mirror = { asmUsername: 'a', asmPassword: 'b', mirrorIntervalMs: 1000 };
  const preloaded = (mirrorPreload) =>
    preloadedResources(readSettings({ ...mirror, mirrorPreload })).map(({ name }) => name);
  const types = schema
    .getType('EntityType')
    .getValues()
    .filter(({ name }) => name !== 'FIRMWARE_BUNDLE');
  for (const { name, value } of types) expect(preloaded([name])).toEqual([value]);
  expect(preloaded('')).toEqual([]);
  expect(preloaded('server, DEVICE,SERVER')).toEqual(['Device', 'Server']);
  expect(preloaded('all').sort()).toEqual(types.map(({ value }) => value).sort());
  expect(preloaded('all,COMPLIANCE_REPORT')).toEqual([...preloaded('all'), 'ComplianceReport']);
});

test('an export takes the settings of a gateway that preloads', { tags: 'heavy' }, async () => {
  const asm = await simulate();
  const env = { ...envFor(asm), GATEWAY_MIRROR_INTERVAL_MS: '1000', GATEWAY_MIRROR_PRELOAD: 'all' };
  const { stderr, stdout } = await run(['export', '{ users { nodes { refId } } }'], { env });
  expect([stderr, stdout.split('\n')[0]]).toEqual(['', 'refId']);
});

const password = (line) => parseDotenv(line, new Set(['ASM_PASSWORD'])).get('ASM_PASSWORD');

test.each([
  ['ASM_PASSWORD=a#b$HOME', 'a#b$HOME'],
  ['ASM_PASSWORD=#first', '#first'],
  ['export ASM_PASSWORD = it\'s"é"', 'it\'s"é"'],
  ["ASM_PASSWORD='a #b\\n\"' # the lab's", 'a #b\\n"'],
  ['ASM_PASSWORD=" a\'b "', " a'b "],
])('reads the line %s', (line, value) => {
  expect(password(line)).toBe(value);
});

test.each([
  ['ASM_PASSWORD=a #b', /line 1.*comment or part of the value/],
  ['\nASM_PASSWORD="abc', /line 2.*quote that does not close/],
  ['ASM_PASSWORD="a\\nb"', /backslash/],
  ['ASM_PASSWORD=a\nASM_PASSWORD=b', /set twice/],
  ['ASM_PASSWORD: a', /no =/],
])('finds %j ambiguous', (line, message) => {
  expect(() => password(line)).toThrow(message);
});

const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['a byte-order mark and CRLF', (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`],
  ['UTF-16 LE', (text) => utf16(`\uFEFF${text}`)],
  ['UTF-16 BE without a mark', (text) => utf16(text).swap16()],
])('query, variables, profile and .env files work with %s', { tags: 'heavy' }, async (_, save) => {
  const asm = await simulate({
    accounts: [{ username: 'admin', password: 'pä#ß$"\'', role: 'Administrator' }],
    estate: { devices: [{ refId: 'd', displayName: 'Zoë' }] },
  });
  const cwd = folderWith({
    '.env': save(
      Object.entries({ ...envFor(asm), ASM_PROFILE: 'profile.json' })
        .map((pair) => `${pair.join('=')}\n`)
        .join(''),
    ),
    'profile.json': save(
      JSON.stringify(
        { formatVersion: 1, appliance: asm.url, createdAt: '', resources: {} },
        null,
        1,
      ),
    ),
    'query.graphql': save(
      'query ($name: String) {\n devices(filter: { name: { eq: $name } }) { nodes { name } }\n}\n',
    ),
    'variables.json': save('{\n"name": "Zoë"\n}\n'),
  });
  expect(await run(['export', 'query.graphql', '--variables', 'variables.json'], { cwd })).toEqual({
    code: 0,
    stdout: 'name\nZoë\n',
    stderr: '',
  });
});

test('names the cause for a file in an unknown code page', { tags: 'heavy' }, async () => {
  const cwd = folderWith({ '.env': Buffer.from('ASM_PASSWORD=pä\n', 'latin1') });
  expect((await run(['serve'], { cwd })).stderr).toMatch(/\.env.*neither UTF-8 nor UTF-16/);
});

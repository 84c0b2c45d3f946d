import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { loadConfig } from '../../src/engine/config.js';
import { readSettings, SettingsError } from '../../src/settings/read.js';
import { folderWith } from '../support/command.js';
import { READ_TOKEN, start } from '../support/gateway.js';
import { bearer } from '../support/http.js';

const SECRET = 'hush0hush1hush2hush3';
const FORMAT_1 = readFileSync('test/cli/config-format-1.yaml', 'utf8');
const ACCOUNT = { asmUsername: 'gateway', asmPassword: 'password', readTokens: [READ_TOKEN] };

function setEnv(name, value) {
  vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
}

const fileOf = (text) =>
  join(folderWith({ 'c.yaml': text, 'jenkins.txt': `${SECRET}\r\n`, empty: '\n' }), 'c.yaml');
const load = (config, settings = ACCOUNT) => loadConfig(readSettings({ ...settings, config }));

function refusal(config, settings?) {
  try {
    load(config, settings);
  } catch (error) {
    expect(error).toBeInstanceOf(SettingsError);
    expect(error.message).not.toContain('hush');
    return error.message;
  }
}

const token = (fields) => `tokens:\n  - { name: a, role: read, ${fields} }`;
const blockToken = (secret) => `tokens:\n  - name: a\n    role: read\n    secret: ${secret}\n`;

test.each([
  ['as it is', FORMAT_1],
  ['from Notepad', Buffer.from(`\uFEFF${FORMAT_1.replaceAll('\n', '\r\n')}`, 'utf16le')],
])('opens format 1, %s', (_, text) => {
  setEnv('NEXT_JENKINS_TOKEN', 'the-next-token-of-jenkins');
  const { roles, tokens, oidc } = load(fileOf(text));
  expect(
    [...roles].map(([name, { mutations, hide }]) => [name, mutations, hide.map((t) => t.name)]),
  ).toEqual([
    ['read', [], []],
    ['write', 'all', []],
    ['ci', ['deployTemplate', 'teardownDeployment'], []],
    ['wallboard', [], ['User', 'Credential']],
    ['operator', 'all', ['User', 'Credential']],
  ]);
  expect(tokens).toEqual([
    { name: 'jenkins', role: 'ci', secret: SECRET, expiresAt: Date.UTC(2127, 5, 1) },
    {
      name: 'jenkins',
      role: 'ci',
      secret: 'the-next-token-of-jenkins',
      expiresAt: Date.UTC(2128, 5, 1),
    },
    { name: 'lobby', role: 'read', secret: '00000000000000001234' },
  ]);
  expect({ ...oidc, roles: Object.fromEntries(oidc.roles) }).toEqual({
    rolesClaim: 'realm_access.roles',
    roles: { 'Asm.Deployer': ['ci'], '007': ['operator', 'write'] },
    defaultRole: 'wallboard',
  });
});

test.each(['2027-06-01T05:30:00+0530', '2027-06-01 00:00:00+00:00', '2027-06-01t00:00z'])(
  'reads the time %s',
  (time) => {
    const { tokens } = load(fileOf(token(`secret: ${SECRET}, expiresAt: ${time}`)));
    expect(tokens[0].expiresAt).toBe(Date.UTC(2027, 5, 1));
  },
);

test('opens the example in the docs', () => {
  setEnv('LOBBY_TOKEN', 'the-token-of-the-lobby');
  const [, example] = /```yaml\n(.*?)```/s.exec(readFileSync('docs/config.md', 'utf8'));
  expect(load(fileOf(example.replace('secrets/jenkins', 'jenkins.txt'))).tokens).toHaveLength(2);
});

test('takes empty sections, JSON with tabs, and names that every object has', () => {
  expect(load(fileOf('roles:\ntokens:\noidc:\n'))).toEqual(load(undefined));
  const config = { roles: { constructor: {} }, oidc: { roles: { toString: 'constructor' } } };
  const { oidc } = load(fileOf(JSON.stringify(config, null, '\t')));
  expect([...oidc.roles]).toEqual([['toString', ['constructor']]]);
});

test('lets in the token of an object, and of a file', async () => {
  const config = { tokens: [{ name: 'a', role: 'read', secret: SECRET }] };
  for (const given of [config, fileOf(token('secret: { file: jenkins.txt }'))]) {
    const { as } = await start({}, { config: given });
    const codesFor = async (secret) =>
      (await as(bearer(secret)).query('{ users { totalCount } }')).codes;
    expect([await codesFor(SECRET), await codesFor(`${SECRET}x`)]).toEqual([
      [],
      ['UNAUTHENTICATED'],
    ]);
  }
});

test.each([
  ['version: 1\nrole: {}', 2, 'unknown key "role". Did you mean roles?'],
  ['roles:\n  a:\n    mutations:\n      - deleteUser\n      - deleteUsr', 5, 'mean deleteUser?'],
  ['roles:\n  a: { mutations: deleteUser }', 2, 'must be all, or a list'],
  ['roles:\n  a: { hide: [Users] }', 2, 'unknown type "Users". Did you mean USER?'],
  ['roles:\n  a:\n    hide:', 3, 'has no value'],
  ['roles:\n  write: {}', 2, 'is built in'],
  ['roles:\n  __proto__: {}', 2, 'cannot be used as a name'],
  ['oidc:\n  roles:\n    __proto__: write', 3, 'cannot be used as a name'],
  ['\n__proto__: { tokens: [] }', 2, 'unknown key "__proto__"'],
  ['oidc:\n  defaultRole: toString', 2, 'unknown role "toString". The roles are read, write.'],
  ['oidc:\n  roles: { a: [read, wirte] }', 2, 'Did you mean write?'],
  ['roles:\n  a: {}\n  a: {}', 3, 'there twice'],
  ['roles:\n\ta: {}', 2, 'tab'],
  ['version: 1\n---\nversion: 1', 2, 'second document'],
  ['```yaml\nversion: 1\n```', 1, 'Markdown fence'],
  ['{\n  // hush\n  "version": 1,\n  "roles": {}\n}', 2, 'comments begin with #'],
  ['version:\u00a01\nroles: {}', 1, 'no-break space'],
  ['{"oidc": {"roles": {\n  // hush\n  "Admin": "write"}}}', 2, 'comments begin with #'],
  ['\nappliances: east', 2, 'appliances must be a list'],
  [
    'roles:\n  a: { appliances: [east] }',
    2,
    'roles.a.appliances[0] has an unknown appliance "east"',
  ],
  ['future: 1\nversion: 2', 2, 'for a newer gateway'],
  ['version: 0', 1, 'must be the number 1'],
  [SECRET, 1, 'must be a mapping'],
  ['tokens: &a [*a]', 1, 'must be a mapping'],
  [token('secret: hush'), 2, 'under 16 characters'],
  [token(`secret: ${READ_TOKEN}`), 2, 'same as a token in GATEWAY_READ_TOKENS'],
  [
    `${blockToken(SECRET)}  - { name: b, role: write, secret: { file: jenkins.txt } }`,
    5,
    'same as tokens[0]',
  ],
  [token('secret: 12345678901234567890'), 2, 'read as a number. Put it in quotes'],
  [token('secret: 1234567890123456e7'), 2, 'read as a number. Put it in quotes'],
  [token('secret: { file: none.txt }'), 2, 'none.txt, but there is no such file'],
  [token('secret: { file: empty }'), 2, 'it is empty'],
  [token('secret: { env: NOT_SET }'), 2, 'NOT_SET, which is not set'],
  [token('secret: { env: constructor }'), 2, 'not set'],
  [token('secret: { env: A, file: b }'), 2, 'must be { env: NAME }'],
  [token(`secret: { env: ${SECRET} }`), 2, 'not set'],
  [token(`secret: { file: ${SECRET} }`), 2, 'no such file'],
  [token(`secret: ${SECRET},hush`), 2, 'could be a secret'],
  [`tokens:\n  - { name: a, secret: ${SECRET}1, role: ${SECRET} }`, 2, 'could be a secret'],
  [token(`secret: ${SECRET}, expiresAt: 2027-02-30`), 2, 'does not exist'],
  [token(`secret: ${SECRET}, expiresAt: 2027-06-01T12:00:00`), 2, 'with its zone'],
  [token(`secret: ${SECRET}, expiresAt: 01/06/2027`), 2, 'as in 2027-06-01'],
  [blockToken('$THE_TOKEN_OF_JENKINS'), 4, 'not expanded'],
  [blockToken(`*${SECRET}`), 4, 'in quotes'],
  [blockToken(`!${SECRET}`), 4, 'in quotes'],
  [blockToken(`"\\q${SECRET}"`), 4, 'single quotes'],
])('refuses %j on line %i: %s', (text, line, message) => {
  const [, ...faults] = refusal(fileOf(text)).split('\n');
  expect(faults).toEqual([expect.stringContaining(message)]);
  expect(faults[0]).toContain(`line ${line}: `);
});

test('tells all faults at once, in the order of their lines', () => {
  const text = `${token('secret: hush, expires: 1')}\nroles:\n  a: { hide: [A] }\noidc: { defaultRole: b }`;
  expect(refusal(fileOf(text), {}).match(/(?<=line )\d+/g)).toEqual(['2', '2', '4', '5']);
});

test('refuses what is no config, without showing it', () => {
  expect(refusal(fileOf('# hush\n'))).toContain('it is empty');
  expect(refusal(join(folderWith(), 'none.yaml'))).toContain('no such file');
  for (const config of [blockToken(SECRET), `{"tokens":["${SECRET}"]}`, [SECRET]])
    expect(refusal(config)).toBe('GATEWAY_CONFIG must be the path of a YAML or JSON file.');
  expect(refusal({ tokens: [{ name: 'a', role: 'reed', secret: SECRET }] })).toContain(
    'tokens[0].role has an unknown role "reed". Did you mean read?',
  );
  expect(refusal(fileOf(blockToken(SECRET)), {})).toContain('Set ASM_USERNAME');
});

test('no slip of the keyboard makes a message show a secret', { tags: 'heavy' }, () => {
  const text = `${blockToken(SECRET)}  - { name: b, role: read, secret: "${SECRET}4" }\n`;
  const slip = fc.tuple(
    fc.nat(text.length),
    fc.nat(3),
    fc.constantFrom('', ...'\n\t :,-#&*!|>"\'{}[]?%@\\'),
  );
  const path = fileOf('');
  fc.assert(
    fc.property(slip, ([at, dropped, typed]) => {
      writeFileSync(path, text.slice(0, at) + typed + text.slice(at + dropped));
      refusal(path);
    }),
    { seed: 1, numRuns: 600 },
  );
});

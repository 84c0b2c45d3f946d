import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { strayNames } from '../../src/cli/stray-names.js';
import { definitions, readSettings } from '../../src/settings/read.js';
import { envFor, folderWith, listening, run } from '../support/command.js';
import { gatewayTo, READ_TOKEN, simulate, WRITE_TOKEN } from '../support/gateway.js';

const VALUES = {
  asmPassword: ' pä#ss word ',
  asmProxy: 'http://user:hush@127.0.0.1:1',
  readTokens: READ_TOKEN,
  writeTokens: WRITE_TOKEN,
  sessionSecret: `${'a'.repeat(64)}\nbbbb`,
  redisUrl: 'redis://:hush@127.0.0.1:1',
  historyUrl: 'postgres://gateway:hush@127.0.0.1:1/history',
};
const ACCOUNT = { asmUsername: 'gateway', asmPassword: 'password' };
const fileOf = (text) => join(folderWith({ secret: text }), 'secret');

test.each(['', '\n', '\r\n', '\n\n'])('every secret can be in a file that ends in %j', (end) => {
  const files = definitions
    .filter(([, { secret }]) => secret)
    .map(([name]) => [`${name}File`, fileOf(VALUES[name] + end)]);
  expect(readSettings({ asmUsername: 'a', ...Object.fromEntries(files) })).toEqual(
    readSettings({ asmUsername: 'a', ...VALUES }),
  );
});

test('a file of tokens has them on lines or between commas, and is read anew each time', () => {
  const [a, b, c] = [...'abc'].map((letter) => letter.repeat(16));
  const given = { ...ACCOUNT, readTokensFile: fileOf(`\uFEFF${a}\r\n\r\n ${b}, ${c}\n`) };
  expect(readSettings(given).readTokens).toEqual([a, b, c]);
  writeFileSync(given.readTokensFile, b);
  expect(readSettings(given).readTokens).toEqual([b]);
});

test.each([
  ['asmPassword', 'hush', /^Set ASM_PASSWORD or ASM_PASSWORD_FILE, not both\.$/],
  ['readTokens', ' \n', /^GATEWAY_READ_TOKENS_FILE names \S+, but it is empty\.$/],
  ['readTokens', ',\n', /it is empty/],
  ['readTokens', `#hush${READ_TOKEN}`, /no comments/],
  ['readTokens', 'hush', /GATEWAY_READ_TOKENS_FILE holds has a token of under 16/],
  ['redisUrl', `${VALUES.redisUrl}\nhush`, /more than one line/],
])('refuses %s from the file %j', (name, text, message) => {
  const read = () => readSettings({ ...ACCOUNT, [`${name}File`]: fileOf(text) });
  expect(read).toThrow(message);
  expect(read).not.toThrow('hush');
});

test('names a missing file, but not a secret that was given as one', () => {
  const path = join(folderWith(), 'none');
  expect(() => readSettings({ redisUrlFile: path })).toThrow(`${path}, but there is no such file`);
  for (const secret of ['hush', VALUES.redisUrl, 'hush'.repeat(100)])
    expect(() => readSettings({ redisUrlFile: secret })).toThrow(
      /^GATEWAY_REDIS_URL_FILE (?!.*hush)/,
    );
});

test('the names are known to the warning about misspellings', () => {
  const names = ['ASM_PASSWORD_FILE', 'GATEWAY_TOKEN_FILE', 'GATEWAY_READ_TOKEN_FILE'];
  expect([...strayNames(names, 'here')]).toEqual([
    expect.stringContaining('Did you mean GATEWAY_READ_TOKENS_FILE?'),
  ]);
});

test('createGateway logs in with a password from a file', async () => {
  const asm = await simulate();
  const asmPasswordFile = fileOf(`${asm.accounts[0].password}\n`);
  const { data } = await gatewayTo(asm, { asmPassword: undefined, asmPasswordFile });
  expect((await data('{ users { totalCount } }')).users.totalCount).toBeGreaterThan(0);
});

test('serve and export take files, and one in the environment wins over a secret in .env', {
  tags: 'heavy',
}, async () => {
  const { ASM_PASSWORD, ...env } = envFor(await simulate());
  const cwd = folderWith({
    '.env': 'ASM_PASSWORD=stale\nGATEWAY_READ_TOKENS_FILE=token\nGATEWAY_TOKEN_FILE=token',
    password: `${ASM_PASSWORD}\n`,
    token: `${READ_TOKEN}\n`,
  });
  const { url } = await listening(['serve'], {
    cwd,
    env: { ...env, ASM_PASSWORD_FILE: 'password' },
  });
  const args = ['export', '{ users { nodes { refId } } }', '--gateway', url];
  expect(await run(args, { cwd })).toEqual({
    code: 0,
    stdout: expect.stringMatching(/^refId\s+\w/),
    stderr: '',
  });
  expect((await run(args)).code).toBe(1);
});

import { expect, test } from 'vitest';
import { unreadLines } from '../../src/cli/dotenv.js';
import { strayNames } from '../../src/cli/stray-names.js';
import { parseJson } from '../../src/settings/files.js';
import { definitions, readSettings } from '../../src/settings/read.js';
import { envFor, folderWith, launch } from '../support/command.js';
import { simulate } from '../support/gateway.js';

const meantBy = (name) =>
  [...strayNames([name], 'here')].map((warning) => /mean (\w+)\?$/.exec(warning)?.[1] ?? 'none');

test.each([
  ['GATEWAY_MIROR_INTERVAL_MS', ['GATEWAY_MIRROR_INTERVAL_MS']],
  ['GATEWAY_MIRROR_INTERVAL', ['GATEWAY_MIRROR_INTERVAL_MS']],
  ['GATEWAY_TIMEOUT_MS', ['ASM_TIMEOUT_MS']],
  ['ASM_GATEWAY_PORT', ['GATEWAY_PORT']],
  ['ASM_USER', ['ASM_USERNAME']],
  ['asm_url', ['ASM_URL']],
  ['AMS_URL', ['ASM_URL']],
  ['GATEWAY_BANANA', ['none']],
  ['AWS_PROFILE', []],
  ['GATEWAY_URL', []],
  ['GATEWAY_TOKEN', []],
])('the name %s is taken for %j', (name, meant) => {
  expect(meantBy(name)).toEqual(meant);
});

test('finds every setting again, whichever letter is left out', { tags: 'heavy' }, () => {
  for (const [, { env }] of definitions) {
    for (let index = 0; index < env.length; index += 1)
      expect(meantBy(env.slice(0, index) + env.slice(index + 1))).toEqual([env]);
  }
});

test('names the nearest option of createGateway', () => {
  expect(() => readSettings({ asmURL: 'x' })).toThrow('no setting asmURL. Did you mean asmUrl?');
});

test.each([
  ['set ASM_PASSWORD=hush', true],
  ['SET "ASM_PASSWORD=hush"', true],
  ["$env:ASM_PASSWORD = 'hush'", true],
  ['setx ASM_PASSWORD hush', true],
  ['declare -x ASM_PASSWORD="hush"', true],
  ['  - ASM_PASSWORD=hush', true],
  ['export ASM_PASSWORD=hush', false],
  ['# set ASM_PASSWORD=hush', false],
  ['REM set ASM_PASSWORD=hush', false],
  ['set MY_ASM_PASSWORD=hush', false],
  ['OTHER=$ASM_PASSWORD', false],
])('the line %s gets a warning: %s', (line, isUnread) => {
  const warning =
    'line 2 of .env is ignored. Write it as ASM_PASSWORD=value, with nothing before the name.';
  expect([...unreadLines(`\n${line}`, '.env')]).toEqual(isUnread ? [warning] : []);
});

test('the command warns without values, and starts beside a Kubernetes service named gateway', {
  tags: 'heavy',
}, async () => {
  const link = 'tcp://127.0.0.1:1';
  const env = {
    ...envFor(await simulate()),
    GATEWAY_MIROR_INTERVAL_MS: 'hush',
    GATEWAY_SERVICE_HOST: '127.0.0.1',
    GATEWAY_SERVICE_PORT_HTTP: '1',
    GATEWAY_PORT: link,
    GATEWAY_PORT_1_TCP: link,
    GATEWAY_PORT_1_TCP_ADDR: '127.0.0.1',
    ASM_GATEWAY_PORT: link,
  };
  const cwd = folderWith({
    '.env': 'ASM_PASWORD=hush\r\n$env:ASM_DOMAIN="hush"\r\nOTHER=1\r\nGATEWAY_PORT=0',
  });
  const { child, output, ended } = launch(['serve'], { env, cwd });
  await expect.poll(() => output.stdout, { timeout: 50_000 }).toContain('Listening');
  child.kill();
  expect((await ended).stderr.split('\n')).toEqual([
    'Warning: GATEWAY_MIROR_INTERVAL_MS in the environment is not a setting, and is ignored. Did you mean GATEWAY_MIRROR_INTERVAL_MS?',
    'Warning: ASM_PASWORD in .env is not a setting, and is ignored. Did you mean ASM_PASSWORD?',
    'Warning: line 2 of .env is ignored. Write it as ASM_DOMAIN=value, with nothing before the name.',
    '',
  ]);
});

test.each([
  ['// hush\n{}', 'line 1 has a comment'],
  ['{\n"url": "a//b",\n/* hush */ "b": 1}', 'line 3 has a comment'],
  ['{"a": 1, "a": 2,\n"b": # hush\n1}', 'line 2 has a comment'],
  ['{}\n\n// hush', 'line 3 has a comment'],
  ['{"a": [1,\n]}', 'line 2'],
  ['{"at position 0":\nTrue}', 'line 2'],
  ["{\n'a': 1}", 'line 2'],
  ['{\n"a": "C:\\hush"}', 'line 2'],
  ['{\n"a": 1', 'line 2'],
])('finds the fault in the JSON %j', (text, place) => {
  expect(() => parseJson(text)).toThrow(new Error(`it is not JSON (${place})`));
});

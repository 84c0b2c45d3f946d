import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { createGateway } from '../../src/index.js';
import { definitions, readSettings, SettingsError } from '../../src/settings/read.js';
import { envFor, folderWith, run } from '../support/command.js';
import { READ_TOKEN, simulate } from '../support/gateway.js';

const TEXTS = [
  ...[' ', ',', '0', '1', '-1', '1e3', '2147483647', '9007199254740991', '9'.repeat(400)],
  ...['%', '%ff', '\0', 'a\nb', '\ud800', 'é€😀', '"', '[', 'constructor', '__proto__'],
  ...['::/0', '0.0.0.0/0', '::ffff:127.0.0.1/128', '::1%lo', 'http://%', 'x'.repeat(20_000)],
  ...fc.sample(fc.string({ unit: 'binary', minLength: 1 }), { seed: 1, numRuns: 4 }),
];
const NOT_TEXTS = [null, Number.NaN, 1.5, 1n, true, {}, [null], [1n], Symbol('a'), () => 1];
const FILES = {
  'empty.pem': '',
  'cut.pem': '-----BEGIN CERTIFICATE-----\nAAAA',
  'null.json': 'null',
  'deep.json': '['.repeat(100_000),
  'profile.json': '{"formatVersion":1,"appliance":"%","createdAt":"","resources":{}}',
  binary: Buffer.from([0xff, 0, 0xfe]),
};
const REDIS_OPTIONS =
  'family db tls keepAlive connectTimeout commandTimeout socketTimeout protocol Connector retryStrategy reconnectOnError scripts natMap keyPrefix'.split(
    ' ',
  );

/** A port of our own, on which every connection is ended. */
async function closingPort() {
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

/** Any text could be somebody's host name, so an address gets its texts around a host of our own. */
function addressesAt(scheme, port) {
  const host = `127.0.0.1:${port}`;
  return TEXTS.flatMap((text) => [
    `${scheme}://${host}/${text.replaceAll('?', '')}`,
    `${scheme}://user:${text.replace(/[/\\?#]/g, '')}@${host}`,
  ]);
}

test('a setting with any value is refused by its name, or gives a gateway that answers', {
  tags: 'heavy',
}, async () => {
  const asm = await simulate({ size: { devices: 2 } });
  const port = await closingPort();
  const folder = folderWith(FILES);
  const paths = ['.', 'none', 'binary/below', 'a\0', ...Object.keys(FILES)].map((name) =>
    join(folder, name),
  );
  // Any text can name a history file, which is then made.
  const stores = folderWith(FILES);
  const special = {
    historyUrl: [
      ...[...TEXTS, ...Object.keys(FILES)].map((name) => join(stores, name)),
      ...addressesAt('postgres', port),
    ],
    asmUrl: addressesAt('http', port),
    asmProxy: addressesAt('http', port),
    oidcIssuer: addressesAt('http', port),
    redisUrl: [
      ...addressesAt('redis', port),
      ...REDIS_OPTIONS.flatMap((name) =>
        ['x', '-1'].map((value) => `redis://127.0.0.1:${port}?${name}=${value}`),
      ),
    ],
    asmCaFile: paths,
    asmProfile: paths,
    config: paths,
    persistedOperations: paths,
  };
  const { username, password } = asm.accounts[0];
  const usual = {
    asmUrl: asm.url,
    asmUsername: username,
    asmPassword: password,
    asmRetries: 0,
    readTokens: [READ_TOKEN],
    oidcIssuer: `http://127.0.0.1:${port}`,
    oidcAudience: 'gateway',
    drainMs: 0,
  };
  const faults = [];
  for (const [name, { env }] of definitions) {
    for (const value of [...(special[name] ?? TEXTS), ...NOT_TEXTS]) {
      const note = (fault) => faults.push(`${name}=${inspect(value).slice(0, 80)}: ${fault}`);
      const logStream = { write: (line) => line.includes('"stack"') && note(line.slice(0, 300)) };
      const mirror = name.startsWith('mirror') ? { mirrorIntervalMs: 1000 } : {};
      try {
        const gateway = createGateway({ ...usual, ...mirror, logStream, [name]: value });
        const { errors } = await gateway.execute({ query: '{ users { totalCount } }' });
        if (errors?.[0].extensions.code === 'INTERNAL_SERVER_ERROR') note('an internal error');
        await gateway.close();
      } catch (error) {
        if (!(error instanceof SettingsError && error.message.includes(env))) note(error);
      }
    }
  }
  expect(faults).toEqual([]);
});

test('a blank host is loopback, and not every address', () => {
  expect(readSettings({ host: ' ' }).host).toBe('127.0.0.1');
});

test('the command ends with one line that names the setting', { tags: 'heavy' }, async () => {
  const env = envFor(await simulate());
  const cwd = folderWith(FILES);
  for (const given of [
    { GATEWAY_REDIS_URL: `redis://:100%@127.0.0.1:${await closingPort()}` },
    { GATEWAY_TLS_CERT_FILE: 'cut.pem', GATEWAY_TLS_KEY_FILE: 'cut.pem' },
    { GATEWAY_PORT: '65536' },
  ]) {
    expect(await run(['serve'], { cwd, env: { ...env, GATEWAY_PORT: '0', ...given } })).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(`^${Object.keys(given)[0]} .*\n$`),
    });
  }
});

// @module-tag heavy

import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { certificate, folderWith, run } from '../support/command.js';

/** Settings whose every address, the gateway's own too, is one port of ours that counts connections. */
async function watched() {
  const connections = [];
  const server = createServer((socket) => connections.push(socket.destroy()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const { port } = server.address();
  const env = {
    ASM_URL: `http://127.0.0.1:${port}`,
    ASM_USERNAME: 'gateway',
    ASM_PASSWORD: 'password',
    GATEWAY_PORT: String(port),
    GATEWAY_REDIS_URL: `redis://127.0.0.1:${port}`,
    GATEWAY_MIRROR_INTERVAL_MS: '1000',
    GATEWAY_MIRROR_PRELOAD: 'all',
  };
  return { env, connections };
}

test('serve --check passes good settings, and opens no port or connection', async () => {
  const { env, connections } = await watched();
  const { certFile, keyFile } = certificate();
  const cwd = folderWith({
    'c.yaml': 'tokens: [{ name: a, role: read, secret: a-token-long-enough }]',
  });
  const flags = ['--config', 'c.yaml', '--tls-cert-file', certFile, '--tls-key-file', keyFile];
  const oidc = ['--oidc-issuer', env.ASM_URL, '--oidc-audience', 'gateway'];
  expect(await run(['serve', '--check', ...flags, ...oidc], { cwd, env })).toEqual({
    code: 0,
    stdout: 'The settings and their files are in order.\n',
    stderr: '',
  });
  expect(connections).toEqual([]);
});

test('it tells of every bad file at once, and a start refuses the config alike', async () => {
  const { env, connections } = await watched();
  const cwd = folderWith({ 'c.yaml': 'version: 1\ntoken: []' });
  const files = {
    ASM_PROFILE: 'a',
    GATEWAY_TLS_CERT_FILE: 'b',
    GATEWAY_TLS_KEY_FILE: 'c',
    GATEWAY_PERSISTED_OPERATIONS: 'd',
  };
  const checked = await run(['serve', '--check'], {
    cwd,
    env: { ...env, ...files, GATEWAY_CONFIG: 'c.yaml' },
  });
  expect([checked.code, checked.stdout, checked.stderr.match(/(?<=Cannot use )\w+/g)]).toEqual([
    1,
    '',
    ['ASM_PROFILE', 'GATEWAY_CONFIG', 'GATEWAY_TLS_CERT_FILE', 'GATEWAY_PERSISTED_OPERATIONS'],
  ]);
  const started = await run(['serve', '--config', 'c.yaml'], { cwd, env });
  expect([started.code, started.stderr]).toEqual([1, expect.stringMatching(/line 2: .* tokens\?/)]);
  expect(checked.stderr).toContain(started.stderr);
  expect(connections).toEqual([]);
});

test('it refuses to open the service account to the network', async () => {
  const { code, stderr } = await run(['serve', '--check', '--host', '0.0.0.0'], await watched());
  expect([code, stderr]).toEqual([1, expect.stringContaining('would open the service account')]);
});

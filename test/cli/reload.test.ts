// @module-tag heavy

import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { Agent, request } from 'node:https';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { certificate, envFor, folderWith, launch, listening } from '../support/command.js';
import { simulate } from '../support/gateway.js';
import { bearer, clientOf } from '../support/http.js';
import { eventually } from '../support/mirror.js';

const [STEADY, OLD, NEW] = ['steady', 'old', 'new'].map((word) => `${word}-secret-for-the-tests`);
const QUERY = '{ devices { totalCount } }';

const dotenv = (values) =>
  Object.entries(values)
    .map(([name, value]) => `${name}='${value}'`)
    .join('\n');

test.skipIf(process.platform === 'win32')(
  'SIGHUP takes in tokens and a certificate, together or not at all, while requests go on',
  async () => {
    const asm = await simulate();
    const [first, second] = [certificate(), certificate()];
    const settings = {
      ...envFor(asm),
      GATEWAY_TLS_CERT_FILE: 'cert.pem',
      GATEWAY_TLS_KEY_FILE: 'key.pem',
      GATEWAY_READ_TOKENS_FILE: 'tokens',
    };
    const cwd = folderWith({
      '.env': dotenv(settings),
      'cert.pem': first.cert,
      'key.pem': first.key,
      tokens: `${STEADY},${OLD}`,
    });
    const { child, output, ended, url } = await listening(['serve'], { cwd });
    const lines = (pattern) => output.stdout.split('\n').filter((line) => pattern.test(line));
    async function hangUp(files) {
      const outcomes = () => lines(/"(not )?reloaded"/);
      const { length } = outcomes();
      for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
      child.kill('SIGHUP');
      await eventually(() => expect(outcomes()).toHaveLength(length + 1));
      return JSON.parse(outcomes()[length]);
    }
    async function ask(secret, agent = false) {
      const headers = { ...bearer(secret), 'content-type': 'application/json' };
      const options = { method: 'POST', headers, agent, ca: [first.cert, second.cert] };
      const sent = request(`${url}/graphql`, options).end(JSON.stringify({ query: QUERY }));
      const [reply] = await once(sent, 'response');
      const { serialNumber } = reply.socket.getPeerCertificate();
      const { errors } = JSON.parse(Buffer.concat(await reply.toArray()).toString());
      return [errors?.[0].extensions.code ?? 'ok', serialNumber];
    }
    const serialOf = ({ cert }) => new X509Certificate(cert).serialNumber;
    const kept = new Agent({ keepAlive: true });
    onTestFinished(() => kept.destroy());
    await ask(STEADY, kept);
    let isOver = false;
    const traffic = [kept, false].map(async (agent) => {
      const outcomes = new Set();
      while (!isOver) outcomes.add((await ask(STEADY, agent).catch((error) => [error]))[0]);
      return [...outcomes];
    });
    onTestFinished(() => {
      isOver = true;
    });

    const half = await hangUp({ 'cert.pem': second.cert, tokens: `${STEADY},${NEW}` });
    expect(half).toMatchObject({ msg: 'not reloaded', error: expect.stringContaining('pair') });
    expect(await ask(OLD)).toEqual(['ok', serialOf(first)]);
    expect((await hangUp({ 'key.pem': second.key })).msg).toBe('reloaded');
    expect(await ask(NEW)).toEqual(['ok', serialOf(second)]);
    expect((await ask(OLD))[0]).toBe('UNAUTHENTICATED');

    const another = { ASM_USERNAME: 'another-user', ASM_PASSWORD: 'its-password' };
    await hangUp({ '.env': dotenv({ ...settings, ...another, GATEWAY_MAX_DEPTH: 9 }) });
    await eventually(() =>
      expect(JSON.parse(lines(/need a restart/)[0]).settings).toEqual([
        'ASM_USERNAME',
        'ASM_PASSWORD',
        'GATEWAY_MAX_DEPTH',
      ]),
    );
    asm.forgetKeys();
    for (let count = 0; count < 20; count++) child.kill('SIGHUP');
    expect((await ask(NEW))[0]).toBe('ok');
    isOver = true;
    expect(await Promise.all(traffic)).toEqual([['ok'], ['ok']]);

    asm.behaviour.latencyMs = 500;
    const calls = asm.callCount;
    const last = ask(NEW);
    await eventually(() => expect(asm.callCount).toBeGreaterThan(calls));
    child.kill('SIGTERM');
    await eventually(() => expect(output.stdout).toContain('Draining'));
    child.kill('SIGHUP');
    expect((await last)[0]).toBe('ok');
    expect((await ended).code).toBe(0);
    expect(output.stdout + output.stderr).not.toMatch(/another-user|its-password|-secret-/);
  },
);

test.skipIf(process.platform === 'win32')('a SIGHUP during the start waits for it', async () => {
  // It marks the moment at which the command begins to listen for the signal.
  const hook = `process.on('newListener', (name) => name === 'SIGHUP' && setImmediate(() => require('node:fs').writeFileSync('held', '')));`;
  const cwd = folderWith({ 'hook.cjs': hook, '.env': `GATEWAY_READ_TOKENS=${OLD}` });
  const env = { NODE_OPTIONS: '--require ./hook.cjs' };
  const { child, output } = launch(['demo', '--port', '0', '--log-level', 'info'], { cwd, env });
  await eventually(() => expect(existsSync(join(cwd, 'held'))).toBe(true));
  child.kill('SIGHUP');
  await eventually(() => expect(output.stdout).toMatch(/^(?=.*"reloaded")(?=.*Open http)/s));
  writeFileSync(join(cwd, '.env'), `GATEWAY_READ_TOKENS=${NEW}`);
  child.kill('SIGHUP');
  const [url] = /http:\/\/[\d.]+:\d+/.exec(output.stdout);
  await eventually(() => clientOf(url, bearer(NEW)).data(QUERY));
  expect(output.stdout).not.toContain('need a restart');
});

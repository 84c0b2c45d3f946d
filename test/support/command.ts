import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { BUILT } from './build.js';

const MAIN = join(BUILT, 'cli/main.js');

export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'asm-gateway-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

export const envFor = (asm) => ({
  ASM_URL: asm.url,
  ASM_USERNAME: asm.accounts[0].username,
  ASM_PASSWORD: asm.accounts[0].password,
});

/** Starts the built command, with no settings but those given. */
export function launch(args, { env = {}, cwd = folderWith(), input = '' } = {}) {
  const child = spawn(process.execPath, [MAIN, ...args], { cwd, env });
  onTestFinished(() => void child.kill('SIGKILL'));
  child.stdin.end(input);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
  return { child, output, ended };
}

export const run = (args, options?) => launch(args, options).ended;

/** Starts a command that listens, and resolves with its origin. */
export async function listening(args, options?) {
  const launched = launch([...args, '--port', '0'], options);
  const url = await new Promise((resolve, reject) => {
    launched.child.stdout.on('data', () => {
      const [found] = /https?:\/\/[\d.]+:\d+(?=\/graphql|\n)/.exec(launched.output.stdout) ?? [];
      if (found) resolve(found);
    });
    launched.ended.then(({ stderr }) => reject(new Error(stderr)));
  });
  return { ...launched, url };
}

/** A self-signed certificate for loopback. */
export function certificate({
  bits = 2048,
  digest = 'sha256',
  name = 'IP:127.0.0.1',
  issuer = undefined,
} = {}) {
  const folder = folderWith();
  const [certFile, keyFile] = [join(folder, 'cert.pem'), join(folder, 'key.pem')];
  const subject = [
    '-subj',
    `/CN=${issuer ? 'issued.' : ''}asm.test`,
    '-addext',
    `subjectAltName=${name}`,
  ];
  execFileSync(
    'openssl',
    [
      'req',
      '-x509',
      '-newkey',
      `rsa:${bits}`,
      `-${digest}`,
      ...(issuer ? ['-CA', issuer.certFile, '-CAkey', issuer.keyFile] : []),
      '-nodes',
      '-days',
      '1',
      ...subject,
      '-keyout',
      keyFile,
      '-out',
      certFile,
    ],
    { stdio: 'ignore' },
  );
  return {
    certFile,
    keyFile,
    cert: readFileSync(certFile, 'utf8'),
    key: readFileSync(keyFile, 'utf8'),
  };
}

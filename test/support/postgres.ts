import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { vi } from 'vitest';
import { freePort } from './daemon.js';

const VERSIONS = '/usr/lib/postgresql';
export const PASSWORD = 'history-test-password';

/** A program of the newest PostgreSQL that Debian has installed. */
export function postgresProgram(name) {
  const newest = Math.max(...readdirSync(VERSIONS).map(Number));
  return join(VERSIONS, String(newest), 'bin', name);
}

/** PostgreSQL will not run as root. */
function owner() {
  if (process.getuid() !== 0) return undefined;
  const id = (flag) => Number(execFileSync('id', [flag, 'postgres'], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}

/** Runs one statement on a connection of its own. */
export async function queryPostgres(url, text) {
  const client = new pg.Client(url).on('error', () => {});
  try {
    await client.connect();
    return (await client.query(text)).rows;
  } finally {
    await client.end();
  }
}

/** A server on loopback. It takes seconds to make, so share it in a file, and `close` it at the end. */
export async function startPostgres() {
  const folder = mkdtempSync(join(tmpdir(), 'asm-gateway-postgres-'));
  const [data, passwordFile] = [join(folder, 'data'), join(folder, 'password')];
  const options = { ...owner(), cwd: folder, env: {} };
  writeFileSync(passwordFile, PASSWORD, { mode: 0o644 });
  if (options.uid) chownSync(folder, options.uid, options.gid);
  execFileSync(
    postgresProgram('initdb'),
    [
      '-D',
      data,
      '-U',
      'gateway',
      '-A',
      'scram-sha-256',
      '--pwfile',
      passwordFile,
      '-E',
      'UTF8',
      '-N',
    ],
    options,
  );

  const port = await freePort();
  const urlOf = (database) => `postgres://gateway:${PASSWORD}@127.0.0.1:${port}/${database}`;
  let child: ChildProcess;
  let ended: Promise<unknown>;
  let databases = 0;
  const server = {
    port,
    async start() {
      child = spawn(
        postgresProgram('postgres'),
        ['-D', data, '-h', '127.0.0.1', '-p', String(port), '-k', '', '-F'],
        { ...options, stdio: 'ignore' },
      );
      ended = once(child, 'exit');
      await vi.waitFor(() => queryPostgres(urlOf('postgres'), 'SELECT 1'), 30_000);
    },
    /** SIGINT is a quick shutdown, and SIGQUIT is as a crash. */
    async stop(signal = 'SIGINT') {
      child.kill(signal);
      await ended;
    },
    /** The URL of a new, empty database. */
    async database() {
      const name = `history_${++databases}`;
      await queryPostgres(urlOf('postgres'), `CREATE DATABASE ${name}`);
      return urlOf(name);
    },
    async close() {
      await server.stop('SIGQUIT');
      rmSync(folder, { recursive: true });
    },
  };
  await server.start();
  return server;
}

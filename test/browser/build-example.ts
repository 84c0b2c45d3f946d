import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { EXAMPLE } from './example.js';

const changedAt = (file: string) =>
  statSync(join(EXAMPLE, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function npm(...args: string[]): void {
  // Vitest sets NODE_ENV to `test`, which would build React's development version.
  const env = { ...process.env, NODE_ENV: 'production' };
  execFileSync('npm', args, { cwd: EXAMPLE, env, stdio: 'inherit' });
}

export function setup(): void {
  if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json'))
    npm('ci', '--include=dev', '--no-audit', '--no-fund');
  npm('run', 'typecheck');
  npm('run', 'build');
}

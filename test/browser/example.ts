import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export const EXAMPLE = fileURLToPath(new URL('../../examples/frontend/', import.meta.url));

/** Serves the example on a free port: its build (`preview`) or its sources (`dev`). */
export async function serveExample(mode: 'preview' | 'dev', gatewayUrl: string, token = '') {
  const vite = spawn(
    process.execPath,
    ['node_modules/vite/bin/vite.js', mode, '--host', '127.0.0.1', '--port', '0'],
    {
      cwd: EXAMPLE,
      env: { NO_COLOR: '1', GATEWAY_URL: gatewayUrl, GATEWAY_TOKEN: token },
      stdio: ['pipe', 'pipe', 'inherit'],
    },
  );
  const exited = once(vite, 'exit');
  for await (const line of createInterface(vite.stdout)) {
    const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(line) ?? [];
    if (!url) continue;
    return {
      url,
      async close() {
        vite.kill();
        await exited;
      },
    };
  }
  throw new Error('Vite ended before it listened.');
}

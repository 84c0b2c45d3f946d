import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { createInterface } from 'node:readline';

const HOST = '127.0.0.1';

export const hasRedis = () => spawnSync('redis-server', ['--version']).status === 0;

/** To Redis, port 0 means no port at all. */
async function freePort(): Promise<string> {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return String(port);
}

/** A Redis of its own on loopback, which saves nothing. */
export async function startRedis() {
  const port = await freePort();
  const server = spawn('redis-server', ['--bind', HOST, '--port', port, '--save', ''], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const stop = () => void server.kill();
  process.once('exit', stop);
  function commands(): number {
    const stats = execFileSync('redis-cli', ['-h', HOST, '-p', port, 'info', 'stats']);
    return Number(/total_commands_processed:(\d+)/.exec(String(stats))?.[1]);
  }
  for await (const line of createInterface({ input: server.stdout })) {
    if (line.includes('Ready to accept')) return { url: `redis://${HOST}:${port}`, commands, stop };
  }
  throw new Error('redis-server did not start.');
}

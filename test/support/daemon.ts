import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished, vi } from 'vitest';

/** For a server that cannot be given port 0. */
export async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Runs a server of the system until the test ends, and resolves once it takes connections. */
export async function daemon(command, args, port) {
  const child = spawn(command, args, { env: { PATH: `${process.env.PATH}:/usr/sbin` } });
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (text) => {
      output += text;
    });
  await once(child, 'spawn');
  const ended = once(child, 'exit');
  const stop = (signal = 'SIGKILL') => child.kill(signal) && ended;
  onTestFinished(() => stop());
  await vi.waitFor(async () => {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect').catch(() => Promise.reject(new Error(`${command}: ${output}`)));
    socket.destroy();
  }, 20_000);
  return { child, stop };
}

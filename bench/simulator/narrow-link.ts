import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';

/** A way to a port on loopback, on which all replies share one bandwidth. It begins with no limit. */
export async function narrowLink(port: number) {
  const link = { url: '', bytesPerSecond: Infinity };
  let freeAt = 0;
  async function* paced(chunks: AsyncIterable<Buffer>) {
    for await (const chunk of chunks) {
      const now = performance.now();
      freeAt = Math.max(freeAt, now) + (1000 * chunk.length) / link.bytesPerSecond;
      if (freeAt - now >= 1) await sleep(freeAt - now);
      yield chunk;
    }
  }
  const server = createServer({ noDelay: true }, (near) => {
    const far = connect({ port, host: '127.0.0.1', noDelay: true });
    near.once('close', () => far.destroy());
    pipeline(near, far, paced, near).catch(() => near.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  link.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return link;
}

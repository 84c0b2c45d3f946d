import { once } from 'node:events';
import { connect } from 'node:net';
import { createServer } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { certificate } from '../support/command.js';
import { writes } from '../support/gateway.js';
import {
  careless,
  createNetwork,
  keyed,
  processOn,
  replicaOn,
  seesRedis,
  startRedis,
} from './cluster.js';

const keyspaceOf = async (redis) => (await redis.call('info', 'keyspace')).match(/db\d+/g) ?? [];

test.each(['/16', '/-1', '/one', '?db=99'])(
  'database %s is a failure, and never database 0',
  async (database) => {
    const [asm, redis] = await Promise.all([careless(), startRedis()]);
    const { query, logs } = await replicaOn(asm, { url: redis.url + database });
    const write = () => query(createNetwork('new'), {}, keyed('k'));
    await write();
    // Long enough for the link to have tried again.
    await new Promise((resolve) => setTimeout(resolve, 700));
    expect((await write()).errors).toMatchObject([
      {
        message: expect.stringContaining('no database'),
        extensions: { code: 'ASM_UNAVAILABLE', cause: 'REDIS' },
      },
    ]);
    expect(logs.filter(({ reason }) => reason?.includes('no database'))).toHaveLength(1);
    expect([writes(asm), await keyspaceOf(redis)]).toEqual([[], []]);
  },
);

test('keeps to its database, and stops when Redis comes back without it', async () => {
  const more = ['--databases', '32'];
  const [asm, redis] = await Promise.all([careless(), startRedis({ more })]);
  const replica = await replicaOn(asm, { url: `${redis.url}/20` });
  await replica.data(createNetwork('new'), {}, keyed('k'));
  expect(await keyspaceOf(redis)).toEqual(['db20']);
  await redis.stop();
  await seesRedis(replica, false);
  await redis.start(['--databases', '16']);
  await expect.poll(() => replica.logs.at(-1).reason, { timeout: 20_000 }).toContain('no database');
  expect((await replica.query(createNetwork('other'))).codes).toEqual(['ASM_UNAVAILABLE']);
  expect(await keyspaceOf(redis)).toEqual([]);
});

test.each([
  ['localhost', 'DNS:localhost', 'localhost'],
  ['127.0.0.1', 'IP:127.0.0.1', false],
])('rediss://%s sends a server name only if it has one', async (host, name, expected) => {
  const [asm, redis] = await Promise.all([careless(), startRedis()]);
  const { cert, key, certFile } = certificate({ name });
  const names = new Set();
  // Hosted Redis stands behind such a proxy, which picks the database by the name.
  const proxy = createServer({ cert, key }, (near) => {
    names.add(near.servername);
    const far = connect(redis.port, '127.0.0.1');
    for (const socket of [near, far]) socket.on('error', () => undefined);
    near.pipe(far).pipe(near);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  const url = `rediss://${host}:${proxy.address().port}`;
  const replica = await processOn(asm, { url }, { NODE_EXTRA_CA_CERTS: certFile });
  await replica.data(createNetwork('new'));
  expect([...names]).toEqual([expected]);
});

import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { Redis } from 'ioredis';
import { expect, onTestFinished, vi } from 'vitest';
import { envFor, folderWith, listening } from '../support/command.js';
import { daemon, freePort } from '../support/daemon.js';
import { gatewayTo, simulate, WRITE_TOKEN } from '../support/gateway.js';
import { bearer, clientOf } from '../support/http.js';

export const SESSION_SECRET = 's'.repeat(32);

export async function startRedis({ persists = false, more = [] } = {}) {
  const port = await freePort();
  const storage = persists ? ['--appendonly', 'yes', '--appendfsync', 'always'] : [];
  const args = [
    '--port',
    String(port),
    '--bind',
    '127.0.0.1',
    '--dir',
    folderWith(),
    '--save',
    '',
    ...storage,
    ...more,
  ];
  let server = await daemon('redis-server', args, port);
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    signal: (name) => server.child.kill(name),
    stop: () => server.stop(),
    async start(changes = []) {
      server = await daemon('redis-server', [...args, ...changes], port);
    },
    async call(...command) {
      const client = new Redis(port, '127.0.0.1');
      return client.call(...command).finally(() => client.disconnect());
    },
  };
}

/** A way to Redis that one replica can lose while the others keep theirs. */
export async function cuttableLink(redis) {
  const sockets = new Set();
  let isCut = false;
  const server = createServer((near) => {
    if (isCut) return near.destroy();
    const far = connect(redis.port, '127.0.0.1');
    for (const socket of [near, far]) sockets.add(socket.on('error', () => undefined));
    return near.pipe(far).pipe(near);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cut = (yes = true) => {
    isCut = yes;
    if (yes) for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => {
    cut();
    server.close();
  });
  return { url: `redis://127.0.0.1:${server.address().port}`, cut };
}

export const seesRedis = ({ url }, isUp = true) =>
  vi.waitFor(
    async () =>
      expect(await (await fetch(`${url}/metrics`)).text()).toContain(
        `\nasm_gateway_redis_up ${Number(isUp)}`,
      ),
    20_000,
  );

export const careless = (behaviour = {}) =>
  simulate({ behaviour: { allowDuplicateNames: true, ...behaviour } });

/** A replica in this process. */
export const replicaOn = (asm, redis, settings = {}) =>
  gatewayTo(asm, { redisUrl: redis.url, sessionSecret: SESSION_SECRET, ...settings });

export async function twoReplicas(settings = {}, behaviour = {}) {
  const [asm, redis] = await Promise.all([careless(behaviour), startRedis()]);
  const [one, other] = await Promise.all([1, 2].map(() => replicaOn(asm, redis, settings)));
  return { asm, redis, one, other };
}

/** A replica in a process of its own. */
export async function processOn(asm, redis, env = {}) {
  const started = await listening(['serve'], {
    env: {
      ...envFor(asm),
      GATEWAY_WRITE_TOKENS: WRITE_TOKEN,
      GATEWAY_REDIS_URL: redis.url,
      GATEWAY_SESSION_SECRET: SESSION_SECRET,
      ...env,
    },
  });
  await seesRedis(started);
  return { ...started, ...clientOf(started.url, bearer(WRITE_TOKEN)) };
}

export const keyed = (key) => ({ headers: { 'idempotency-key': key } });
export const createNetwork = (name) =>
  `mutation { createNetwork(input: { name: "${name}", type: PXE }) { network { refId } errors { code } } }`;
export const addToGroup = (group, { refId }) =>
  `mutation { updateDeviceGroup(input: { id: "${group.groupSeqId}", addDeviceIds: ["${refId}"] }) { errors { code } } }`;
export const emptyGroupOf = (asm) =>
  asm.estate.deviceGroups.find((group) => group.managedDeviceList.managedDevices.length === 0);
export const membersOf = async (client, group) =>
  (
    await client.data(
      `{ deviceGroup(id: "${group.groupSeqId}") { devices(first: 200) { nodes { refId } } } }`,
    )
  ).deviceGroup.devices.nodes
    .map(({ refId }) => refId)
    .sort();

import { execFileSync } from 'node:child_process';
import { closeSync, openSync, statSync, writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { envFor, listening } from '../support/command.js';
import { simulate } from '../support/gateway.js';
import { historyPath, recorded } from '../support/history.js';
import { clientOf } from '../support/http.js';
import { eventually } from '../support/mirror.js';

async function setUp() {
  const asm = await simulate({ recordCalls: false });
  const path = historyPath();
  const env = {
    ...envFor(asm),
    GATEWAY_HISTORY_URL: path,
    GATEWAY_MIRROR_INTERVAL_MS: '20',
    GATEWAY_MIRROR_PRELOAD: 'DEVICE',
    GATEWAY_DRAIN_MS: '0',
  };
  const serve = async () => {
    const process = await listening(['serve'], { env });
    const stop = (signal) => process.child.kill(signal) && process.ended;
    return { ...clientOf(process.url), pid: process.child.pid, stop };
  };
  const rename = (name, count = 1) => {
    for (const device of asm.estate.devices.slice(0, count)) device.displayName = name;
  };
  return { asm, path, serve, rename };
}

/** By device, its changes of name in the order in which they were seen. */
async function renamings({ data }) {
  const byDevice = new Map();
  for (let after = null, more = true; more; ) {
    const { changes } = await data(
      'query ($after: String) { changes(first: 200, after: $after) { nodes { refId seenAt values { path before after } } pageInfo { hasNextPage endCursor } } }',
      { after },
    );
    for (const { refId, seenAt, values } of changes.nodes)
      byDevice.set(refId, [
        ...(byDevice.get(refId) ?? []),
        { seenAt, ...values.find(({ path }) => path === 'name') },
      ]);
    [after, more] = [changes.pageInfo.endCursor, changes.pageInfo.hasNextPage];
  }
  return [...byDevice.values()].map((each) =>
    each.sort((a, b) => a.seenAt.localeCompare(b.seenAt)),
  );
}

async function servesOnlyThePresent({ query, data, post }, name) {
  await eventually(async () => {
    expect((await query('{ changes { nodes { name } } }')).errors?.[0].extensions.cause).toBe(
      'STORE',
    );
    const { devices } = await data('{ devices(first: 200) { nodes { name } } }');
    expect(devices.nodes).toContainEqual({ name });
  });
  const past = await post(`/graphql?at=${new Date().toISOString()}`, {
    query: '{ devices { totalCount } }',
  });
  expect((await past.json()).errors[0].extensions.cause).toBe('STORE');
}

const endsWith = (gateway, name) =>
  eventually(async () => expect((await renamings(gateway))[0].at(-1).after).toBe(name));
const gapsOf = async ({ data }) => (await data('{ history { gaps { to reason } } }')).history.gaps;

test('after kill -9 at any moment, no change is lost, repeated or half stored', async () => {
  const { serve, rename } = await setUp();
  const [COUNT, KILLS] = [10, 6];
  let [seed, turn] = [21, 0];
  const random = () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
  rename('name 0', COUNT);
  let gateway = await serve();
  await recorded(gateway);
  for (let kill = 0; kill < KILLS; kill += 1) {
    const renaming = setInterval(() => rename(`name ${++turn}`, COUNT), 10);
    await recorded(gateway, ['DEVICE'], Date.now());
    await sleep(random() * 300);
    await gateway.stop('SIGKILL');
    clearInterval(renaming);
    gateway = await serve();
  }
  await endsWith(gateway, `name ${turn}`);
  const [first, ...others] = await renamings(gateway);
  expect(first.map(({ before }) => before)).toEqual([
    'name 0',
    ...first.slice(0, -1).map(({ after }) => after),
  ]);
  expect(others).toEqual(Array(COUNT - 1).fill(first));
  await eventually(async () =>
    expect(await gapsOf(gateway)).toEqual(
      Array(KILLS).fill({ to: expect.any(String), reason: 'No gateway was recording.' }),
    ),
  );
});

test.runIf(process.platform === 'linux')(
  'a full disk is a gap, which ends when there is room',
  async () => {
    const { serve, rename } = await setUp();
    rename('before');
    const gateway = await serve();
    await recorded(gateway);
    const limitFiles = (size) =>
      execFileSync('prlimit', [`--pid=${gateway.pid}`, `--fsize=${size}:`]);
    limitFiles(1);
    rename('while full');
    await servesOnlyThePresent(gateway, 'while full');
    limitFiles('unlimited');
    await endsWith(gateway, 'while full');
    expect(await renamings(gateway)).toMatchObject([[{ before: 'before' }]]);
    expect(await gapsOf(gateway)).toEqual([
      { to: expect.any(String), reason: 'The store failed.' },
    ]);
  },
);

test('a second process on the file serves the present, and takes over from the first', async () => {
  const { serve, rename } = await setUp();
  rename('before');
  const first = await serve();
  await recorded(first);
  const second = await serve();
  rename('both');
  await servesOnlyThePresent(second, 'both');
  await endsWith(first, 'both');
  await first.stop('SIGKILL');
  rename('second');
  await endsWith(second, 'second');
  expect(await renamings(second)).toMatchObject([[{ before: 'before' }, { before: 'both' }]]);
  expect(await gapsOf(second)).toHaveLength(1);
});

test('a file that is damaged past its header leaves the present served', async () => {
  const { path, serve, rename } = await setUp();
  const first = await serve();
  await recorded(first);
  await first.stop('SIGTERM');
  const { size } = statSync(path);
  const file = openSync(path, 'r+');
  writeSync(file, Buffer.alloc(size >> 1, 0xa5), 0, size >> 1, size >> 1);
  closeSync(file);
  rename('damaged');
  await servesOnlyThePresent(await serve(), 'damaged');
});

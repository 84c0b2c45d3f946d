import { setTimeout as delay } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { writes } from '../support/gateway.js';
import {
  addToGroup,
  careless,
  createNetwork,
  emptyGroupOf,
  keyed,
  membersOf,
  processOn,
  seesRedis,
  startRedis,
} from './cluster.js';

const CAP = 4;
const JOBS = 60;
const WORKERS = 6;

test('three replicas lose no edit and repeat no write while one is killed and Redis restarts', async () => {
  const [asm, redis] = await Promise.all([
    careless({ latencyMs: 20 }),
    startRedis({ persists: true }),
  ]);
  const replicas = await Promise.all(
    [1, 2, 3].map(() => processOn(asm, redis, { ASM_MAX_CONCURRENCY: String(CAP) })),
  );
  const group = emptyGroupOf(asm);
  let turn = 0;
  let isOver = false;

  /** As an integration would: the same key, to any replica, until there is a verdict. */
  async function insist(document, key) {
    for (let attempt = 0; attempt < 1000; attempt += 1) {
      const answer = await replicas[turn++ % 3]
        .query(document, {}, keyed(key))
        .catch(() => undefined);
      if (answer && !answer.codes.includes('ASM_UNAVAILABLE')) return answer;
      await delay(100);
    }
    throw new Error(`${key} got no verdict`);
  }

  const readers = replicas.map(async ({ query }) => {
    const failures = [];
    while (!isOver) {
      const answer = await query(
        '{ devices(first: 8) { nodes { defaultTemplate { name } } } }',
      ).catch(() => undefined);
      failures.push(...(answer?.codes ?? []));
      await delay(100);
    }
    return failures;
  });
  const waiting = asm.estate.devices.slice(0, JOBS);
  const results = [];
  const workers = Array.from({ length: WORKERS }, async () => {
    for (let device = waiting.pop(); device; device = waiting.pop()) {
      const name = `net ${device.refId}`;
      const twice = (document, key) => Promise.all([insist(document, key), insist(document, key)]);
      const [edits, creations] = await Promise.all([
        twice(addToGroup(group, device), `edit ${name}`),
        twice(createNetwork(name), `create ${name}`),
      ]);
      results.push({ device, name, edits, creations });
    }
  });

  const afterWrites = (count) =>
    vi.waitFor(() => expect(writes(asm).length).toBeGreaterThan(count), {
      timeout: 60_000,
      interval: 2,
    });
  await afterWrites(15);
  replicas[0].child.kill('SIGKILL');
  await afterWrites(45);
  const { peakInFlight: peakBefore, calls } = asm;
  await redis.stop();
  await delay(500);
  await redis.start();
  await Promise.all(replicas.slice(1).map((replica) => seesRedis(replica)));
  // Calls that began under each process's own cap may still be in flight.
  await delay(200);
  asm.resetCalls();
  await Promise.all(workers);
  isOver = true;

  expect([peakBefore, asm.peakInFlight]).toEqual([CAP, CAP]);
  expect((await Promise.all(readers)).flat()).toEqual([]);
  const puts = [...calls, ...asm.calls].filter(({ method }) => method === 'PUT');
  expect([results.length, writes(asm).length > 10]).toEqual([JOBS, true]);
  expect(puts.length).toBeLessThanOrEqual(JOBS);
  const members = await membersOf(replicas[1], group);
  const isKnown = (answers) => answers.some(({ codes }) => codes.length === 0);
  for (const { device, name, edits, creations } of results) {
    for (const { codes } of [...edits, ...creations])
      expect([[], ['ASM_OUTCOME_UNKNOWN']]).toContainEqual(codes);
    if (isKnown(edits)) expect(members).toContain(device.refId);
    const made = asm.estate.networks.filter((network) => network.name === name);
    expect(made.length).toBeLessThanOrEqual(1);
    for (const { data } of creations.filter(({ codes }) => codes.length === 0))
      expect(data.createNetwork.network.refId).toBe(made[0].id);
  }
  // Only what the killed replica had under way can be in doubt.
  const inDoubt = results
    .flatMap(({ edits, creations }) => [edits, creations])
    .filter((answers) => !isKnown(answers));
  expect(inDoubt.length).toBeLessThanOrEqual(2 * WORKERS);
});

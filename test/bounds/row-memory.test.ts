import { setImmediate as nextRound } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { LeaseHolder, RowMemory } from '../../src/store/row-memory.js';

// Requests over HTTP cannot be made to meet in a chosen order, so these scans are scripted.

const BUDGET = 1000;
const CHUNK = 100;

function scripted() {
  const memory = new RowMemory(BUDGET, 8);
  const calls = [];
  const scan = async (rank, chunks, afterChunk = () => undefined) => {
    const holder = new LeaseHolder(rank);
    const lease = memory.hold(holder);
    try {
      for (let chunk = 1; chunk <= chunks; chunk += 1) {
        await memory.read(holder, lease, {
          key: `${rank} ${chunk}`,
          expectedBytes: CHUNK,
          run: async () => {
            calls.push({ rank, held: memory.held });
            await nextRound();
            return { result: chunk, bytes: CHUNK, identity: {} };
          },
          sliceFor: () => nextRound(),
        });
        afterChunk(chunk);
      }
      return 'answered';
    } catch (error) {
      return error.details.limit.name;
    } finally {
      memory.close(holder, new Error('Over.'));
    }
  };
  return { memory, calls, scan };
}

test('a younger scan does not grow while the oldest works on a chunk', async () => {
  const { calls, scan } = scripted();
  await Promise.all([scan(0, 14), scan(1, 14)]);
  const ranks = calls.map(({ rank }) => rank);
  expect(ranks.slice(BUDGET / CHUNK, ranks.lastIndexOf(0) + 1)).toEqual(Array(9).fill(0));
});

test('older scans that each come late do not each pass the budget', async () => {
  const { memory, calls, scan } = scripted();
  const scans = [];
  const begin = (rank) =>
    scans.push(scan(rank, 19, (chunk) => chunk === 15 && rank > 0 && begin(rank - 1)));
  begin(5);
  const outcomes = [];
  for (const outcome of scans) outcomes.push(await outcome);
  expect(outcomes).toEqual(Array(6).fill('answered'));
  expect(Math.max(...calls.map(({ held }) => held))).toBeLessThanOrEqual(3 * BUDGET);
  expect(memory.held).toBe(0);
});

test('of scans that meet, only one that is too large alone is refused', async () => {
  const { scan } = scripted();
  expect(await Promise.all([scan(0, 19), scan(1, 40), scan(2, 19), scan(3, 19)])).toEqual([
    'answered',
    'GATEWAY_MAX_HELD_BYTES',
    'answered',
    'answered',
  ]);
});

/** Reads of several appliances. One that is given a promise has no reply until that settles. */
function several(count) {
  const memory = new RowMemory(BUDGET, 8, count);
  const read = (holder, key, bytes, reply = nextRound()) =>
    memory.read(holder, memory.hold(holder), {
      key,
      expectedBytes: bytes,
      run: () => reply.then(() => ({ result: key, bytes, identity: {} })),
    });
  const scan = async (holder, chunks) => {
    for (let chunk = 0; chunk < chunks; chunk += 1) await read(holder, `${chunk}`, CHUNK);
  };
  return { memory, read, scan };
}
const never = new Promise(() => undefined);

test('an older request that waits for a silent appliance holds up no other appliance', async () => {
  const { memory, read, scan } = several(2);
  void read(new LeaseHolder(0, 'west'), 'all', BUDGET, never);
  await scan(new LeaseHolder(1, 'east'), 9);
  expect(memory.held).toBe(BUDGET + 9 * CHUNK);
});

test('an appliance keeps its share, however much a silent one has claimed', async () => {
  const { memory, read, scan } = several(2);
  void read(new LeaseHolder(0, 'west'), 'all', 2.5 * BUDGET, never);
  await scan(new LeaseHolder(1, 'east'), 5);
  expect(memory.held).toBe(3 * BUDGET);
});

test('what one request holds of all appliances counts together', async () => {
  const { memory, scan } = several(4);
  await scan(new LeaseHolder(0, 'east'), 15);
  await expect(scan(new LeaseHolder(0, 'west'), 15)).rejects.toThrow('do not fit in memory');
  expect(memory.held).toBeLessThanOrEqual(2 * BUDGET + CHUNK);
});

import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { ArchiveRefused } from '../../src/store/history/archive.js';
import { openArchive } from '../../src/store/sql/open.js';

const revisionAt = async (archive, { appliance, type }, at) =>
  (await archive.listsAt(at)).find((list) => list.appliance === appliance && list.type === type)
    ?.revision ?? undefined;

export const APPLIANCES = [{ key: 'a', origin: 'https://asm.example' }];
export const DEVICES = { appliance: 'a', type: 'Device' };
export const STORE = { code: 'ASM_UNAVAILABLE', details: { cause: 'STORE' } };
export const failure = (message) => ({ ...STORE, message: expect.stringMatching(message) });
const UNLIMITED = Number.MAX_SAFE_INTEGER;

export function archiveAt(url) {
  const archive = openArchive(url);
  onTestFinished(() => archive.close());
  return archive;
}

export async function writerAt(url) {
  const archive = archiveAt(url);
  await archive.open(APPLIANCES);
  await expect.poll(() => archive.lead()).toBe(true);
  return archive;
}

/** `rows` gives the new bodies by id. */
export const reading = (at, rows = {}, more = {}) => ({
  list: DEVICES,
  readAt: at - 1,
  seenAt: at,
  rows: (async function* () {
    yield Object.entries(rows).map(([refId, body]) => ({ refId, body }));
  })(),
  volatile: [],
  removed: [],
  order: undefined,
  changes: [],
  gap: undefined,
  ...more,
});

export const change = (refId, seenAt, kind = 'CHANGED') => ({
  refId,
  name: refId,
  kind,
  notBefore: seenAt - 5,
  seenAt,
  fields: ['health'],
  values: [{ path: 'health', before: null, after: 'RED\0' }],
  write: null,
});

export async function versionsAt(archive, revision, differingFrom?, list = DEVICES) {
  const versions = [];
  for await (const batch of archive.rows(list, revision, differingFrom)) versions.push(...batch);
  return versions;
}

export const bodiesAt = async (...args) =>
  Object.fromEntries((await versionsAt(...args)).map(({ refId, body }) => [refId, body]));

/** Text that does not compress away. */
export const noise = (seed, bytes) =>
  createHash('shake128', { outputLength: bytes / 2 })
    .update(String(seed))
    .digest('hex');

const idsUpTo = (count) => Array.from({ length: count }, (_, index) => noise(index, 16));
export const estate = (count, seed, bytes = 1000) =>
  Object.fromEntries(idsUpTo(count).map((id) => [id, `"${noise(id + seed, bytes)}"`]));

/** What every engine must do. `execute` runs SQL in a store that no archive has open. */
export function archiveSuite({ newStore, execute }) {
  const fresh = async () => writerAt(await newStore());

  test('any readings, restarts and prunings agree with a plain model', {
    tags: 'heavy',
  }, async () => {
    const ids = ['a', 'b', 'nul\0x', 'nul\0y', 'it\'s "?" \\', '\ud800', '7', '07'];
    const step = fc.record({
      type: fc.constantFrom('Device', 'Server'),
      order: fc.shuffledSubarray(ids),
      edited: fc.subarray(ids),
      ticked: fc.subarray(ids),
      pruneBack: fc.option(fc.nat(60), { freq: 2 }),
      restart: fc.integer({ min: 0, max: 11 }).map((n) => n === 5),
    });
    const property = fc.asyncProperty(
      fc.array(step, { minLength: 12, maxLength: 16 }),
      async (steps) => {
        const url = await newStore();
        let archive = await writerAt(url);
        const past = [];
        const log = [];
        let horizon = 0;
        for (const [
          index,
          { type, order, edited, ticked, pruneBack, restart },
        ] of steps.entries()) {
          const [at, list] = [100 + index * 10, { appliance: 'a', type }];
          const before = past.findLast((state) => state.list.type === type)?.rows ?? {};
          const written = order.filter((id) => !(id in before) || edited.includes(id));
          const removed = Object.keys(before).filter((id) => !order.includes(id));
          const rows = Object.fromEntries(
            order.map((id) => [id, written.includes(id) ? JSON.stringify([id, at]) : before[id]]),
          );
          const { state, changes } = await archive.commit(
            reading(at, Object.fromEntries(written.map((id) => [id, rows[id]])), {
              list,
              order,
              removed,
              volatile: order
                .filter((id) => ticked.includes(id) && !written.includes(id))
                .map((refId) => ({ refId, values: `[${at}]` })),
              changes: [
                ...written.map((id) => change(id, at, id in before ? 'CHANGED' : 'ADDED')),
                ...removed.map((id) => change(id, at, 'REMOVED')),
              ],
            }),
          );
          past.push({ at, list, rows, order, revision: state.revision });
          log.push(
            ...changes.map((record) => [record, rows[record.refId] ?? before[record.refId]]),
          );
          if (pruneBack !== null) {
            await archive.prune({ before: at - pruneBack - 30, maxBytes: UNLIMITED });
            horizon = Math.max(horizon, at - pruneBack - 30);
          }
          if (restart) {
            await archive.close();
            archive = await writerAt(url);
          }
        }
        for (let at = 95; at < 270; at += 5)
          for (const type of ['Device', 'Server']) {
            const then = past.findLast((state) => state.list.type === type && state.at <= at);
            const revision = await revisionAt(archive, { appliance: 'a', type }, at);
            expect(revision).toBe(at < horizon ? undefined : then?.revision);
            if (revision === undefined) continue;
            expect(await bodiesAt(archive, revision, undefined, then.list)).toEqual(then.rows);
            expect(await archive.order(then.list, revision)).toEqual(then.order);
          }
        const kept = log.filter(([{ seenAt }]) => seenAt >= horizon);
        const records = await archive.changes({}, 1000);
        expect(records).toEqual(kept.map(([record]) => record));
        expect((await archive.rowsOf(records)).map(({ body }) => body)).toEqual(
          kept.map(([, body]) => body),
        );
        expect(await archive.log()).toMatchObject({
          head: log.length,
          prunedThrough: log.length - kept.length,
        });
        await archive.close();
      },
    );
    await fc.assert(property, { seed: 21, numRuns: 4, endOnFailure: true });
  });

  test('volatile values are overwritten, and count as a difference', async () => {
    const archive = await fresh();
    await archive.commit(reading(10, { a: '1', b: '1', c: '1' }));
    await archive.commit(reading(20, {}, { volatile: [{ refId: 'a', values: '[2]' }] }));
    await archive.commit(reading(30, { b: '2' }, { volatile: [{ refId: 'a', values: '[3]' }] }));
    const { state } = await archive.commit(reading(40));
    expect(state).toEqual({ ...DEVICES, since: 10, readAt: 39, revision: 3 });
    expect(await archive.lists()).toEqual([state]);
    expect(await bodiesAt(archive, 3, 2)).toEqual({ a: '1', b: '2' });
    expect(await bodiesAt(archive, 1, 3)).toEqual({ a: '1', b: '1' });
    expect(await bodiesAt(archive, 3, 3)).toEqual({});
    expect(await versionsAt(archive, 2, 1)).toEqual([
      {
        refId: 'a',
        revision: 1,
        body: '1',
        volatile: { values: '[3]', firstChangedAt: 20, lastChangedAt: 30 },
      },
    ]);
  });

  test('a commit that fails leaves nothing', async () => {
    const archive = await fresh();
    const { state } = await archive.commit(reading(10, { a: '1' }));
    async function* rows() {
      yield [{ refId: 'a', body: '2' }];
      throw new Error('broken off');
    }
    await expect(archive.commit(reading(20, {}, { rows: rows() }))).rejects.toMatchObject(STORE);
    expect(await archive.lists()).toEqual([state]);
    expect(await bodiesAt(archive, 2)).toEqual({ a: '1' });
  });

  test('the log is narrowed by every bound, also where times are out of order', async () => {
    const archive = await fresh();
    const servers = { appliance: 'b', type: 'Server' };
    await archive.commit(reading(20, {}, { changes: [change('x', 20, 'ADDED'), change('y', 20)] }));
    await archive.commit(reading(10, {}, { list: servers, changes: [change('x', 10)] }));
    await archive.commit(reading(30, {}, { changes: [change('x', 30, 'REMOVED')] }));
    for (const [query, sequences] of [
      [{ after: 1, before: 4 }, [2, 3]],
      [{ seenFrom: 20 }, [1, 2, 4]],
      [{ seenTo: 10 }, [3]],
      [{ seenFrom: 20, seenTo: 20, after: 1 }, [2]],
      [{ seenFrom: 31 }, []],
      [{ refIds: ['x', 'x\0'], seenFrom: 15, before: 4 }, [1]],
      [{ refIds: [] }, []],
      [{ types: ['Server'] }, [3]],
      [{ appliances: ['a'], kinds: ['ADDED', 'REMOVED'] }, [1, 4]],
    ]) {
      const found = await archive.changes(query, Infinity);
      expect(
        found.map(({ sequence }) => sequence),
        JSON.stringify(query),
      ).toEqual(sequences);
      expect(await archive.countChanges(query)).toBe(sequences.length);
    }
    expect(await archive.changes({ refIds: ['x'] }, 2, true)).toMatchObject([
      { sequence: 4 },
      { sequence: 3 },
    ]);
    await archive.prune({ before: 15, maxBytes: UNLIMITED });
    expect(await archive.countChanges({ types: ['Device'] })).toBe(3);
  });

  test('gaps, pending writes and notes are kept, and the first two are pruned', async () => {
    const archive = await fresh();
    await archive.openGap({ ...DEVICES, from: 5, reason: 'down\0' });
    await archive.openGap({ ...DEVICES, from: 7, reason: 'still down' });
    await archive.commit(reading(10, {}, { gap: { from: 5, reason: 'down' } }));
    await archive.commit(reading(30, {}, { gap: { from: 20, reason: 'stopped' } }));
    await archive.openGap({ ...DEVICES, from: 35, reason: 'denied' });
    const gaps = [
      { ...DEVICES, from: 5, to: 10, reason: 'down\0' },
      { ...DEVICES, from: 20, to: 30, reason: 'stopped' },
      { ...DEVICES, from: 35, to: null, reason: 'denied' },
    ];
    expect(await archive.gaps()).toEqual(gaps);
    const writes = [10, 30].map((doneAt) => ({
      appliance: 'a',
      doneAt,
      caller: 'ops',
      operation: 'deploy',
      requestId: 'r',
      targets: [],
    }));
    for (const write of writes) await archive.addWrite(write);
    expect(await archive.writesSince('a', 10)).toEqual(writes);
    expect(await archive.writesSince('b', 0)).toEqual([]);
    for (const text of ['1', '{"x":"\0\\"}']) await archive.setNote('n', text);

    await archive.prune({ before: 25, maxBytes: UNLIMITED });
    expect(await archive.gaps()).toEqual(gaps.slice(1));
    expect(await archive.writesSince('a', 0)).toEqual(writes.slice(1));
    expect([await archive.note('n'), await archive.note('m')]).toEqual(['{"x":"\0\\"}', undefined]);
  });

  test('one more row costs the order little', { tags: 'heavy' }, async () => {
    const archive = await fresh();
    const ids = idsUpTo(3000);
    await archive.commit(reading(1, {}, { order: ids }));
    const before = await archive.bytes();
    const orders = [ids];
    for (let at = 2; at <= 110; at++) {
      orders.push(
        orders
          .at(-1)
          .toSpliced(at * 7, 0, `new${at}`)
          .toSpliced(at * 20, 1),
      );
      await archive.commit(reading(at, {}, { order: orders.at(-1) }));
    }
    expect((await archive.bytes()) - before).toBeLessThan(150_000);
    for (const at of [60, 101, 102, 110]) {
      await archive.prune({ before: at, maxBytes: UNLIMITED });
      expect(await archive.order(DEVICES, at)).toEqual(orders[at - 1]);
    }
  });

  test('shuffling at each reading takes no more room, and the members stay exact', async () => {
    const archive = await fresh();
    const orderAt = (at) =>
      [...idsUpTo(1000), `only${at >> 2}`]
        .map((id) => noise(id + at, 8) + id)
        .sort()
        .map((key) => key.slice(8));
    let before = 0;
    for (let at = 1; at <= 20; at++) {
      await archive.commit(reading(at, {}, { order: orderAt(at) }));
      expect(await archive.order(DEVICES, at)).toEqual(orderAt(at));
      if (at === 4) before = await archive.bytes();
    }
    expect((await archive.bytes()) - before).toBeLessThan(13_000);
    expect(await archive.order(DEVICES, 2)).toEqual(orderAt(2));
    expect((await archive.order(DEVICES, 13)).sort()).toEqual(orderAt(13).sort());
  });

  test('pruning by size takes the oldest first, and never the present', async () => {
    const archive = await fresh();
    for (let at = 1; at <= 10; at++)
      await archive.commit(reading(at, estate(150, at), { changes: [change('x', at)] }));
    const maxBytes = (await archive.bytes()) / 2;
    await archive.prune({ before: 0, maxBytes });
    expect(await archive.bytes()).toBeLessThanOrEqual(maxBytes);
    const [{ since }] = await archive.lists();
    expect([6, 7, 8]).toContain(since);
    expect((await archive.log()).prunedThrough).toBe(since);
    expect(await bodiesAt(archive, since)).toEqual(estate(150, since));

    await archive.prune({ before: 0, maxBytes: 1 });
    expect(await bodiesAt(archive, await revisionAt(archive, DEVICES, 10))).toEqual(
      estate(150, 10),
    );
  });

  test('a read that pruning overtakes fails', async () => {
    const archive = await fresh();
    for (const at of [1, 2]) await archive.commit(reading(at, estate(600, at, 10)));
    const batches = archive.rows(DEVICES, 1);
    await batches.next();
    await archive.prune({ before: 3, maxBytes: UNLIMITED });
    for (const read of [
      () => batches.next(),
      () => bodiesAt(archive, 1),
      () => archive.order(DEVICES, 1),
    ])
      await expect(read()).rejects.toMatchObject(failure(/pruned/));
  });

  test.each([
    ['a newer format', 'UPDATE asm_history SET format = 99', /format 99.*up to 1/],
    [
      "another appliance's",
      "UPDATE appliances SET origin = 'https://b'",
      /https:\/\/b, not https:\/\/asm/,
    ],
    ['not a history', 'ALTER TABLE asm_history RENAME TO invoices', /other tables/],
  ])('refuses a store that is %s', async (_, statement, reason) => {
    const url = await newStore();
    await (await writerAt(url)).close();
    const contents = await execute(url, statement);
    const before = await contents();
    const archive = archiveAt(url);
    const refusal = await archive
      .open([{ key: 'new', origin: 'x' }, ...APPLIANCES])
      .catch((error) => error);
    expect(refusal).toBeInstanceOf(ArchiveRefused);
    expect(refusal.message).toMatch(reason);
    await expect(archive.setNote('n', 'x')).rejects.toMatchObject(failure(reason));
    await archive.close();
    expect(await contents()).toEqual(before);
  });
}

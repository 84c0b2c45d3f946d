import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { devices } from '../../src/asm/resources/device.js';
import { unavailable } from '../../src/base/errors.js';
import { Pace } from '../../src/base/pace.js';
import { History } from '../../src/store/history/history.js';
import { RowList } from '../../src/store/row-list.js';
import { openArchive } from '../../src/store/sql/open.js';
import { Lineage, OldVersions } from '../../src/store/versions.js';
import { historyPath } from '../support/history.js';
import { eventually } from '../support/mirror.js';

async function open(path = historyPath()) {
  const history = new History(openArchive(path), [{ key: 'a', origin: 'https://asm.test' }]);
  onTestFinished(() => history.close());
  await history.opened;
  const recorder = history.recorderOf('a');
  /** Records one device with this name, as read and seen at one time. */
  const see = async (displayName, at, reading = {}) => {
    const rows = await RowList.of(devices, [{ refId: 'd', displayName }], new Pace('', undefined));
    recorder.record(devices, { rows, readAt: at, ...reading }, at);
    await history.flush();
  };
  const log = async () =>
    (await (await history.read()).changes({}, 100)).map(({ name, notBefore, seenAt }) => [
      name,
      notBefore,
      seenAt,
    ]);
  return { path, history, recorder, see, log };
}

test('the first reading is a baseline, and an equal one only moves `readAt`', async () => {
  const { history, see, log } = await open();
  await see('one', 1000);
  const [before] = await history.archive.lists();
  await see('one', 2000);
  expect(await history.archive.lists()).toEqual([{ ...before, readAt: 2000 }]);
  await see('two', 3000);
  expect(await log()).toEqual([['two', 2000, 3000]]);
});

test.each(['made', 'not made'])(
  'a commit that fails and was %s gives one record',
  { tags: 'heavy' },
  async (outcome) => {
    const { history, see, log } = await open();
    const { archive } = history;
    await see('one', 1000);
    const commit = archive.commit.bind(archive);
    vi.spyOn(archive, 'commit').mockImplementationOnce(async (given) => {
      if (outcome === 'made') await commit(given);
      throw unavailable('STORE', 'The connection was lost.');
    });
    await see('two', 2000);
    await expect(log()).rejects.toMatchObject({ details: { cause: 'STORE' } });
    expect(await eventually(log)).toEqual([['two', 1000, 2000]]);
    expect(await archive.gaps()).toMatchObject([{ reason: 'The store failed.', to: 2000 }]);
  },
);

test('a clock that goes back loses no record and reorders none, even over a restart', {
  tags: 'heavy',
}, async () => {
  const ahead = Date.now() + 3_600_000;
  const first = await open();
  await first.see('one', ahead);
  await first.see('two', ahead + 10);
  await first.see('three', Date.now());
  await first.history.close();
  const { see, log } = await open(first.path);
  await see('four', Date.now());
  const records = await log();
  expect(records.map(([name, , seenAt]) => [name, seenAt])).toEqual(
    ['two', 'three', 'four'].map((name) => [name, ahead + 10]),
  );
  for (const [, notBefore, seenAt] of records) expect(notBefore).toBeLessThanOrEqual(seenAt);
});

test('the rows that it keeps are counted, and it does without them when they are taken', async () => {
  const { recorder, see, log } = await open();
  const [oldVersions, lineage] = [new OldVersions('LIMIT', 10), new Lineage()];
  recorder.oldVersions = oldVersions;
  await see('one', 1000, { version: lineage.next(100, 0) });
  lineage.next(0, 100);
  expect(oldVersions.bytes).toBe(100);
  oldVersions.makeRoom(0);
  expect(oldVersions.bytes).toBe(0);
  await see('two', 2000);
  expect(await log()).toEqual([['two', 1000, 2000]]);
});

test('a reader of the log fails once pruning overtakes it, and leaves no listener', async () => {
  const { history, see } = await open();
  await see('one', 1000);
  await see('two', 2000);
  const reader = history.changes({ after: 0 }, new AbortController().signal);
  expect((await reader.next()).value).toMatchObject([{ name: 'two' }]);
  await see('three', 3000);
  await see('four', 4000);
  await history.archive.prune({ before: 3500, maxBytes: 2 ** 30 });
  await expect(reader.next()).rejects.toThrow(/pruned/);
  expect(history.listenerCount('advanced')).toBe(0);
});

test('rows that are read again after a write do not end the gap of their list', async () => {
  const { history, recorder, see } = await open();
  await see('one', 1000);
  recorder.noteFailure(devices, unavailable('APPLIANCE', 'It is down.'));
  await see('written', 2000, { readAt: 1000 });
  expect(await history.archive.gaps()).toMatchObject([{ from: 1000, to: null }]);
  await see('written', 3000);
  expect(await history.archive.gaps()).toMatchObject([{ from: 1000, to: 3000 }]);
});

test('a write that a reading shows before ASM has answered it is named, once', {
  tags: 'heavy',
}, async () => {
  const { history, recorder, see } = await open();
  const write = { caller: 'someone', operation: 'manageDevice', requestId: 'r' };
  const targets = [{ type: devices.name, refId: 'd' }];
  const readAt = Date.now();
  await see('one', readAt);
  const end = recorder.writes.begin(write, targets);
  await Promise.all([see('ours', Date.now(), { readAt }), sleep(200).then(() => end(targets))]);
  await see('theirs', Date.now());
  expect((await history.archive.changes({}, 10)).map((each) => each.write)).toEqual([write, null]);
});

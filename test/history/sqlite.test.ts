import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { SqlArchive } from '../../src/store/sql/sql-archive.js';
import { SqliteDriver } from '../../src/store/sql/sqlite.js';
import {
  APPLIANCES,
  archiveAt,
  archiveSuite,
  bodiesAt,
  change,
  DEVICES,
  estate,
  failure,
  reading,
  writerAt,
} from './archive-suite.js';
import { sqliteStores } from './sqlite-stores.js';

const { newStore } = sqliteStores;

archiveSuite(sqliteStores);

/** Another process, which commits 200 rows that name their revision, again and again. */
async function otherWriter(path) {
  const script = `
    const { openArchive } = await import('./.cache/dist/store/sql/open.js');
    const archive = openArchive(process.argv[1]);
    await archive.open(${JSON.stringify(APPLIANCES)});
    for (let at = (await archive.log()).head + 1; at < 5000; at++) {
      const rows = [...Array(200).keys()].map((id) => ({ refId: String(id), body: String(at) }));
      await archive.commit({ list: ${JSON.stringify(DEVICES)}, readAt: at, seenAt: at, rows: [rows],
        volatile: [], removed: [], changes: [${JSON.stringify(change('0', 1))}] });
      console.log(at);
    }`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', script, path]);
  onTestFinished(() => void child.kill('SIGKILL'));
  let acknowledged = 0;
  child.stdout.on('data', (text) => {
    acknowledged = Number(String(text).trim().split('\n').at(-1));
  });
  await once(child.stdout, 'data');
  return async () => {
    child.kill('SIGKILL');
    await once(child, 'close');
    return acknowledged;
  };
}

test('a second process takes over from one that is killed, and finds whole commits', {
  tags: 'heavy',
}, async () => {
  const path = newStore();
  for (const wait of [0, 13, 37]) {
    const kill = await otherWriter(path);
    const archive = archiveAt(path);
    await expect(archive.open(APPLIANCES)).rejects.toMatchObject(failure(/another process/));
    await expect(archive.lead()).rejects.toMatchObject(failure(/another process/));
    await sleep(wait);
    const acknowledged = await kill();
    expect(await archive.lead()).toBe(true);
    const { head } = await archive.log();
    expect(head).toBeGreaterThanOrEqual(acknowledged);
    expect(Object.values(await bodiesAt(archive, head + 1))).toEqual(Array(200).fill(String(head)));
    await archive.close();
  }
});

test('a second archive in this process waits for the first to close', async () => {
  const path = newStore();
  const [first, second] = [await writerAt(path), archiveAt(path)];
  await expect(second.open(APPLIANCES)).rejects.toMatchObject(failure(/another process/));
  const last = first.setNote('n', 'last');
  await first.lists();
  await first.close();
  await last;
  expect(await second.note('n')).toBe('last');
  await expect(first.lists()).rejects.toMatchObject({ details: { cause: 'SHUTDOWN' } });
});

test('a backup restores, and only the owner can read any file', { tags: 'heavy' }, async () => {
  const path = join(dirname(newStore()), "it's.db");
  const archive = await writerAt(path);
  await archive.backUp();
  await archive.commit(reading(1, { a: '1' }));
  const copy = await archive.backUp();
  await archive.commit(reading(2, { a: '2' }));
  for (const name of readdirSync(dirname(path)))
    expect(statSync(join(dirname(path), name)).mode & 0o777, name).toBe(0o600);
  await archive.close();
  renameSync(copy, path);
  const restored = await writerAt(path);
  expect(await bodiesAt(restored, 2)).toEqual({ a: '1' });

  for (let at = 2; at < 8; at++) await restored.commit(reading(at, estate(100, at, 20_000)));
  const { size } = statSync(path);
  await restored.prune({ before: 9, maxBytes: Infinity });
  expect(statSync(path).size).toBeLessThan(size / 4);
});

test('a missing folder is named, and used once it is there', async () => {
  const folder = newStore();
  const archive = archiveAt(join(folder, 'history.db'));
  await expect(archive.open(APPLIANCES)).rejects.toMatchObject(failure(/folder .* does not exist/));
  mkdirSync(folder);
  expect(await archive.lists()).toEqual([]);
  await expect(archiveAt(folder).open(APPLIANCES)).rejects.toMatchObject(failure(/names a folder/));
});

test.each([
  ['its header', (bytes) => bytes.fill('x', 0, 100)],
  ['its end', (bytes) => bytes.subarray(0, bytes.length / 2)],
  ['a page', (bytes) => bytes.fill('x', bytes.length - 40_000, bytes.length - 30_000)],
  ['a body', (bytes) => bytes.fill('x', bytes.length - 40_000, bytes.length - 39_990)],
])('damage to %s is named, and a sound file in its place is taken up', async (_, damage) => {
  const path = newStore();
  const writer = await writerAt(path);
  await writer.commit(reading(1, estate(200, 1)));
  await writer.close();
  const sound = readFileSync(path);
  writeFileSync(path, damage(Buffer.from(sound)));
  const archive = archiveAt(path);
  await expect(bodiesAt(archive, 1)).rejects.toMatchObject(failure(/damaged/));
  writeFileSync(path, sound);
  expect(await bodiesAt(archive, 1)).toEqual(estate(200, 1));
});

test('a full disk is named, and costs only the commit that met it', async () => {
  const driver = new SqliteDriver(newStore());
  const archive = new SqlArchive(async () => driver);
  onTestFinished(() => archive.close());
  const allow = (pages) =>
    driver.transaction('read', (sql) => sql(`PRAGMA max_page_count = ${pages}`));
  await archive.commit(reading(1, { a: '1' }));
  await allow(40);
  await expect(archive.commit(reading(2, estate(300, 2)))).rejects.toMatchObject(
    failure(/disk is full/),
  );
  expect(await bodiesAt(archive, 2)).toEqual({ a: '1' });
  await allow(10_000);
  expect((await archive.commit(reading(3, estate(300, 2)))).state.revision).toBe(2);
});

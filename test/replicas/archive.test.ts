import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import {
  APPLIANCES,
  archiveAt,
  archiveSuite,
  bodiesAt,
  change,
  DEVICES,
  failure,
  reading,
  STORE,
  writerAt,
} from '../history/archive-suite.js';
import { sqliteStores } from '../history/sqlite-stores.js';
import { PASSWORD, postgresProgram, queryPostgres, startPostgres } from '../support/postgres.js';

let postgres: Awaited<ReturnType<typeof startPostgres>>;
beforeAll(async () => {
  postgres = await startPostgres();
});
afterAll(() => postgres.close());

const dump = (url) => execFileSync(postgresProgram('pg_dump'), [url], { encoding: 'utf8' });

/** A way to the server that can fall silent, with its connections left open. */
async function relayTo(url) {
  const sockets = [];
  let isSilent = false;
  const relay = createServer({ allowHalfOpen: true }, (near) => {
    const far = connect(postgres.port, '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ])
      sockets.push(from.on('error', () => {}).on('data', (bytes) => isSilent || to.write(bytes)));
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    relay.close();
    for (const socket of sockets) socket.destroy();
  });
  return {
    url: url.replace(`:${postgres.port}/`, `:${relay.address().port}/`),
    silence: () => {
      isSilent = true;
    },
  };
}

describe('SQLite', () => archiveSuite(sqliteStores));

describe('PostgreSQL', () => {
  archiveSuite({
    newStore: () => postgres.database(),
    async execute(url, statement) {
      await queryPostgres(url, statement);
      // Newer versions put a random key in each dump.
      return () => dump(url).replace(/^\\(un)?restrict .*/gm, '');
    },
  });

  test('of replicas that start together one writes, and another takes over', async () => {
    const url = await postgres.database();
    const all = [archiveAt(url), archiveAt(url), archiveAt(url)];
    await Promise.all(all.map((archive) => archive.open(APPLIANCES)));
    const leads = await Promise.all(all.map((archive) => archive.lead()));
    expect(leads.filter(Boolean)).toHaveLength(1);
    const [leader, follower] = [all[leads.indexOf(true)], all[leads.indexOf(false)]];
    await expect(follower.commit(reading(1))).rejects.toMatchObject(failure(/does not hold/));
    await follower.setNote('n', 'anybody may');
    await leader.close();
    await expect.poll(() => follower.lead()).toBe(true);
    await follower.commit(reading(1));
  });

  test('a commit under way neither shows nor holds up a reader', async () => {
    const archive = await writerAt(await postgres.database());
    await archive.commit(reading(1, { a: '1' }));
    async function* rows() {
      yield [{ refId: 'a', body: '2' }];
      expect(await bodiesAt(archive, 2)).toEqual({ a: '1' });
      await archive.setNote('n', 'meanwhile');
    }
    await archive.commit(reading(2, {}, { rows: rows() }));
    expect(await bodiesAt(archive, 2)).toEqual({ a: '2' });
  });

  test('after a crash of the server the writer learns of its loss, and goes on', async () => {
    const archive = await writerAt(await postgres.database());
    await archive.commit(reading(1, { a: '1' }));
    async function* rows() {
      yield [{ refId: 'a', body: '2' }];
      await postgres.stop('SIGQUIT');
    }
    await expect(archive.commit(reading(2, {}, { rows: rows() }))).rejects.toMatchObject(STORE);
    await expect(archive.lists()).rejects.toMatchObject(failure(/PostgreSQL/));
    await postgres.start();
    await expect(archive.commit(reading(3))).rejects.toMatchObject(failure(/does not hold/));
    await expect(archive.lead()).rejects.toMatchObject(STORE);
    expect(await archive.lead()).toBe(true);
    await archive.commit(reading(3, { b: '3' }));
    expect(await bodiesAt(archive, 2)).toEqual({ a: '1', b: '3' });
  });

  test('a silent server fails each call, and a silent writer loses its lock', async () => {
    const url = await postgres.database();
    const relay = await relayTo(url);
    const archive = await writerAt(relay.url);
    relay.silence();
    const calls = [archive.lists(), archive.log(), archive.commit(reading(1))];
    await Promise.all(calls.map((call) => expect(call).rejects.toMatchObject(failure(/in time/))));
    await archive.close();
    const next = archiveAt(url);
    await expect.poll(() => next.lead(), { timeout: 60_000, interval: 500 }).toBe(true);
  });

  test('a wrong URL is explained without its password', async () => {
    const url = await postgres.database();
    for (const [wrong, reason] of [
      [url.replace(PASSWORD, `${PASSWORD}x`), /refused the login/],
      [`${url}x`, /no database of that name/],
      [url.replace(PASSWORD, `${PASSWORD}/#`), /not a valid URL/],
      [url.replace('postgres:', 'mysql:'), /must be a file's path/],
    ]) {
      const error = await archiveAt(wrong)
        .open(APPLIANCES)
        .catch((thrown) => thrown);
      expect(error).toMatchObject(failure(reason));
      expect(error.stack + JSON.stringify(error)).not.toContain(PASSWORD);
    }
  });

  test('a dump made while it is in use restores', async () => {
    const [url, copy] = [await postgres.database(), await postgres.database()];
    const archive = await writerAt(url);
    await archive.commit(reading(1, { a: '1' }, { order: ['a'], changes: [change('a', 1)] }));
    execFileSync(postgresProgram('psql'), ['-v', 'ON_ERROR_STOP=1', copy], { input: dump(url) });
    const restored = await writerAt(copy);
    expect(await restored.changes({}, 9)).toEqual(await archive.changes({}, 9));
    expect(await restored.order(DEVICES, 1)).toEqual(['a']);
    await restored.commit(reading(2, { b: '2' }));
    expect(await bodiesAt(restored, 2)).toEqual({ a: '1', b: '2' });
  });
});

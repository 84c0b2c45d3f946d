import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { envFor, folderWith, listening } from '../support/command.js';
import { reads, simulate, WRITE_TOKEN } from '../support/gateway.js';
import { historyPath } from '../support/history.js';
import { bearer, clientOf } from '../support/http.js';
import { aged, eventually } from '../support/mirror.js';
import { startPostgres } from '../support/postgres.js';
import { receiver } from '../webhooks/receiver.js';
import { SESSION_SECRET, startRedis } from './cluster.js';

const BUSY = { GATEWAY_MIRROR_INTERVAL_MS: '500' };
const RESTING = { GATEWAY_MIRROR_INTERVAL_MS: '600000' };
const ALL = `{
  devices(first: 500) { nodes { refId health } }
  deployments(first: 500) { nodes { refId name } }
}`;

let postgres: Awaited<ReturnType<typeof startPostgres>>;
beforeAll(async () => {
  postgres = await startPostgres();
}, 120_000);
afterAll(() => postgres.close());

async function replica(asm, historyUrl, env) {
  const started = await listening(['serve'], {
    env: {
      ...envFor(asm),
      GATEWAY_WRITE_TOKENS: WRITE_TOKEN,
      GATEWAY_SESSION_SECRET: SESSION_SECRET,
      GATEWAY_HISTORY_URL: historyUrl,
      GATEWAY_MIRROR_PRELOAD: 'DEVICE,DEPLOYMENT',
      ...env,
    },
  });
  return { ...started, ...clientOf(started.url, bearer(WRITE_TOKEN)) };
}

/** The first leads. */
async function cluster(followerCount, env, leaderEnv = {}) {
  const [asm, url] = await Promise.all([simulate(), postgres.database()]);
  const leader = await replica(asm, url, { ...env, ...leaderEnv });
  await eventually(async () =>
    expect((await leader.data('{ history { lists { type } } }')).history.lists).toHaveLength(2),
  );
  asm.resetCalls();
  const followers = await Promise.all(
    Array.from({ length: followerCount }, () => replica(asm, url, env)),
  );
  return { asm, leader, followers };
}

function turnRed(asm) {
  const device = asm.estate.devices.find(({ health }) => health === 'GREEN');
  device.health = 'RED';
  return device.refId;
}

const seesRed = (each, refId) =>
  eventually(async () => {
    const { data, calls } = await each.query(ALL);
    expect(data.devices.nodes).toContainEqual({ refId, health: 'RED' });
    expect(calls).toBe(0);
  });

const hasLog = (each, refIds) =>
  eventually(async () => {
    const { changes } = await each.data('{ changes(first: 100) { nodes { refId } } }');
    expect(changes.nodes.map(({ refId }) => refId).sort()).toEqual(refIds.toSorted());
  });

async function callsBy({ url }) {
  const text = await (await fetch(`${url}/metrics`)).text();
  const counts = [...text.matchAll(/^asm_gateway_asm_\w+_count{.*method.*} (\d+)$/gm)];
  return counts.reduce((sum, [, count]) => sum + Number(count), 0);
}

test('only the leader reads ASM, and when it dies one other does, losing and doubling nothing', async () => {
  const { asm, leader, followers } = await cluster(2, BUSY);
  const first = turnRed(asm);
  await Promise.all([leader, ...followers].map((each) => seesRed(each, first)));
  expect(await Promise.all(followers.map(callsBy))).toEqual([0, 0]);
  expect(await callsBy(leader)).toBeGreaterThan(0);

  leader.child.kill('SIGKILL');
  await leader.ended;
  const second = turnRed(asm);
  await Promise.all(followers.map((each) => seesRed(each, second)));
  await Promise.all(followers.map((each) => hasLog(each, [first, second])));
  expect((await Promise.all(followers.map(callsBy))).filter(Boolean)).toHaveLength(1);
});

test.each([false, true])(
  "a follower's write stays, and is recorded (Redis: %s)",
  async (hasRedis) => {
    const redis = hasRedis ? { GATEWAY_REDIS_URL: (await startRedis()).url } : {};
    const { asm, leader, followers } = await cluster(2, { ...RESTING, ...redis });
    for (const each of followers) expect((await aged(each, ALL)).calls).toBe(0);
    expect(asm.calls).toEqual([]);

    const [writer, other] = followers;
    const { id } = asm.estate.deployments.find(({ status }) => status === 'complete');
    const seesName = async (each) =>
      expect((await each.data(ALL)).deployments.nodes).toContainEqual({ refId: id, name: 'New' });
    expect((await writer.mutate('updateDeployment', { id, name: 'New' })).errors).toEqual([]);
    await seesName(writer);
    await hasLog(leader, [id]);
    await Promise.all([leader, writer, other].map((each) => eventually(() => seesName(each))));
    expect(reads(asm).filter((read) => /^\/Deployment\?(?!.*filter)/.test(read))).toEqual([]);
  },
);

test("a stored state that lacks a follower's write does not undo it", async () => {
  // A leader with a Redis of its own never hears of the follower's writes.
  const deaf = { GATEWAY_REDIS_URL: (await startRedis()).url };
  const { asm, leader, followers } = await cluster(1, RESTING, deaf);
  const [follower] = followers;
  const [mine, theirs] = asm.estate.deployments.filter(({ status }) => status === 'complete');
  await follower.mutate('updateDeployment', { id: mine.id, name: 'Mine' });
  await leader.mutate('updateDeployment', { id: theirs.id, name: 'Theirs' });
  const namesOn = async (each) => (await each.data(ALL)).deployments.nodes.map(({ name }) => name);
  await eventually(async () => expect(await namesOn(follower)).toContain('Theirs'));
  expect(await namesOn(follower)).toContain('Mine');
  expect(await namesOn(leader)).not.toContain('Mine');
});

test('one replica delivers webhooks, and a cursor from one resumes on another', async () => {
  const hooks = await receiver();
  const folder = folderWith({ 'config.yaml': JSON.stringify({ webhooks: [hooks.hook()] }) });
  const env = { ...BUSY, GATEWAY_CONFIG: join(folder, 'config.yaml') };
  const { asm, leader, followers } = await cluster(2, env);
  const feed = `subscription ($after: String) {
    entitiesChanged(types: [DEVICE], after: $after) { refId cursor }
  }`;
  const nextChanges = async (events) => {
    for (;;) {
      const { entitiesChanged } = (await events.next()).data;
      if (entitiesChanged.length > 0) return entitiesChanged;
    }
  };
  const events = await followers[0].subscribe(feed);
  await events.next();
  const first = turnRed(asm);
  const [{ refId, cursor }] = await nextChanges(events);
  expect(refId).toBe(first);
  events.leave();
  const second = turnRed(asm);
  await hasLog(followers[1], [first, second]);
  const resumed = await followers[1].subscribe(feed, { after: cursor });
  expect(await nextChanges(resumed)).toMatchObject([{ refId: second }]);

  await hooks.takes(2);
  leader.child.kill('SIGTERM');
  await leader.ended;
  const third = turnRed(asm);
  await hooks.takes(3);
  await Promise.all(followers.map((each) => hasLog(each, [first, second, third])));
  expect(hooks.taken().map(({ data }) => data.refId)).toEqual([first, second, third]);
});

test('while PostgreSQL is away all serve the present, and afterwards the gap is recorded', async () => {
  const { asm, leader, followers } = await cluster(1, BUSY);
  const all = [leader, ...followers];
  await postgres.stop();
  const refId = turnRed(asm);
  await Promise.all(all.map((each) => seesRed(each, refId)));
  for (const each of all) {
    const { errors } = await each.query('{ changes { totalCount } }');
    expect(errors[0].extensions).toMatchObject({ code: 'ASM_UNAVAILABLE', cause: 'STORE' });
  }

  await postgres.start();
  await Promise.all(all.map((each) => hasLog(each, [refId])));
  const { history } = await leader.data('{ history { gaps { type to } } }');
  expect(history.gaps).toContainEqual({ type: 'DEVICE', to: expect.any(String) });
});

test('a second process on a SQLite file serves the present, and records once the first has died', async () => {
  const asm = await simulate();
  const file = historyPath();
  const one = await replica(asm, file, BUSY);
  await eventually(async () =>
    expect((await one.data('{ history { lists { type } } }')).history.lists).toHaveLength(2),
  );
  const other = await replica(asm, file, BUSY);
  const first = turnRed(asm);
  await Promise.all([seesRed(other, first), hasLog(one, [first])]);
  one.child.kill('SIGKILL');
  await one.ended;
  await hasLog(other, [first, turnRed(asm)]);
});

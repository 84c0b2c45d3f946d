import { afterAll, beforeAll, expect, test } from 'vitest';
import { simulate } from '../support/gateway.js';
import { historyOn, recorded } from '../support/history.js';
import { startPostgres } from '../support/postgres.js';

let postgres: Awaited<ReturnType<typeof startPostgres>>;
beforeAll(async () => {
  postgres = await startPostgres();
}, 120_000);
afterAll(() => postgres.close());

const FEED = `subscription ($after: String) {
  changes: entitiesChanged(types: [DEVICE], after: $after) { fields node { ... on Device { name } } }
}`;

async function nextChanges(stream, count) {
  const changes = [];
  while (changes.length < count) changes.push(...(await stream.next()).data.changes);
  return changes;
}

test("a follower goes on from the leader's cursor, and then takes its place", async () => {
  const asm = await simulate({ size: { devices: 12 } });
  const historyUrl = await postgres.database();
  const settings = { historyUrl, mirrorIntervalMs: 100, mirrorPreload: ['DEVICE'] };
  const leader = await historyOn(asm, settings);
  await recorded(leader);
  const follower = await historyOn(asm, settings);
  const { cursor } = (await (await leader.subscribe(FEED)).next()).extensions;
  const plain = await follower.subscribe(FEED);
  await plain.next();
  const [device] = asm.estate.devices;
  const original = device.displayName;
  // The follower's mirror may never see these, since they cancel out.
  for (const name of ['one', original]) {
    device.displayName = name;
    await recorded(leader, ['DEVICE'], Date.now() + 1);
  }
  const resumed = await follower.subscribe(FEED, { after: cursor });
  const expectNames = async (...names) => {
    for (const stream of [plain, resumed])
      expect((await nextChanges(stream, names.length)).map(({ node }) => node.name)).toEqual(names);
  };
  await expectNames('one', original);

  device.inventoryDate = '2031-01-01T00:00:00.000+0000';
  for (const stream of [plain, resumed])
    expect(await nextChanges(stream, 1)).toMatchObject([{ fields: ['inventoriedAt'] }]);

  await leader.gateway.close();
  device.displayName = 'two';
  await expectNames('two');
});

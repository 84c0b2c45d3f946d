import { afterAll, beforeAll, expect, test } from 'vitest';
import { simulate } from '../support/gateway.js';
import { historyOn, recorded } from '../support/history.js';
import { eventually, gauges, RESTING } from '../support/mirror.js';
import { startPostgres } from '../support/postgres.js';

let postgres: Awaited<ReturnType<typeof startPostgres>>;
beforeAll(async () => {
  postgres = await startPostgres();
}, 120_000);
afterAll(() => postgres.close());

test("the leader's records name the writes that a follower sent", async () => {
  const asm = await simulate();
  const settings = {
    ...RESTING,
    mirrorPreload: ['NETWORK'],
    historyUrl: await postgres.database(),
  };
  const leader = await historyOn(asm, settings);
  await recorded(leader, ['NETWORK']);
  const follower = await historyOn(asm, settings);
  await recorded(follower, ['NETWORK']);
  expect(await gauges(follower, 'history_leader')).toEqual({ all: 0 });
  const isRecorded = (kind, operation) =>
    eventually(async () => {
      const { changes } = await leader.data('{ changes { nodes { kind write { operation } } } }');
      expect(changes.nodes).toContainEqual({ kind, write: { operation } });
    });

  const made = await follower.mutate(
    'createNetwork',
    { name: 'one', type: 'PXE' },
    'network { refId }',
  );
  const id = made.network.refId;
  await isRecorded('ADDED', 'createNetwork');
  await follower.mutate('updateNetwork', { id, name: 'two' });
  await isRecorded('CHANGED', 'updateNetwork');
  await follower.mutate('deleteNetwork', { id });
  await isRecorded('REMOVED', 'deleteNetwork');
});

import { afterAll, beforeAll, expect, test } from 'vitest';
import { gatewayTo, simulate } from '../support/gateway.js';
import { eventually } from '../support/mirror.js';
import { startPostgres } from '../support/postgres.js';
import { receiver } from '../webhooks/receiver.js';

let postgres: Awaited<ReturnType<typeof startPostgres>>;
beforeAll(async () => {
  postgres = await startPostgres();
});
afterAll(() => postgres.close());

async function twoReplicas(settings = {}) {
  const [asm, far] = [await simulate({ size: { devices: 8 } }), await receiver()];
  const historyUrl = await postgres.database();
  async function replica(name) {
    const opened = await gatewayTo(asm, {
      historyUrl,
      mirrorIntervalMs: 20,
      mirrorPreload: ['DEVICE'],
      config: { webhooks: [far.hook({ headers: { 'x-replica': name } })] },
      ...settings,
    });
    await eventually(async () =>
      expect((await opened.data('{ history { lists { type } } }')).history.lists).toHaveLength(1),
    );
    return opened;
  }
  const first = await replica('first');
  await replica('second');
  const rename = (displayName) => Object.assign(asm.estate.devices[0], { displayName });
  return { far, first, rename };
}

test('only the leader delivers, and the next goes on with the event that was refused', async () => {
  const { far, first, rename } = await twoReplicas();
  rename('one');
  await far.takes(1);
  far.answer = 503;
  rename('two');
  await far.isTried(3);
  expect(far.requests.filter(({ headers }) => headers['x-replica'] !== 'first')).toEqual([]);
  await first.gateway.close();
  far.answer = 204;
  rename('three');
  expect((await far.takes(3)).map(({ data }) => data.name)).toEqual(['one', 'two', 'three']);
  expect(new Set(far.requests.map(({ headers }) => headers['webhook-id'])).size).toBe(3);
});

test('an outage of PostgreSQL is told, and so are its end and what changed meanwhile', async () => {
  const { far, rename } = await twoReplicas({ mirrorMaxAgeMs: 3000 });
  const types = () => far.taken().map(({ type }) => type);
  await postgres.stop();
  rename('meanwhile');
  expect((await far.takes(1))[0]).toMatchObject({ type: 'appliance.stale' });
  await postgres.start();
  await eventually(() => {
    expect(types()).toContain('device.changed');
    expect(types().findLast((type) => type.startsWith('appliance'))).toBe('appliance.recovered');
  });
});

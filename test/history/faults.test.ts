import { rmSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { simulate } from '../support/gateway.js';
import { historyOn, historyPath, recorded, startWithHistory } from '../support/history.js';
import { eventually, gauges } from '../support/mirror.js';

const TWO_LISTS = { mirrorIntervalMs: 30, mirrorPreload: ['DEVICE', 'USER'] };

const gapsOf = async ({ data }) =>
  (await data('{ history { gaps { type from to reason } } }')).history.gaps;
const hasGaps = (gateway, gaps) =>
  eventually(async () => expect(await gapsOf(gateway)).toMatchObject(gaps));

test('downtime is a gap, and what changed in it is found', { tags: 'heavy' }, async () => {
  const first = await startWithHistory({}, { ...TWO_LISTS, mirrorPreload: ['DEVICE'] });
  await recorded(first);
  expect(await gapsOf(first)).toEqual([]);
  const second = await first.restart(async () => {
    first.asm.estate.devices[0].displayName = 'renamed';
    await sleep(50);
  });
  await hasGaps(second, [
    { type: 'DEVICE', to: expect.any(String), reason: 'No gateway was recording.' },
  ]);
  const [gap] = await gapsOf(second);
  const { changes } = await second.data('{ changes { nodes { name notBefore seenAt } } }');
  expect(changes.nodes).toEqual([{ name: 'renamed', notBefore: gap.from, seenAt: gap.to }]);
});

test.each([
  [503, /appliance could not be read/],
  [403, /may not read/],
])('a list that answers %i has one gap, and stops nothing else', async (status, reason) => {
  const asm = await simulate();
  asm.injectFault({ kind: 'status', status, path: '/User' });
  const gateway = await historyOn(asm, { ...TWO_LISTS, asmRetries: 0 });
  await hasGaps(gateway, [{ type: 'USER', to: null, reason: expect.stringMatching(reason) }]);
  await recorded(gateway, ['DEVICE'], Date.now());
  asm.clearFaults();
  await hasGaps(gateway, [{ type: 'USER', to: expect.any(String) }]);
});

test('a list that does not fit is a gap', async () => {
  const gateway = await startWithHistory({}, { mirrorPreload: ['DEVICE'], mirrorMaxBytes: 1000 });
  await hasGaps(gateway, [
    { type: 'DEVICE', to: null, reason: expect.stringContaining('GATEWAY_MIRROR_MAX_BYTES') },
  ]);
});

test('a list that the product lacks is no gap', async () => {
  const gateway = await startWithHistory(
    { product: 'powerflex' },
    { mirrorPreload: ['DEVICE', 'CHASSIS'], logLevel: 'debug' },
  );
  await recorded(gateway);
  expect(gateway.logs).toContainEqual(expect.objectContaining({ code: 'ASM_UNSUPPORTED' }));
  expect(await gapsOf(gateway)).toEqual([]);
});

test('a list that a query opens is recorded, and has a gap once it is dropped', {
  tags: 'heavy',
}, async () => {
  const gateway = await startWithHistory(
    {},
    { mirrorPreload: ['USER'], mirrorIntervalMs: 30, mirrorMaxAgeMs: 700 },
  );
  await gateway.data('{ networks { counts(by: []) { count } } }');
  await recorded(gateway, ['NETWORK']);
  await eventually(async () =>
    expect(await gapsOf(gateway)).toContainEqual(
      expect.objectContaining({ type: 'NETWORK', to: null }),
    ),
  );
});

test('with a damaged file the present is served and written to, until a new file takes over', {
  tags: 'heavy',
}, async () => {
  const historyUrl = historyPath();
  writeFileSync(historyUrl, 'This is no database. '.repeat(500));
  const gateway = await startWithHistory({}, { ...TWO_LISTS, historyUrl });
  const { errors } = await gateway.query('{ changes { totalCount } }');
  expect(errors[0].extensions).toMatchObject({ code: 'ASM_UNAVAILABLE', cause: 'STORE' });
  const past = await gateway.post('/graphql?at=1h', { query: '{ devices { totalCount } }' });
  expect((await past.json()).errors[0].extensions.cause).toBe('STORE');
  expect((await gateway.data('{ devices { totalCount } }')).devices.totalCount).toBeGreaterThan(0);
  expect(await gateway.mutate('createNetwork', { name: 'n', type: 'PXE' })).toEqual({ errors: [] });
  expect(await gauges(gateway, 'history_up')).toEqual({ all: 0 });
  expect(gateway.logs.filter(({ msg }) => msg === 'history unavailable')).toHaveLength(1);

  rmSync(historyUrl);
  await recorded(gateway, ['DEVICE', 'USER']);
  expect(await gauges(gateway, 'history_up')).toEqual({ all: 1 });
  expect(await gauges(gateway, 'history_leader')).toEqual({ all: 1 });
  expect((await gauges(gateway, 'history_bytes')).all).toBeGreaterThan(0);
});

test('a store beyond its size is pruned as it runs, but for the present', {
  tags: 'heavy',
}, async () => {
  const settings = { ...TWO_LISTS, mirrorMaxAgeMs: 1000, historyMaxBytes: 1 };
  const gateway = await startWithHistory({}, settings);
  await recorded(gateway);
  const { cursor } = (await gateway.data('{ history { cursor } }')).history;
  gateway.asm.estate.devices[0].displayName = 'renamed';
  await eventually(async () => {
    const { history, changes } = await gateway.data(
      '{ history { cursor } changes { totalCount } }',
    );
    expect(history.cursor).not.toBe(cursor);
    expect(changes.totalCount).toBe(0);
  });
  const next = await gateway.restart(
    () => gateway.asm.injectFault({ kind: 'status', status: 503 }),
    { mirrorMaxAgeMs: 600_000 },
  );
  const { devices } = await next.data('{ devices(first: 200) { nodes { name } } }');
  expect(devices.nodes).toContainEqual({ name: 'renamed' });
});

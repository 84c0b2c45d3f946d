// @module-tag heavy

import { describe, expect, test } from 'vitest';
import { gatewayTo, PRODUCTS, simulate } from '../support/gateway.js';
import { historyPath } from '../support/history.js';
import { aged, allLists, eventually, RESTING } from '../support/mirror.js';
import { sqliteStores } from './sqlite-stores.js';

const VISIT = `{
  appliance { product }
  devices(first: 5, orderBy: { field: NAME }) { totalCount nodes { name health server { model } } }
  deployments(first: 3) { nodes { name members { device { name } } } }
}`;
const RED = '{ devices(filter: { health: { eq: RED } }, first: 500) { nodes { refId } } }';

/** A gateway that has recorded every list, and a way to start the next one on its file. */
async function recorded(product = 'asm') {
  const asm = await simulate({ product });
  const historyUrl = historyPath();
  const open = (settings = {}) => gatewayTo(asm, { ...RESTING, historyUrl, ...settings });
  const first = await open();
  await first.query(allLists(product));
  const restart = async (settings = {}) => {
    await first.gateway.close();
    asm.resetCalls();
    return open(settings);
  };
  return { asm, first, restart, historyUrl };
}

const goDown = (asm) => asm.injectFault({ kind: 'status', status: 503 });

describe.each(PRODUCTS)('after a restart on %s', (product) => {
  test('the first request is answered from disk, with its true age and no call', async () => {
    const { asm, first, restart } = await recorded(product);
    const before = await aged(first, VISIT);
    expect(before.errors).toBeUndefined();
    const after = await aged(await restart(), VISIT);
    expect(after).toMatchObject({ data: before.data, asOf: before.asOf, calls: 0 });
    expect(asm.calls).toEqual([]);
  });
});

test('an export and a subscriber that come first wait for the disk too', async () => {
  const { asm, restart } = await recorded();
  const { post, subscribe } = await restart();
  const query = '{ servers { nodes { refId } } }';
  const [exported, events] = await Promise.all([
    post('/export?format=ndjson', { query }),
    subscribe('subscription { entitiesChanged(types: [SERVER]) { kind } }'),
  ]);
  expect((await exported.text()).trim().split('\n')).toHaveLength(asm.estate.servers.length);
  expect((await events.next()).data).toEqual({ entitiesChanged: [] });
  expect(asm.calls).toEqual([]);
});

test('a stored list that cannot be loaded is read from ASM, and the log says so', async () => {
  const { first, restart, historyUrl } = await recorded();
  const before = await first.data(RED);
  await first.gateway.close();
  sqliteStores.execute(
    historyUrl,
    "UPDATE versions SET body = x'00' WHERE list = (SELECT id FROM lists WHERE type = 'Device')",
  );
  const second = await restart();
  expect(await second.data(RED)).toEqual(before);
  expect(second.logs.filter(({ msg }) => msg === 'not restored from history')).toMatchObject([
    { level: 40, appliance: 'default', type: 'Device', error: expect.any(String) },
  ]);
});

test('while ASM is down, a restored list lasts for the maximum age from the start', async () => {
  const { asm, first, restart } = await recorded();
  const before = await aged(first, RED);
  goDown(asm);
  await new Promise((resolve) => setTimeout(resolve, before.asOf + 2100 - Date.now()));
  const second = await restart({ mirrorIntervalMs: 500, mirrorMaxAgeMs: 2000, asmRetries: 0 });
  expect(await aged(second, RED)).toMatchObject({ data: before.data, asOf: before.asOf });
  const choosy = await aged(second, RED, { 'cache-control': 'max-age=1' });
  expect(choosy.errors[0].extensions.code).toBe('ASM_UNAVAILABLE');
  await eventually(async () => expect((await second.query(RED)).errors).toBeDefined());
});

test('a blade that went red during a restart is reported, and nothing else is', async () => {
  const { asm, first, restart } = await recorded();
  await first.gateway.close();
  const blade = asm.estate.devices.find(({ health }) => health === 'GREEN');
  blade.health = 'RED';
  const second = await restart({ mirrorIntervalMs: 200 });
  const log = '{ changes(filter: { type: { eq: DEVICE } }) { nodes { refId fields } } }';
  await eventually(async () =>
    expect((await second.data(log)).changes.nodes).toEqual([
      { refId: blade.refId, fields: ['health', 'rawHealth'] },
    ]),
  );
});

test('a write that was answered but never recorded is not forgotten', async () => {
  const { asm, first, restart } = await recorded();
  // The reload that the write calls for fails, so the store keeps the list without the new row.
  asm.injectFault({ kind: 'status', status: 500, method: 'GET', path: /\/Network$/ });
  await first.query(
    'mutation { createNetwork(input: { name: "Late", type: PXE }) { errors { code } } }',
  );
  await first.gateway.close();
  asm.clearFaults();
  const second = await restart();
  const { networks } = await second.data('{ networks(first: 500) { nodes { name } } }');
  expect(networks.nodes).toContainEqual({ name: 'Late' });
  expect((await second.query(RED)).calls).toBe(0);
});

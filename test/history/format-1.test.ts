import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { simulate } from '../support/gateway.js';
import { historyOn, historyPath, recorded } from '../support/history.js';
import { sqliteStores } from './sqlite-stores.js';

const noon = (day) => `2025-01-0${day}T12:00:00.000Z`;

// The file was written in format 1, and is never made anew: it stands for those that users have.
test('a history in format 1 opens, answers and goes on', async () => {
  const [asm, historyUrl] = [await simulate(), historyPath()];
  writeFileSync(historyUrl, gunzipSync(readFileSync(new URL('format-1.db.gz', import.meta.url))));
  sqliteStores.execute(historyUrl, `UPDATE appliances SET origin = '${new URL(asm.url).origin}'`);
  const started = Date.now();
  const gateway = await historyOn(asm, {
    historyUrl,
    historyDays: 36_500,
    mirrorPreload: ['DEVICE'],
  });
  await recorded(gateway, ['DEVICE'], started);

  const { changes, history } = await gateway.data(`{
    changes(first: 1000) { nodes { kind name seenAt values { path before after } write { caller } } }
    history { lists { since } gaps { to } }
  }`);
  expect(history.lists).toEqual([{ since: noon(1) }]);
  expect(history.gaps).toContainEqual({ to: noon(3) });
  expect(changes.nodes.slice(0, 3)).toMatchObject([
    {
      kind: 'CHANGED',
      name: 'blade-1',
      seenAt: noon(2),
      write: null,
      values: expect.arrayContaining([{ path: 'health', before: 'GREEN', after: 'RED' }]),
    },
    { kind: 'REMOVED', name: 'blade-3', seenAt: noon(2), write: { caller: 'ops' } },
    { kind: 'ADDED', name: 'blade-4', seenAt: noon(3) },
  ]);
  // The simulator has none of the stored devices.
  const gone = changes.nodes.slice(3).filter(({ kind }) => kind === 'REMOVED');
  expect(gone.map(({ name }) => name).sort()).toEqual(['blade-1', 'blade-2', 'blade-4']);

  const devicesAt = async (day) => {
    const query = '{ devices { nodes { name health inventoriedAt } } }';
    const answer = await (await gateway.post(`/graphql?at=${noon(day)}`, { query })).json();
    return answer.data.devices.nodes.map((device) => Object.values(device).join(' '));
  };
  expect(await devicesAt(1)).toEqual([
    'blade-2 GREEN 2025-01-01T00:00:00.000Z',
    'blade-1 GREEN 2025-01-01T00:00:00.000Z',
    'blade-3 GREEN 2025-01-01T00:00:00.000Z',
  ]);
  expect(await devicesAt(3)).toEqual([
    'blade-4 GREEN 2025-01-03T00:00:00.000Z',
    'blade-2 GREEN 2025-01-03T00:00:00.000Z',
    'blade-1 RED 2025-01-01T00:00:00.000Z',
  ]);
});

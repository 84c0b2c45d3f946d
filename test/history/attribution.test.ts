// @module-tag heavy

import { expect, test } from 'vitest';
import { recorded, startWithHistory } from '../support/history.js';
import { BUSY, eventually, RESTING } from '../support/mirror.js';

async function started(settings = RESTING, product = 'asm') {
  const mirrorPreload = ['NETWORK', 'TEMPLATE'];
  const gateway = await startWithHistory({ product }, { mirrorPreload, ...settings });
  await recorded(gateway, mirrorPreload);
  return gateway;
}

const logOf = async ({ data }) =>
  (await data('{ changes { nodes { type kind name seenAt write { operation } } } }')).changes.nodes
    .sort((a, b) => a.seenAt.localeCompare(b.seenAt))
    .map(({ type, kind, name, write }) => `${type} ${kind} ${name} ${write?.operation ?? '-'}`);
const networkLog = async (gateway) =>
  (await logOf(gateway)).filter((line) => line.startsWith('NETWORK'));

test.each(['asm', 'powerflex'])(
  'on %s, a create, edits and a delete each have their write',
  async (product) => {
    const gateway = await started(RESTING, product);
    const { mutate, data } = gateway;
    const made = await mutate('createNetwork', { name: 'one', type: 'PXE' }, 'network { refId }');
    const id = made.network.refId;
    expect(await networkLog(gateway)).toEqual(['NETWORK ADDED one createNetwork']);
    await mutate('updateNetwork', { id, name: 'two' });
    const { headers } = await gateway.query(
      `mutation { updateNetwork(input: { id: "${id}", name: "three" }) { __typename } }`,
    );
    await mutate('deleteNetwork', { id });
    expect(await logOf(gateway)).toEqual(
      expect.arrayContaining([
        'NETWORK CHANGED two updateNetwork',
        'NETWORK CHANGED three updateNetwork',
        'NETWORK REMOVED three deleteNetwork',
      ]),
    );
    const { changes } = await data(
      '{ changes { nodes { type kind name write { caller requestId } } } }',
    );
    expect(
      changes.nodes.find(({ kind, name }) => kind === 'CHANGED' && name === 'three').write,
    ).toEqual({
      caller: expect.stringMatching(/./),
      requestId: headers.get('x-request-id'),
    });
    for (const { type, write } of changes.nodes) if (type !== 'NETWORK') expect(write).toBeNull();
  },
);

test('a write accounts for one record, and for no row beside its own', async () => {
  const gateway = await started();
  const [edited, other] = gateway.asm.estate.networks;
  await gateway.mutate('updateNetwork', { id: edited.id, name: 'ours' });
  await logOf(gateway);
  const next = await gateway.restart(() => {
    gateway.asm.estate.networks.find(({ id }) => id === edited.id).name = 'theirs';
    other.name = 'beside';
  }, BUSY);
  await eventually(async () =>
    expect((await networkLog(next)).sort()).toEqual([
      'NETWORK CHANGED beside -',
      'NETWORK CHANGED ours updateNetwork',
      'NETWORK CHANGED theirs -',
    ]),
  );
});

test.each([
  [400, false, '-'],
  [500, false, '-'],
  [504, true, 'updateNetwork'],
])(
  'a write that ends in %i is named only if it may have been made',
  async (status, afterEffect, write) => {
    const gateway = await started();
    const { asm } = gateway;
    const [{ id }] = asm.estate.networks;
    asm.injectFault({ kind: 'status', method: 'PUT', status, afterEffect });
    await gateway.query(
      `mutation { updateNetwork(input: { id: "${id}", name: "new" }) { __typename } }`,
    );
    const next = await gateway.restart(() => {
      asm.estate.networks.find((row) => row.id === id).name = 'new';
    }, BUSY);
    await eventually(async () =>
      expect(await networkLog(next)).toEqual([`NETWORK CHANGED new ${write}`]),
    );
  },
);

test('a write whose change is read only after a restart is still named', async () => {
  const gateway = await started();
  const { asm } = gateway;
  asm.injectFault({ kind: 'status', method: 'GET', path: '/Network' });
  await gateway.query(
    'mutation { createNetwork(input: { name: "late", type: PXE }) { __typename } }',
  );
  const next = await gateway.restart(asm.clearFaults, BUSY);
  await eventually(async () =>
    expect(await networkLog(next)).toContain('NETWORK ADDED late createNetwork'),
  );
});

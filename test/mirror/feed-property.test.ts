// @module-tag heavy

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startGated } from '../support/gate.js';
import { BUSY, eventually } from '../support/mirror.js';

const FEED =
  'subscription { entitiesChanged(types: [NETWORK]) { kind refId node { ... on Network { name } } } }';
const KINDS = ['rename', 'create', 'delete', 'edit in ASM', 'move in ASM', 'fail'] as const;
const SEEDS = Array.from({ length: Number(process.env.PROPERTY_RUNS ?? 2) }, (_, seed) => seed);

test.each(SEEDS)('a copy that follows the feed ends equal to ASM, with seed %i', async (seed) => {
  const { asm, edit, subscribe, data, query } = await startGated(
    { size: { devices: 12 }, behaviour: { maxLimit: 10 } },
    { ...BUSY, asmRetries: 0 },
  );
  const delays = fc.sample(fc.nat(8), { seed, numRuns: 97 });
  let calls = 0;
  // Replies overtake each other.
  edit(/Network/, (body) => new Promise((go) => setTimeout(go, delays[calls++ % 97], body)));
  const stream = await subscribe(FEED);
  await stream.next();
  const { nodes } = (await data('{ networks { nodes { refId name } } }')).networks;
  const copy = new Map(nodes.map(({ refId, name }) => [refId, name]));
  const untrue = [];
  void (async () => {
    for (;;) {
      for (const { kind, refId, node } of (await stream.next()).data.entitiesChanged) {
        if (copy.has(refId) === (kind === 'ADDED')) untrue.push([kind, refId]);
        if (node) copy.set(refId, node.name);
        else copy.delete(refId);
      }
    }
  })().catch(() => undefined);

  const write = (name, input) => query(`mutation { ${name}(input: { ${input} }) { __typename } }`);
  const steps = fc.sample(fc.tuple(fc.constantFrom(...KINDS), fc.nat()), { seed, numRuns: 40 });
  for (const [step, [kind, pick]] of steps.entries()) {
    const { networks } = asm.estate;
    const row = networks[pick % networks.length];
    const name = `name: "n${step}"`;
    if (kind === 'rename') await write('updateNetwork', `id: "${row.id}", ${name}`);
    if (kind === 'create')
      await write('createNetwork', `${name}, type: PUBLIC_LAN, vlanId: ${3000 + step}`);
    if (kind === 'delete') await write('deleteNetwork', `id: "${row.id}"`);
    if (kind === 'edit in ASM') row.name = `n${step}`;
    if (kind === 'move in ASM') networks.unshift(...networks.splice(networks.indexOf(row), 1));
    if (kind === 'fail') asm.injectFault({ kind: 'status', status: 500, method: 'GET', times: 1 });
  }
  asm.estate.networks[0].name = 'last';
  const expected = new Map(asm.estate.networks.map(({ id, name }) => [id, name]));
  await eventually(() => expect(copy).toEqual(expected));
  expect(untrue).toEqual([]);
});

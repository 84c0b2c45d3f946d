import fc from 'fast-check';
import { expect, test } from 'vitest';
import { emptied, OPENINGS } from '../../src/asm/wire/json-skip.js';
import { json, stubbed } from '../support/stub.js';

const PADDING = 'é'.repeat(9000);
/** Long enough to be cut out before parsing, and full of what could be taken for its end. */
const BULK = `${'é","bios":"\\"},{'.repeat(7000)}\\`;
/** Looks just like the place between two rows. */
const DECOY = [
  { refId: 'x', displayName: 'y' },
  { refId: 'x', displayName: 'y' },
];

test('a list that is parsed in slices reads as it would whole, and is refused if cut', {
  tags: 'heavy',
}, async () => {
  const reply = {};
  const { query } = await stubbed({ '/ManagedDevice': reply });
  const row = fc.record({
    displayName: fc.constantFrom('plain', ',"facts":"', PADDING, JSON.stringify(DECOY), '},{'),
    facts: fc.constantFrom(undefined, undefined, PADDING, PADDING, BULK),
    model: fc.constantFrom('é', 'after'),
    nested: fc.constantFrom(undefined, undefined, DECOY),
  });
  await fc.assert(
    fc.asyncProperty(
      fc.array(row, { minLength: 11, maxLength: 19 }),
      fc.constantFrom(0, 0, 1),
      fc.nat(),
      async (parts, indent, cut) => {
        const rows = parts.map((part, index) => ({ refId: `d${index}`, ...part }));
        const text = JSON.stringify(rows, null, indent);
        const ask = (body) => {
          reply.body = body;
          return query('{ devices { nodes { refId name model } } }');
        };
        expect((await ask(text)).data.devices.nodes).toEqual(
          rows.map(({ refId, displayName, model }) => ({ refId, name: displayName, model })),
        );
        const seam = text.lastIndexOf('},{') + 1;
        for (const end of [1 + (cut % (text.length - 1)), text.length - 1, seam || 1]) {
          expect((await ask(text.slice(0, end))).codes).toEqual(['ASM_BAD_RESPONSE']);
        }
      },
    ),
    { seed: 5, numRuns: 25 },
  );
});

test('parameters that a list brought unasked are stepped over, and read again when they are needed', async () => {
  const value = '"resources":[{"parameters":[]}] \\ ]] é';
  const components = [
    {
      id: 'a',
      resources: [{ id: 'r', parameters: [{ id: 'p', value, options: [[], []] }] }],
      name: 'after',
    },
    { id: 'b', resources: [{ options: [], id: 'r', parameters: [{ id: 'p', value: 'second' }] }] },
  ];
  const row = {
    id: 'd',
    serviceTemplate: { components },
    deploymentName: value,
    vms: [{ resources: [{ cpus: 2 }] }],
  };
  const { data, query } = await stubbed({
    '/Deployment': json([row]),
    '/Deployment/d': json(row),
    '/ServiceTemplate': { body: JSON.stringify([{ id: 't', components }]).slice(0, 120) },
  });
  const { deployments } = await data(
    `{ deployments { nodes { name virtualMachines { extra } components { name } } } }`,
  );
  expect(deployments.nodes).toEqual([
    {
      name: value,
      virtualMachines: [{ extra: { resources: { cpus: '2' } } }],
      components: [{ name: 'after' }, { name: null }],
    },
  ]);
  for (const wanted of [JSON.stringify(value), '"second"']) {
    const filter = `{ components: { some: { resources: { some: { parameters: { some: { value: { eq: ${wanted} } } } } } } } }`;
    expect(
      (await data(`{ deployments(filter: ${filter}) { totalCount } }`)).deployments.totalCount,
    ).toBe(1);
  }
  expect((await query('{ templates { nodes { name } } }')).codes).toEqual(['ASM_BAD_RESPONSE']);
});

// Through a request, a wrong end would only show as a slower, second parse.
test('the end of a skipped text is found, whatever its escapes and wherever they fall', () => {
  const text = fc.string({
    unit: fc.constantFrom('"', '\\', 'a', 'é', ',', '\n'),
    maxLength: 40,
    size: 'max',
  });
  fc.assert(
    fc.property(text, text, text, (name, config, model) => {
      const bytes = Buffer.from(JSON.stringify([{ name, config, model, bios: config }]));
      expect(emptied(bytes, OPENINGS.bulk)).toBe(
        JSON.stringify([{ name, config: '', model, bios: '' }]),
      );
    }),
    { seed: 1, numRuns: 3000 },
  );
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { on, refIds } from '../support/gateway.js';

const TEXTS = ['a', 'A', 'b', 'a,b', 'ab', 'Z 9'];
const HEALTHS = ['GREEN', 'RED', 'NA'];
const row = fc.record({
  displayName: fc.constantFrom(...TEXTS),
  model: fc.constantFrom(...TEXTS),
  health: fc.constantFrom(...HEALTHS),
});
const devices = fc
  .sample(row, { numRuns: 120, seed: 13, unbiased: true })
  .map((values, index) => ({ ...values, refId: `d${(index * 7919) % 1000}` }));

const question = fc.record({
  part: fc.constantFrom(undefined, ...TEXTS),
  models: fc.option(fc.subarray(TEXTS, { minLength: 1 }), { nil: undefined }),
  health: fc.constantFrom(undefined, ...HEALTHS),
  direction: fc.constantFrom(undefined, 'ASC', 'DESC'),
  first: fc.constantFrom(19, 50),
});
const compare = (a, b) => Number(a > b) - Number(a < b);

const PAGE = `query ($filter: DeviceFilter, $orderBy: [DeviceOrder!], $first: Int, $after: String) {
  devices(filter: $filter, orderBy: $orderBy, first: $first, after: $after) { nodes { refId } pageInfo { hasNextPage endCursor } } }`;

test.each([
  {},
  { ignoreFilter: true, ignoreSort: true },
  { firstValueOnly: true, firstFilterOnly: true, caseInsensitiveFilter: true },
  { refusedColumns: ['displayName'], refusedParameters: ['includeFacts'] },
  { unstableTies: true, maxLimit: 50 },
])(
  'with its documented columns, all pages together are the filtered and sorted list, given %j',
  async (behaviour) => {
    const { data } = await on('powerflex').start({
      behaviour,
      size: { devices: 0 },
      estate: { devices },
    });
    const property = fc.asyncProperty(
      question,
      async ({ part, models, health, direction, first }) => {
        const expected = devices.filter(
          (device) =>
            device.displayName.includes(part ?? '') &&
            (models?.includes(device.model) ?? true) &&
            device.health === (health ?? device.health),
        );
        if (direction)
          expected.sort(
            (a, b) =>
              compare(a.displayName, b.displayName) * (direction === 'ASC' ? 1 : -1) ||
              compare(a.refId, b.refId),
          );
        const filter = {
          name: part && { contains: part },
          model: models && { in: models },
          health: health && { eq: health },
        };
        const found = [];
        for (let page = { hasNextPage: true, endCursor: null }; page.hasNextPage; ) {
          const answer = await data(PAGE, {
            filter,
            first,
            after: page.endCursor,
            orderBy: direction && [{ field: 'NAME', direction }],
          });
          found.push(...answer.devices.nodes);
          page = answer.devices.pageInfo;
        }
        expect(refIds(found)).toEqual(refIds(expected));
      },
    );
    await fc.assert(property, { seed: 13, numRuns: Number(process.env.PROPERTY_RUNS ?? 15) });
  },
);

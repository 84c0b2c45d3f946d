// @module-tag heavy

import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderWith } from '../support/command.js';
import { gatewayTo, refIds, simulate } from '../support/gateway.js';
import { chassisRows, expectedIds, filter, order, orderBy, walkPages } from './model.js';

/** Has the gateway trust columns, so that it cuts sorted pages from part of the list. */
function profileFor(asm) {
  const Chassis = {
    filter: { serviceTag: { column: 'serviceTag', operators: ['eq', 'co'], severalValues: true } },
    sort: {
      refId: { column: 'refId' },
      serviceTag: { column: 'serviceTag' },
      updatedAt: { column: 'lastUpdateTime' },
    },
  };
  const profile = { formatVersion: 1, appliance: asm.url, createdAt: '', resources: { Chassis } };
  return join(folderWith({ 'profile.json': JSON.stringify(profile) }), 'profile.json');
}

const extraColumns = { Chassis: ['refId', 'lastUpdateTime'] };
/** Makes the gateway read in chunks of a few rows. */
const SMALL_CHUNKS = { asmMaxBodyBytes: 60_000 };

const APPLIANCES = [
  ['behaves', {}],
  ['behaves, in XML', {}, { asmFormat: 'xml' }],
  ['is read in small chunks', {}, SMALL_CHUNKS],
  ['ignores filter', { ignoreFilter: true }],
  ['honours only the first value', { firstValueOnly: true }],
  [
    'honours only the first value, in any case',
    { firstValueOnly: true, caseInsensitiveFilter: true },
  ],
  ['honours only the first filter', { firstFilterOnly: true }],
  ['refuses a column', { refusedColumns: ['serviceTag'] }],
  ['ignores sort', { ignoreSort: true }],
  ['shuffles ties', { unstableTies: true }],
  ['ignores offset', { ignoreOffset: true }, SMALL_CHUNKS],
  ['ignores limit', { ignoreLimit: true }],
  ['ignores offset and limit', { ignoreOffset: true, ignoreLimit: true }],
  ['caps pages at 50', { maxLimit: 50 }],
  ['caps pages at 37, and sends a total', { maxLimit: 37, totalCountHeader: true }],
  ['refuses long URLs', { maxUrlLength: 60 }],
  ['has a profile, and shuffles ties', { extraColumns, unstableTies: true }, {}, profileFor],
  ['has a profile, but ignores offset', { extraColumns, ignoreOffset: true }, {}, profileFor],
  ['has a profile, but ignores sort', { extraColumns, ignoreSort: true }, {}, profileFor],
];

test.each(APPLIANCES.map(([name, ...rest], seed) => [name, seed, rest]))(
  'all pages together equal the filtered and sorted list, when ASM %s',
  async (_, seed, [behaviour, settings, profile]) => {
    const asm = await simulate({ behaviour, size: { devices: 0 }, recordCalls: false });
    const { data } = await gatewayTo(asm, { ...settings, asmProfile: profile?.(asm) });
    for (const count of [0, 50, 51, 233]) {
      const rows = chassisRows(count, seed);
      asm.estate.chassis = rows;
      await fc.assert(
        fc.asyncProperty(
          filter,
          order,
          fc.constantFrom(1, 2, 7, 25, 49, 50, 51, 100, 1000),
          fc.boolean(),
          async (conditions, keys, wanted, backward) => {
            const expected = expectedIds(rows, conditions, keys);
            const size = Math.max(wanted, Math.ceil(expected.length / 8));
            const { pages, totalCount } = await walkPages(
              data,
              { filter: conditions, orderBy: orderBy(keys) },
              size,
              backward,
            );
            expect(pages.flatMap((page) => refIds(page.nodes))).toEqual(expected);
            expect(totalCount).toBe(expected.length);
            expect(pages).toHaveLength(Math.max(1, Math.ceil(expected.length / size)));
          },
        ),
        {
          seed: seed * 1000 + count,
          numRuns: Number(process.env.PROPERTY_RUNS ?? (count === 0 ? 4 : 16)),
        },
      );
    }
  },
);

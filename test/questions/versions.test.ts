import fc from 'fast-check';
import { expect, test } from 'vitest';
import { versionKey } from '../../src/query/versions.js';
import { refIds } from '../support/gateway.js';
import { RESTING } from '../support/mirror.js';
import { hasReference, sample } from '../support/samples.js';
import { json, stubbed } from '../support/stub.js';
import { asVersions } from './plain.js';

const chassisWith = (versions, settings = {}) =>
  stubbed(
    {
      '/Chassis': json(
        versions.map((text) => ({ refId: text, name: text, midPlaneVersion: text })),
      ),
    },
    settings,
  );

const found = async ({ data }, args) =>
  refIds((await data(`{ chassisList(${args}) { nodes { refId } } }`)).chassisList.nodes);

test.each([
  ['v7.2.0a', '7.4', ['lt', 'lte']],
  ['9.14(2.6)', '9.14.1.0', ['gt', 'gte']],
  ['2.10.0', '2.10', ['gte', 'lte']],
  ['YS09', 'YS0A', ['lt', 'lte']],
  ['YS0A', 'ys10', ['lt', 'lte']],
  ['7.2.0a', '7.2.1', ['lt', 'lte']],
  ['7.2.0a', '7.2', ['gt', 'gte']],
  ['20.13.0-0007', 'V20.13.0.7', ['gte', 'lte']],
  ['OSC_1.9', 'OSC_1.10', ['lt', 'lte']],
])('the version %s is, against %s, %j', async (version, limit, expected) => {
  const { data } = await chassisWith([version]);
  const answer = await data(
    `{ ${['gt', 'gte', 'lt', 'lte'].map(
      (name) =>
        `${name}: chassisList(filter: { midplaneVersion: { ${name}: "${limit}" } }) { totalCount }`,
    )} }`,
  );
  expect(Object.keys(answer).filter((name) => answer[name].totalCount === 1)).toEqual(expected);
});

const VERSIONS = ['YS0A', '7.4', 'v7.2.0a', 'YS09', '7.2.1', '10.0'];
const AS_VERSIONS = ['v7.2.0a', '7.2.1', '7.4', '10.0', 'YS09', 'YS0A'];
const AS_TEXT = ['7.2.1', '7.4', '10.0', 'v7.2.0a', 'YS0A', 'YS09'];
const NATURALLY = 'orderBy: { field: MIDPLANE_VERSION, natural: true }';

async function pagesAfter({ data }, cursor) {
  const { nodes, pageInfo } = (
    await data(
      `query ($cursor: String) { chassisList(${NATURALLY}, first: 1, after: $cursor) {
        nodes { refId } pageInfo { endCursor hasNextPage } } }`,
      { cursor },
    )
  ).chassisList;
  const rest = pageInfo.hasNextPage ? await pagesAfter({ data }, pageInfo.endCursor) : [];
  return [...refIds(nodes), ...rest];
}

test('only version fields have the order of versions, and only if it is asked for', async () => {
  const gateway = await chassisWith(VERSIONS);
  expect(await pagesAfter(gateway, null)).toEqual(AS_VERSIONS);
  expect(await found(gateway, 'orderBy: { field: NAME, natural: true }')).toEqual(AS_TEXT);
  expect(await found(gateway, 'filter: { name: { lt: "7.4" } }')).toEqual(['7.2.1']);
  expect(await found(gateway, 'orderBy: { field: MIDPLANE_VERSION }')).toEqual(VERSIONS.toSorted());
});

test.each([
  ['live', {}],
  ['mirrored', RESTING],
])(
  'a cursor of release 06dfdd8 goes on in the order of its first page, %s',
  async (_, settings) => {
    const afterSecondRow = 'WyJxaVNHdzhkZWpPIiwiNy40IiwxLFsiMDE3LjAxNCJdLCI3LjIuMSIsIjEwLjAiXQ';
    const gateway = await chassisWith(VERSIONS, settings);
    expect(await pagesAfter(gateway, null)).toEqual(AS_VERSIONS);
    expect(await pagesAfter(gateway, afterSecondRow)).toEqual(AS_TEXT.slice(2));
    expect(await found(gateway, `${NATURALLY}, before: "${afterSecondRow}"`)).toEqual(['7.2.1']);
    expect(await pagesAfter(gateway, null)).toEqual(AS_VERSIONS);
  },
);

test('groups of one size come in the order of their versions', async () => {
  const { data } = await chassisWith([...VERSIONS, '10']);
  const { counts } = (
    await data('{ chassisList { counts(by: [MIDPLANE_VERSION]) { midplaneVersion } } }')
  ).chassisList;
  expect(counts.map((group) => group.midplaneVersion)).toEqual(AS_VERSIONS.toSpliced(3, 0, '10'));
});

test.skipIf(!hasReference)(
  'the recorded firmware of a server is compared as versions',
  async () => {
    const { data } = await stubbed({
      '/Server': json([sample('asm-8/server-blade-2014.json')].flat()),
    });
    const { servers } = await data(`{ servers { nodes {
    firmware(filter: { version: { gte: "v4217-a-4.0", lt: "4217.1" } }) { version } } } }`);
    expect(servers.nodes[0].firmware).toContainEqual({ version: '4217A4' });
  },
);

const compare = (a, b) =>
  Number(versionKey(a) > versionKey(b)) - Number(versionKey(a) < versionKey(b));
const anyVersion = fc.string({ unit: fc.constantFrom(...'00019vVaAbY..-(_ '), maxLength: 7 });

test('versions have a total order, which is the one that the rules give', { tags: 'heavy' }, () => {
  const property = fc.property(fc.array(anyVersion, { minLength: 8, maxLength: 12 }), (some) => {
    const sorted = some.toSorted(compare);
    for (const [index, a] of sorted.entries())
      for (const b of sorted.slice(index)) {
        const sign = Math.sign(asVersions(a, b));
        if (sign > 0 || sign !== compare(a, b) || sign !== -Math.sign(asVersions(b, a)))
          throw new Error(`"${a}" and "${b}" are out of order`);
      }
  });
  fc.assert(property, { seed: 19, numRuns: 1000 });
});

test('a leading v, the kind of separator and trailing zeros do not count', () => {
  const property = fc.property(
    fc.array(fc.nat(120), { minLength: 1, maxLength: 4 }),
    fc.constantFrom('', 'v', 'V'),
    fc.constantFrom(...'.-_( '),
    fc.array(fc.constantFrom('0', '00'), { maxLength: 2 }),
    (numbers, prefix, separator, zeros) =>
      compare(numbers.join('.'), prefix + [...numbers, ...zeros].join(separator)) === 0,
  );
  fc.assert(property, { seed: 19, numRuns: 500 });
});

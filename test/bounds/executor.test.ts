import { parse } from 'graphql';
import { expect, test } from 'vitest';
import { MAX_KEPT_FIELDS } from '../../src/engine/executor/compiler.js';
import { Executor } from '../../src/engine/executor/executor.js';
import { schema } from '../../src/schema/index.js';
import { awkwardRequests } from '../support/awkward-requests.js';
import { gatewayTo, simulate } from '../support/gateway.js';

async function runsCompiled(executor, document, variableValues) {
  await executor.execute({ schema, document, variableValues, contextValue: {} });
  return executor.compiler.keptFields > 0;
}

test.each([
  [
    'with a filter variable',
    'query ($filter: DeviceFilter) { devices(filter: $filter) { totalCount } }',
    true,
  ],
  ['too large to compile quickly', `{ devices { ${'totalCount '.repeat(200)} } }`, false],
  ['that is a write', 'mutation { disableNtp { errors { code } } }', false],
])('a repeated operation %s', async (_, text, isCompiled) => {
  const [executor, document] = [new Executor('repeated'), parse(text)];
  const variables = { filter: { chassis: { devices: { some: {} } } } };
  expect([
    await runsCompiled(executor, document, variables),
    await runsCompiled(executor, document, variables),
  ]).toEqual([false, isCompiled]);
});

const FRAGMENTS =
  'fragment A on Device { ...N model } fragment B on Device { refId ...N } fragment N on Device { name }';

test('compiled code is kept within its bound', async () => {
  const executor = new Executor('always');
  // A document is kept with its code, and counts too.
  const padding = `# ${'x'.repeat(20_000)}`;
  for (let index = 0; index < 30; index += 1)
    await runsCompiled(executor, parse(`{ a${index}: __typename } ${padding}`), {});
  expect(executor.compiler.keptFields).toBeGreaterThan(MAX_KEPT_FIELDS * 0.9);
  expect(executor.compiler.keptFields).toBeLessThanOrEqual(MAX_KEPT_FIELDS);
});

test('a null where a filter must stand is refused each time, in its own field', async () => {
  const { query } = await gatewayTo(await simulate(), { compile: 'repeated' });
  const document = `query ($f: DeviceFilter = {}) { networks { totalCount }
    devices(filter: { or: [$f] }) { totalCount } }`;
  for (let run = 0; run < 3; run += 1) {
    expect(await query(document, { f: null })).toMatchObject({
      data: { networks: { totalCount: expect.any(Number) }, devices: null },
      errors: [
        {
          path: ['devices'],
          locations: [{ line: 2, column: 5 }],
          extensions: { code: 'BAD_USER_INPUT' },
        },
      ],
    });
  }
});

test('generated operations answer alike, compiled or not', async () => {
  const asm = await simulate({ size: { devices: 40 }, behaviour: { staticEstate: true } });
  const gateways = [
    await gatewayTo(asm, { compile: 'never' }),
    await gatewayTo(asm, { compile: 'always' }),
  ];
  let answered = 0;
  for (const { query: document, variables } of awkwardRequests(
    1,
    Number(process.env.PROPERTY_RUNS ?? 25),
    0.01,
  )) {
    const [interpreted, compiled] = await Promise.all(
      gateways.map(async ({ query }) => {
        const { data, errors = [] } = await query(document, variables);
        return { data, errors: errors.map((error) => JSON.stringify(error)).sort() };
      }),
    );
    expect(compiled, document).toEqual(interpreted);
    answered += Number(compiled.errors.length === 0);
  }
  expect(answered).toBeGreaterThan(15);
});

test.each([
  ['{ constructor: devices(first: 1) { toString: totalCount } }', [undefined]],
  ['query ($v: String = "Device") { __type(name: $v) { name } }', [undefined, null, 'Server']],
  [
    'query ($v: ID = "x", $__0: Int) { chassis(id: $v) { name } devices(first: $__0) { nodes { name } } }',
    [undefined, null],
  ],
  ['query ($v: ID = "x") { network(id: $v) { name } }', [undefined, null]],
  [
    'query ($v: String) { devices(filter: { name: { icontains: $v } }) { totalCount } }',
    [undefined, null, 'RACK'],
  ],
  [
    'query ($v: HealthFilter) { devices(filter: { and: [{ health: $v }] }) { totalCount } }',
    [undefined, null, { eq: 'RED' }],
  ],
  [
    'query ($v: OrderDirection) { devices(first: 1, orderBy: { field: NAME, direction: $v }) { nodes { name } } }',
    [undefined, null, 'DESC'],
  ],
  ['query ($v: Int = 2) { devices(first: $v) { nodes { name } } }', [undefined, null, 1]],
  [
    'query ($v: DateTime) { devices(filter: { discoveredAt: { gt: $v, lt: "2030-01-01T00:00:00Z" } }) { totalCount } }',
    [undefined, '2016-01-01T00:00:00Z', 5],
  ],
  [
    'query ($v: [DeviceCountField!]!) { devices { counts(by: $v) { count } } }',
    ['KIND', ['KIND', 'HEALTH'], undefined],
  ],
  ['query ($v: ID) { device(id: $v, serviceTag: "699") { name } }', [undefined, null, 7]],
  [
    `query ($v: Boolean!) { devices(first: 1) { nodes { ...A @include(if: $v) ...B } } } ${FRAGMENTS}`,
    [false, true],
  ],
  [
    `{ devices(first: 1) { nodes { ...A ...B chassis { name } } nodes { chassis { refId } ... on Node { id } } } } ${FRAGMENTS}`,
    [undefined],
  ],
])('compiled or not, %s answers alike', async (document, values) => {
  const asm = await simulate();
  const gateways = [
    await gatewayTo(asm, { compile: 'never' }),
    await gatewayTo(asm, { compile: 'always' }),
  ];
  for (const v of values) {
    const [interpreted, compiled] = await Promise.all(
      gateways.map(({ query }) => query(document, { v })),
    );
    expect([compiled.data, compiled.errors]).toEqual([interpreted.data, interpreted.errors]);
  }
});

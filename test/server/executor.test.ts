import { parse } from 'graphql';
import { expect, test } from 'vitest';
import { Executor } from '../../src/engine/executor.js';
import { schema } from '../../src/schema/index.js';
import { gatewayTo, simulate } from '../support/gateway.js';

/** Only the compiler's errors lack nodes, which shows from outside which executor ran. */
async function runsCompiled(executor, document, variableValues) {
  const { errors } = await executor.execute({ schema, document, variableValues, contextValue: {} });
  return errors[0].nodes === undefined;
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

test.each([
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

import { execute, parse } from 'graphql';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Compiler, MAX_KEPT_FIELDS } from '../../src/engine/executor/compiler.js';
import { Executor } from '../../src/engine/executor/executor.js';
import { OperationContext } from '../../src/engine/operation/context.js';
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

/** Runs the document as it was sent on the reference executor, with none of ours in between. */
const plainExecutor = {
  onExecute: ({ setExecuteFn }) =>
    setExecuteFn((args) =>
      execute({ ...args, contextValue: new OperationContext(args.contextValue.exchange.state) }),
    ),
};

/** The libraries word and place an error in an argument differently, so its path and code must do. */
const outcomeOf = ({ data, errors = [] }) => ({
  data,
  errors: errors.map(({ path, extensions }) => `${path} ${extensions.code}`).sort(),
});

/** Gives a function that checks one request on all three executors, and tells how it ran. */
async function comparer(asm) {
  const plain = await gatewayTo(asm, { plugins: [plainExecutor] });
  const interpreting = await gatewayTo(asm, { compile: 'never' });
  const compiling = await gatewayTo(asm, { compile: 'always' });
  const codeFor = vi.spyOn(Compiler.prototype, 'codeFor');
  onTestFinished(() => codeFor.mockRestore());
  const inFull = ({ errors = [] }) => errors.map((error) => JSON.stringify(error)).sort();
  return async (document, variables) => {
    codeFor.mockClear();
    const expected = await plain.query(document, variables);
    expect(codeFor).not.toHaveBeenCalled();
    const interpreted = await interpreting.query(document, variables);
    const compiled = await compiling.query(document, variables);
    expect(outcomeOf(interpreted), document).toEqual(outcomeOf(expected));
    expect(outcomeOf(compiled), document).toEqual(outcomeOf(expected));
    expect(inFull(compiled), document).toEqual(inFull(interpreted));
    const wasCompiled = codeFor.mock.results.some(({ value }) => value !== undefined);
    return { wasCompiled, wasAnswered: !expected.errors };
  };
}

test('generated operations answer as on graphql.execute, compiled or not', {
  tags: 'heavy',
}, async () => {
  const compare = await comparer(
    await simulate({ size: { devices: 40 }, behaviour: { staticEstate: true } }),
  );
  const count = Number(process.env.PROPERTY_RUNS ?? 50);
  const runs = [];
  for (const { query, variables } of awkwardRequests(1, count, 0.01))
    runs.push(await compare(query, variables));
  const answered = runs.filter((run) => run.wasAnswered);
  expect(answered.filter((run) => run.wasCompiled).length).toBeGreaterThan(count * 0.4);
  expect(answered.filter((run) => !run.wasCompiled).length).toBeGreaterThan(count * 0.1);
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
])(
  '%s answers as on graphql.execute, compiled or not',
  { tags: 'heavy' },
  async (document, values) => {
    const compare = await comparer(await simulate());
    const runs = [];
    for (const v of values) runs.push(await compare(document, { v }));
    const isLeftToInterpreter = /constructor|__type|@include/.test(document);
    expect(runs.some((run) => run.wasCompiled)).toBe(!isLeftToInterpreter);
  },
);

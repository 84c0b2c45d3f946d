import { parse } from 'graphql';
import { expect, test } from 'vitest';
import { schema } from '../../src/schema/index.js';
import { Executor } from '../../src/server/executor.js';

/** Only the compiler's errors lack nodes, which shows from outside which executor ran. */
async function runsCompiled(executor, document, variableValues) {
  const { errors } = await executor.execute({ schema, document, variableValues, contextValue: {} });
  return errors[0].nodes === undefined;
}

test.each([
  [
    'with a filter variable',
    'query ($filter: DeviceFilter, $all: Boolean = true) { devices(filter: $filter) { totalCount @include(if: $all) } }',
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

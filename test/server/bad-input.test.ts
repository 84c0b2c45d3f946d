import { getNamedType, getNullableType, isListType } from 'graphql';
import { expect, test } from 'vitest';
import { schema } from '../../src/schema/index.js';
import { start, writes } from '../support/gateway.js';
import { inputsFor } from '../writes/any-write.js';

test('a bad DateTime has the place of its literal, or of its variable', async () => {
  const { query } = await start();
  const document = (head, value) =>
    `${head} { chassisList(filter: { updatedAt: { gt:\n  ${value} } }) { totalCount } }`;
  const answers = await Promise.all([
    query(document('', '"2016-06-06"')),
    query(document('', '2016')),
    query(document('query ($at: DateTime)', '$at'), { at: '2016-06-06' }),
  ]);
  expect(answers.map(({ errors }) => errors)).toMatchObject(
    [
      { line: 2, column: 3 },
      { line: 2, column: 3 },
      { line: 1, column: 8 },
    ].map((place) => [{ message: expect.stringContaining('needs a date'), locations: [place] }]),
  );
});

test('an unknown enum value lists the choices, as a literal and in a variable', async () => {
  const { query, post } = await start();
  const health = getNamedType(schema.getType('Device').getFields().health.type);
  const choices = ` Choose from: ${health
    .getValues()
    .map(({ name }) => name)
    .join(', ')}.`;
  const literal = (value) => `{ devices(filter: { health: { eq: ${value} } }) { nodes { id } } }`;
  const variable = 'query ($filter: DeviceFilter) { devices(filter: $filter) { nodes { id } } }';
  const answers = await Promise.all([
    ...['SPLENDID', '"SPLENDID"', '7'].map((value) => query(literal(value))),
    ...['SPLENDID', 7, '" does not exist in "EntityType" enum.'].map((value) =>
      query(variable, { filter: { health: { in: [value] } } }),
    ),
    post('/export', { query: literal('SPLENDID') }).then((response) => response.json()),
  ]);
  for (const { errors } of answers) expect(errors[0].message.slice(-choices.length)).toBe(choices);
});

test('an id of the wrong type has its path, in every input of every write', {
  tags: 'heavy',
}, async () => {
  const [onAsm, onPowerFlex] = await Promise.all([start(), start({ product: 'powerflex' })]);
  const wrong = btoa('FirmwareBundle:1');
  let tried = 0;
  for (const { name, args } of Object.values(schema.getMutationType().getFields())) {
    const { asm, mutate } = name === 'startFirmwareUpdate' ? onPowerFlex : onAsm;
    const inputs = inputsFor(asm, 1);
    const fields = args[0] ? Object.values(getNamedType(args[0].type).getFields()) : [];
    for (const field of fields.filter(({ type }) => getNamedType(type).name === 'ID')) {
      const isList = isListType(getNullableType(field.type));
      // A firmware update takes devices or deployments.
      const usual = name === 'startFirmwareUpdate' ? {} : inputs[name];
      const input = { ...usual, [field.name]: isList ? [wrong] : wrong };
      const { errors } = await mutate(name, input);
      expect.soft(errors, `${name} ${field.name}`).toContainEqual({
        code: 'INVALID_VALUE',
        message: expect.stringContaining('the id of a FirmwareBundle'),
        path: ['input', field.name, ...(isList ? ['0'] : [])],
      });
      tried += 1;
    }
  }
  expect([tried > 40, writes(onAsm.asm), writes(onPowerFlex.asm)]).toEqual([true, [], []]);
});

const devices = Array.from({ length: 5 }, (_, index) => ({
  refId: `d${index}`,
  displayName: `name-${index}`,
  inventoryDate: index === 3 ? 'yesterday' : '2016-06-06T10:12:18Z',
}));

test('a failed export names the row, in the answer or later in the log', async () => {
  const { post, logs } = await start({ estate: { devices } });
  const exported = (size) =>
    post('/export', { query: `{ devices(first: ${size}) { nodes { at: inventoriedAt } } }` });
  const error = {
    message: expect.stringMatching(/\. The export stopped at row 4, the Device "d3"\.$/),
    path: ['devices', 'nodes', 3, 'at'],
    locations: [{ line: 1, column: 31 }],
    extensions: { code: 'ASM_BAD_RESPONSE' },
  };
  const early = await exported(5);
  expect([early.status, await early.json()]).toMatchObject([502, { errors: [error] }]);
  await expect(exported(2).then((response) => response.text())).rejects.toThrow();
  expect(logs.find(({ msg }) => msg === 'stream broken off')).toMatchObject({ error });
});

test('an export takes an empty operation name for none', async () => {
  const { post } = await start({ estate: { devices } });
  const query = 'query Names { devices { nodes { name } } }';
  for (const [path, body] of [
    ['/export', { query, operationName: '' }],
    ['/export?operationName=', { query }],
  ])
    expect(await (await post(path, body)).text()).toMatch(/^name\nname-0\n/);
  const several = await post('/export', {
    query: `${query} query B { __typename }`,
    operationName: '',
  });
  expect(await several.text()).toContain('several operations');
});

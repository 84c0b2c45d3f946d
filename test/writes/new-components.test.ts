import { expect, test } from 'vitest';
import { PRODUCTS, start, writes } from '../support/gateway.js';

const componentWith = (parameters, resourceId = 'app') => [
  { name: 'App', type: 'SERVICE', resources: [{ resourceId, parameters }] },
];
const numbered = (parameters) =>
  parameters.map((parameter, index) => ({ parameterId: `p${index}`, ...parameter }));

const BAD = [
  ['WRONG_TYPE', { type: 'INTEGER', value: 'banana' }],
  ['WRONG_TYPE', { type: 'INTEGER', value: '1.5' }],
  ['WRONG_TYPE', { type: 'BOOLEAN', value: 'banana' }],
  ['OUT_OF_RANGE', { type: 'STRING', value: 'banana', maxLength: 5 }],
  ['OUT_OF_RANGE', { type: 'PASSWORD', value: 'banana', maxLength: 5 }],
  ['WRONG_TYPE', { type: 'NETWORKCONFIGURATION', value: 'banana' }],
  ['WRONG_TYPE', { type: 'RAIDCONFIGURATION', value: '5' }],
  ['WRONG_TYPE', { type: 'STORAGEPOOLDISKSCONFIGURATION', value: 'null' }],
] as const;
const GOOD = [
  { type: 'INTEGER', value: '-80' },
  { type: 'INTEGER', value: '' },
  { type: 'BOOLEAN' },
  { type: 'STRING', value: 'banana', maxLength: 6 },
  { type: 'ENUMERATED', value: 'banana' },
  { type: 'PROTECTIONDOMAINSETTINGS', value: '[]' },
];

test.each(PRODUCTS)('the values of new components are checked on %s', async (product) => {
  const { asm, mutate } = await start({ product });
  const { id } = asm.estate.templates.find((template) => !template.templateLocked);
  const addComponents = componentWith(numbered(BAD.map(([, parameter]) => parameter)));
  const path = ['input', 'addComponents', '0', 'resources', '0'];
  for (const [name, input] of [
    ['createTemplate', {}],
    ['cloneTemplate', { id }],
    ['updateTemplate', { id }],
  ] as const) {
    const { errors } = await mutate(name, { ...input, name: 'New', addComponents });
    expect(errors).toMatchObject(
      BAD.map(([code], index) => ({ code, path: [...path, 'parameters', `${index}`, 'value'] })),
    );
    expect(JSON.stringify(errors)).not.toContain('banana');
  }
  const create = async (given) =>
    (await mutate('createTemplate', { name: 'New', addComponents: given })).errors;
  const twice = Array(2).fill({ parameterId: 'port', type: 'INTEGER' });
  expect(await create(componentWith(twice, ' '))).toMatchObject([
    { code: 'REQUIRED', path: [...path, 'resourceId'] },
    { code: 'DUPLICATE_PARAMETER', path: [...path, 'parameters', '1', 'parameterId'] },
  ]);
  expect(writes(asm)).toEqual([]);
  expect(await create(componentWith(numbered(GOOD)))).toEqual([]);
});

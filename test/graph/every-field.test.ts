import { getNamedType, isEnumType, isInputObjectType, isObjectType } from 'graphql';
import { expect, test } from 'vitest';
import { SECRET_MARKER } from '../../src/simulator/index.js';
import { gatewayTo, PRODUCTS, simulate, start } from '../support/gateway.js';
import {
  everyField,
  isEntity,
  LACKED,
  listsOn,
  ROOMY,
  rootLists,
  schema,
} from '../support/selections.js';
import { json, stubbed } from '../support/stub.js';

const QUERIES = PRODUCTS.flatMap((product) => {
  const fields = (type) => everyField(type, { skip: LACKED[product] });
  return [
    ...listsOn(product).map(({ name, type }) => [
      name,
      product,
      `{ ${name}(first: 200) { nodes { ${fields(type)} } } }`,
    ]),
    [
      'settings',
      product,
      `{ settings { ${fields('Settings')} } appliance { ${fields('Appliance')} } }`,
    ],
  ];
});

test.each(QUERIES)(
  'every field of %s on %s answers alike in JSON and XML, with no secret anywhere',
  { tags: 'heavy' },
  async (_, product, document) => {
    const asm = await simulate({ product, size: { devices: product === 'asm' ? 60 : 30 } });
    expect(JSON.stringify(asm.estate)).toContain(SECRET_MARKER);
    const answers = [];
    for (const asmFormat of ['json', 'xml']) {
      const { data, logs, url } = await gatewayTo(asm, { ...ROOMY, asmFormat, logLevel: 'debug' });
      answers.push(await data(document));
      expect(
        JSON.stringify([answers, logs, await (await fetch(`${url}/metrics`)).text()]),
      ).not.toContain(SECRET_MARKER);
    }
    expect(answers[1]).toEqual(answers[0]);
  },
);

test('no text filter finds a secret, and none is sent to ASM to do so', {
  tags: 'heavy',
}, async () => {
  const { asm, data } = await start({}, ROOMY);
  asm.estate.deviceGroups[0].groupDescription = `see https://user:${SECRET_MARKER}@example.com`;
  for (const { name, type } of rootLists) {
    const fields = Object.values(schema.getType(`${type}Filter`).getFields()).filter(
      (field) => String(field.type) === 'StringFilter',
    );
    for (const filter of [
      { or: fields.map((field) => ({ [field.name]: { contains: SECRET_MARKER } })) },
      ...fields.map((field) => ({ [field.name]: { contains: SECRET_MARKER } })),
    ]) {
      expect(
        await data(
          `query ($filter: ${type}Filter) { rows: ${name}(filter: $filter) { totalCount } }`,
          { filter },
        ),
      ).toEqual({ rows: { totalCount: 0 } });
    }
  }
});

test('no readable field, filter or order is named for a secret', () => {
  const readable = Object.values(schema.getTypeMap()).flatMap((type) => {
    if (isEnumType(type) && /(Order|Count)Field$/.test(type.name)) return type.getValues();
    return isObjectType(type) || (isInputObjectType(type) && type.name.endsWith('Filter'))
      ? Object.values(type.getFields())
      : [];
  });
  expect(
    readable
      .map(({ name }) => name)
      .filter((name) => /password|community|^facts$|^config$|api_?(key|secret)/i.test(name)),
  ).toEqual([]);
});

test('withholds secrets among properties that it does not know', async () => {
  const module = {
    id: 'm',
    owner: 'lab',
    apiToken: 'HIDE',
    nested: { sshKey: 'HIDE', mirror: 'ftp://me:HIDE@host/x' },
    pairs: [{ name: 'password', value: 'HIDE' }],
  };
  const { data } = await stubbed({ '/AddOnModule': json([module]) });
  expect((await data('{ addOnModules { nodes { extra } } }')).addOnModules.nodes).toEqual([
    { extra: { owner: 'lab', nested: { mirror: 'ftp://host/x' }, pairs: { name: 'password' } } },
  ]);
});

test('an odd value fails only its own field, and an unknown one nothing', async () => {
  const rows = [
    {
      refId: 'a',
      displayName: 'fine',
      discoveredDate: 'yesterday',
      memoryInGB: 'lots',
      health: 'MAUVE',
      novel: {},
    },
  ];
  const { query, data } = await stubbed({ '/ManagedDevice': json(rows) });
  const answer = await query(
    '{ devices { nodes { name discoveredAt memoryGb health rawHealth } } }',
  );
  expect(answer.data.devices.nodes).toEqual([
    { name: 'fine', discoveredAt: null, memoryGb: null, health: 'OTHER', rawHealth: 'MAUVE' },
  ]);
  expect([answer.codes, answer.errors.map(({ path }) => path.at(-1))]).toEqual([
    ['ASM_BAD_RESPONSE'],
    ['discoveredAt', 'memoryGb'],
  ]);
  expect(await data('{ devices(filter: { health: { eq: OTHER } }) { totalCount } }')).toEqual({
    devices: { totalCount: 1 },
  });
});

test('everything has a description, and only entities have an id', () => {
  const types = Object.values(schema.getTypeMap()).filter(({ name }) => !name.startsWith('__'));
  const parts = types.flatMap((type) => {
    const members = isEnumType(type) ? type.getValues() : Object.values(type.getFields?.() ?? {});
    return [type, ...members, ...members.flatMap((member) => member.args ?? [])];
  });
  expect(parts.filter((part) => !part.description).map(({ name }) => name)).toEqual([]);
  expect(
    types.filter((type) => isObjectType(type) && 'id' in type.getFields() && !isEntity(type)),
  ).toEqual([]);
  const dates = types
    .filter(isObjectType)
    .flatMap((type) =>
      Object.values(type.getFields()).filter(
        (field) => getNamedType(field.type).name === 'DateTime',
      ),
    );
  const bounds = ['since', 'from', 'to', 'notBefore'];
  expect(
    dates.map(({ name }) => name).filter((name) => !name.endsWith('At') && !bounds.includes(name)),
  ).toEqual([]);
});

// @module-tag heavy

import { getNamedType, isInputObjectType } from 'graphql';
import { expect, test } from 'vitest';
import { schema } from '../../src/schema/index.js';
import { startSeveral } from '../support/appliances.js';
import { writes } from '../support/gateway.js';
import { inputsFor } from '../writes/any-write.js';

const idOf = (key, type, refId) =>
  Buffer.from(`${key === 'default' ? '' : `${key}/`}${type}:${refId}`).toString('base64');
const FIELDS = Object.values(schema.getMutationType().getFields()).filter(
  ({ name }) => !/^log(in|out)$/.test(name),
);
const NTP = 'mutation { disableNtp { errors { code } } }';

async function start(options = { east: {}, west: {} }, settings = {}) {
  const rig = await startSeveral(options, settings);
  const send = async (body, search = '', headers = {}) =>
    (await rig.post(`/graphql${search}`, body, { headers })).json();
  const audited = () =>
    rig.logs
      .filter(({ msg }) => msg === 'write')
      .map((line) => `${line.appliance} ${line.outcome}`);
  return { ...rig, send, audited };
}

const codesIn = ({ errors = [] }) => errors.map(({ extensions }) => extensions.code);

/** A call that also selects the id of whatever its payload holds. */
function callOf({ name, args, type }, input) {
  const held = Object.values(getNamedType(type).getFields()).flatMap((field) =>
    getNamedType(field.type).getFields?.().refId ? `${field.name} { id }` : [],
  );
  const head = args[0] ? `($input: ${args[0].type}) { ${name}(input: $input)` : `{ ${name}`;
  return { query: `mutation ${head} { errors { code } ${held} } }`, variables: { input } };
}

/** An input for each place that takes an id, with that id there. */
function withIdAtEachPlace(type, usual, id) {
  const named = getNamedType(type);
  const inList = (value) => (String(type).startsWith('[') ? [value] : value);
  if (named.name === 'ID') return [inList(id)];
  const [base] = [usual].flat();
  if (!isInputObjectType(named) || !base) return [];
  return Object.values(named.getFields()).flatMap((field) =>
    withIdAtEachPlace(field.type, base[field.name], id).map((value) =>
      inList({ ...base, [field.name]: value }),
    ),
  );
}

test.each(['asm', 'powerflex'])(
  'every mutation goes to the appliance that is named, and no call to the other: %s',
  async (product) => {
    const { asms, send, audited } = await start({ east: { product }, west: { product } });
    for (const field of FIELDS) {
      const call = callOf(field, inputsFor(asms.west, 1)[field.name]);
      const answer = await send(call, '?appliance=west');
      expect(codesIn(answer), field.name).not.toContain('BAD_USER_INPUT');
      for (const held of Object.values(answer.data[field.name] ?? {}))
        if (held?.id) expect(atob(held.id), field.name).toMatch(/^west\//);
    }
    expect(writes(asms.west).length).toBeGreaterThan(30);
    expect(asms.east.calls).toEqual([]);
    expect(audited().filter((line) => !line.startsWith('west '))).toEqual([]);
  },
);

test('every mutation that is unclear, or has an id of another appliance, is refused and logged', async () => {
  const { asms, send, audited } = await start();
  const foreign = idOf('east', 'Device', 'x');
  let count = 0;
  for (const field of FIELDS) {
    const usual = inputsFor(asms.west, 1)[field.name];
    const mixed = field.args[0] ? withIdAtEachPlace(field.args[0].type, usual, foreign) : [];
    const cases = [[usual, ''], ...mixed.map((input) => [input, '?appliance=west'])];
    for (const [input, search] of cases)
      expect(codesIn(await send(callOf(field, input), search)), field.name).toEqual([
        'BAD_USER_INPUT',
      ]);
    count += cases.length;
  }
  expect(count).toBeGreaterThan(FIELDS.length + 40);
  expect(audited()).toEqual(Array(count).fill('null BAD_USER_INPUT'));
  expect([...asms.east.calls, ...asms.west.calls]).toEqual([]);
});

test('a global id chooses the appliance, which also answers the payload', async () => {
  const { asms, mutate } = await start({ default: {}, west: {} });
  for (const [key, other] of [
    ['west', 'default'],
    ['default', 'west'],
  ]) {
    asms[other].resetCalls();
    const id = idOf(key, 'Deployment', asms[key].estate.deployments[0].id);
    const selection = 'deployment { id name appliance { key } members { device { id } } }';
    const { deployment } = await mutate('updateDeployment', { id, name: key }, selection);
    expect(deployment).toMatchObject({ id, name: key, appliance: { key } });
    expect(asms[other].calls).toEqual([]);
  }
});

test("another appliance's id is refused in a second id, a parameter's value and a body", async () => {
  const { asms, send } = await start();
  const { deployTemplate: usual } = inputsFor(asms.west, 1);
  const input = { ...usual, templateId: idOf('west', 'Template', usual.templateId) };
  const value = idOf('east', 'Network', asms.east.estate.networks[0].id);
  const { deployTemplate, updateFirmware } = schema.getMutationType().getFields();
  for (const answer of [
    await send(callOf(deployTemplate, { ...input, firmwareRepositoryId: value })),
    await send(
      callOf(deployTemplate, { ...input, parameters: [{ ...usual.parameters[0], value }] }),
    ),
    await send(callOf(updateFirmware, { body: { idList: [value] } }), '?appliance=west'),
  ]) {
    expect(codesIn(answer)).toEqual(['BAD_USER_INPUT']);
    expect(answer.errors[0].message).toMatch(/west.*east|east, west/);
  }
  expect([...asms.east.calls, ...asms.west.calls]).toEqual([]);
});

test('one unclear write stops all of its document and of its batch, and clear ones go each its way', async () => {
  const { asms, send, audited } = await start();
  const rename = (key) =>
    `${key}: updateNetwork(input: { id: "${idOf(key, 'Network', asms[key].estate.networks[0].id)}", name: "${key}" }) { network { name } }`;
  const alone = await send({ query: `mutation { ${rename('east')} disableNtp { __typename } }` });
  const batch = await send([{ query: `mutation { ${rename('east')} }` }, { query: NTP }]);
  expect([alone, ...batch].flatMap(codesIn)).toEqual(Array(4).fill('BAD_USER_INPUT'));
  expect(alone.errors[0].message).toContain('`disableNtp` goes to one appliance');
  expect(audited().slice(0, 2)).toEqual(['east BAD_USER_INPUT', 'null BAD_USER_INPUT']);
  expect(asms.east.calls).toEqual([]);

  const { data } = await send({ query: `mutation { ${rename('east')} ${rename('west')} }` });
  expect(data).toEqual({
    east: { network: { name: 'east' } },
    west: { network: { name: 'west' } },
  });
  expect([writes(asms.east).length, writes(asms.west).length]).toEqual([1, 1]);
});

test("an idempotency key never replays another appliance's answer", async () => {
  const { asms, send } = await start({ default: {}, west: {} });
  const keyed = (body, key, appliance) =>
    send(body, `?appliance=${appliance}`, { 'idempotency-key': key });
  await keyed({ query: NTP }, 'one', 'west');
  expect((await keyed({ query: NTP }, 'one', 'west')).extensions.replayed).toBe(true);
  expect(codesIn(await keyed({ query: NTP }, 'one', 'default'))).toEqual(['BAD_USER_INPUT']);
  expect([writes(asms.default).length, writes(asms.west).length]).toEqual([0, 1]);

  const batch = [{ query: NTP }, { query: '{ __typename }' }];
  await keyed(batch, 'two', 'west');
  const [other] = await keyed(batch, 'two', 'default');
  expect(other.extensions.replayed).toBeUndefined();
  expect([writes(asms.default).length, writes(asms.west).length]).toEqual([1, 2]);
});

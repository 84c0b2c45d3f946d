import { getNamedType, isLeafType, isObjectType } from 'graphql';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Budget } from '../../src/engine/limits/budget.js';
import { PRODUCTS, start, writes } from '../support/gateway.js';
import { everyField, LACKED, listsOn, ROOMY, schema } from '../support/selections.js';

function leafCost(value) {
  const { length } = typeof value === 'string' ? value : JSON.stringify(value);
  return length < 256 ? 0 : length / 256;
}

/** What the fields of an object cost, worked out from the answer alone. */
function costBelow(object, declared) {
  const type = isObjectType(declared) ? declared : schema.getType(object.__typename);
  let cost = 0;
  for (const [name, value] of Object.entries(object)) {
    if (value === null || name === '__typename') continue;
    const inner = getNamedType(type.getFields()[name].type);
    if (isLeafType(inner)) cost += leafCost(value);
    else {
      const weight = Array.isArray(value) && inner.name !== 'Node' ? 1 : 0.25;
      for (const item of [value].flat())
        cost += weight * Object.keys(item).length + costBelow(item, inner);
    }
  }
  return cost;
}

function charges() {
  const spy = vi.spyOn(Budget.prototype, 'charge');
  onTestFinished(() => spy.mockRestore());
  return () => {
    const sum = spy.mock.calls.reduce((total, [cost]) => total + cost, 0);
    spy.mockClear();
    return sum;
  };
}

test.each(PRODUCTS)(
  'on %s, every object, list and long text is charged once',
  { tags: 'heavy' },
  async (product) => {
    const { asm, data } = await start({ product, size: { devices: 12 } }, ROOMY);
    const fields = (type) => everyField(type, { skip: LACKED[product] });
    const [{ refId }] = asm.estate.devices;
    const charged = charges();
    for (const selection of [
      ...listsOn(product).map(
        ({ name, type }) =>
          `${name}(first: 3) { nodes { ${fields(type)} } edges { cursor node { id } } pageInfo { endCursor } }`,
      ),
      `settings { ${fields('Settings')} } appliance { ${fields('Appliance')} }`,
      'devices { counts(by: [CREDENTIAL]) { count credential { label } sum { memoryGb } } }',
      'search(text: "10", types: [DEVICE]) { path node { __typename id } }',
      `node(id: "${refId}") { __typename id } nodes(ids: ["${refId}"]) { __typename id }`,
    ]) {
      const answer = await data(`{ ${selection} }`);
      expect(charged(), selection).toBeCloseTo(costBelow(answer, schema.getQueryType()));
    }
  },
);

test("a write's payload is charged for what it holds", async () => {
  const { asm, data } = await start();
  const charged = charges();
  const rename = (name) =>
    data(`mutation { updateDeployment(input: { id: "${asm.estate.deployments[0].id}", name: "${name}" }) {
      deployment { name status } errors { code message path } } }`);
  await rename('new');
  expect(charged()).toBe(2 * 0.25);
  await rename('');
  expect(charged()).toBe(3);
});

test('a write says that it was done, even once the answer has passed the limit', async () => {
  const { asm, query } = await start({}, { maxCost: 40 });
  const [deployment] = asm.estate.deployments;
  deployment.deploymentDescription = 'long '.repeat(5000);
  const field = (name) =>
    `${name}: updateDeployment(input: { id: "${deployment.id}", name: "${name}" }) { deployment { description } errors { code } }`;
  const { data, codes } = await query(`mutation { ${field('a')} ${field('b')} }`);
  expect([data.a.errors, data.b.errors, codes]).toEqual([[], [], ['LIMIT_EXCEEDED']]);
  expect(writes(asm)).toHaveLength(2);
});

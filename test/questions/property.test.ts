// @module-tag heavy

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gatewayTo, refIds, simulate } from '../support/gateway.js';
import { RESTING } from '../support/mirror.js';
import { figuresOf, matches, sorted } from './plain.js';

const LISTS = {
  servers: {
    type: 'Server',
    fields: `name model ipAddress memoryMb coreCount diskBytes chassis { refId name } device { inUse }
      firmware { name version } nics { fqdd identities { type current } } disks { sizeBytes mediaType }
      memoryModules { sizeMb } processors { cores } controllers { virtualDisks { raidLevel disks { fqdd } } }`,
    by: ['model', 'memoryMb', 'chassis'],
    number: 'coreCount',
  },
  devices: {
    type: 'Device',
    fields: `name ipAddress inUse cpuType memoryGb chassis { refId slots { name serviceTag } }
      firmware { version } server { nics { identities { current } } }`,
    by: ['inUse', 'cpuType', 'chassis'],
    number: 'memoryGb',
  },
  deployments: {
    type: 'Deployment',
    fields: `name owner count template { refId } members { serviceTag device { name } }
      components { name validationMessages resources { resourceId parameters { parameterId value } } }`,
    by: ['owner', 'template'],
    number: 'count',
  },
};

const isObject = (value) => typeof value === 'object' && value !== null;
const one = (name, value) => fc.record({ [name]: value }, { noNullPrototype: true });

/** Conditions whose operands are near the values that the estate really has. */
function filterFor(values) {
  const present = values.filter((value) => value !== null);
  const [first] = present;
  if (first === undefined) return undefined;
  if (Array.isArray(first)) {
    const inner = filterFor(present.flat());
    return inner && fc.oneof(...['some', 'every', 'none'].map((name) => one(name, inner)));
  }
  if (isObject(first)) {
    const field = fc.oneof(
      ...Object.keys(first).flatMap((name) => {
        const inner = filterFor(present.map((row) => row[name]));
        return inner ? one(name, inner) : [];
      }),
    );
    const few = fc.array(field, { minLength: 2, maxLength: 3 });
    return fc.oneof(field, field, field, one('not', field), one('or', few), one('and', few));
  }
  const value = fc.constantFrom(...new Set(present));
  const options = [one('eq', value), one('isNull', fc.boolean())];
  if (typeof first !== 'boolean')
    options.push(...['gt', 'gte', 'lt', 'lte'].map((name) => one(name, value)));
  if (typeof first === 'string')
    options.push(
      one(
        'ieq',
        value.map((text) => text.toUpperCase()),
      ),
      one(
        'endsWith',
        value.map((text) => text.slice(-2)),
      ),
    );
  if (present.every((text) => /^(\d+\.){3}\d+$/.test(text)))
    options.push(
      one(
        'inSubnet',
        fc.tuple(value, fc.integer({ min: 20, max: 32 })).map((parts) => parts.join('/')),
      ),
    );
  return fc.oneof(...options);
}

const constant = (name) => name.replace(/[A-Z]/g, '_$&').toUpperCase();
const keyOf = (value) => (isObject(value) ? value.refId : value);

test.each(Object.keys(LISTS))(
  'filters, orders and sums of %s equal a plain evaluation, live and mirrored',
  async (list) => {
    const { type, fields, by, number } = LISTS[list];
    const asm = await simulate({
      size: { devices: 45, deployments: 8 },
      behaviour: { staticEstate: true },
    });
    const gateways = [await gatewayTo(asm), await gatewayTo(asm, RESTING)];
    const rows = (await gateways[0].data(`{ ${list}(first: 1000) { nodes { refId ${fields} } } }`))[
      list
    ].nodes;
    const scalars = Object.keys(rows[0]).filter((name) =>
      rows.every((row) => !isObject(row[name])),
    );
    const key = fc.record({
      name: fc.constantFrom(...scalars),
      direction: fc.constantFrom('ASC', 'DESC'),
      natural: fc.boolean(),
    });
    const sizes = new Set();
    const property = fc.asyncProperty(
      filterFor(rows),
      fc.array(key, { minLength: 1, maxLength: 2 }),
      fc.subarray(by, { maxLength: 2 }),
      async (filter, keys, grouping) => {
        const expected = sorted(
          rows.filter((row) => matches(row, filter)),
          keys,
        );
        sizes.add(expected.length);
        const groups = new Map(grouping.length === 0 ? [['[]', []]] : []);
        for (const row of expected) {
          const id = JSON.stringify(grouping.map((name) => keyOf(row[name])));
          groups.set(id, [...(groups.get(id) ?? []), row[number]]);
        }
        const selection = grouping.map((name) =>
          scalars.includes(name) ? name : `${name} { refId }`,
        );
        const document = `query ($filter: ${type}Filter, $orderBy: [${type}Order!], $after: String) {
        page: ${list}(filter: $filter, orderBy: $orderBy, first: ${Math.ceil(rows.length / 2)}, after: $after) {
          nodes { refId } pageInfo { endCursor hasNextPage }
          counts(by: [${grouping.map(constant)}]) {
            count ${selection} ${['sum', 'min', 'max', 'avg'].map((name) => `${name} { n: ${number} }`)} } } }`;
        const orderBy = keys.map(({ name, ...rest }) => ({ field: constant(name), ...rest }));
        // The second page comes from the other gateway, so a cursor must hold for both.
        for (const [first, second] of [gateways, gateways.toReversed()]) {
          const { nodes, pageInfo, counts } = (await first.data(document, { filter, orderBy }))
            .page;
          if (pageInfo.hasNextPage)
            nodes.push(
              ...(await second.data(document, { filter, orderBy, after: pageInfo.endCursor })).page
                .nodes,
            );
          expect(refIds(nodes)).toEqual(refIds(expected));
          expect(
            new Map(
              counts.map((group) => [
                JSON.stringify(grouping.map((name) => keyOf(group[name]))),
                {
                  count: group.count,
                  sum: group.sum.n,
                  min: group.min.n,
                  max: group.max.n,
                  avg: group.avg.n,
                },
              ]),
            ),
          ).toEqual(
            // A device's 0 stands for a number that ASM does not know.
            new Map(
              [...groups].map(([id, numbers]) => [
                id,
                { count: numbers.length, ...figuresOf(numbers.filter(Boolean)) },
              ]),
            ),
          );
        }
      },
    );
    await fc.assert(property, { seed: 14, numRuns: Number(process.env.PROPERTY_RUNS ?? 25) });
    expect(sizes.size).toBeGreaterThan(2);
  },
);

// @module-tag heavy

import { getNamedType } from 'graphql';
import { expect, test } from 'vitest';
import { PRODUCTS } from '../support/gateway.js';
import { allLists, RESTING } from '../support/mirror.js';
import { everyField, LACKED, listsOn, schema } from '../support/selections.js';
import { constantCase, markOf, startPlanted } from './planted.js';

const fieldsOf = (name) => schema.getType(name)?.getFields() ?? {};
const hasValue = (name, value) => Boolean(schema.getType(name).getValue(constantCase(value)));

const leadsTo = (from, to) =>
  Object.values(fieldsOf(from)).some(({ type }) =>
    [to, `${to}Connection`].includes(getNamedType(type).name),
  );

/** An answer with null at the paths of some errors. */
function without(data, errors) {
  const copy = structuredClone(data);
  for (const { path } of errors)
    path.slice(0, -1).reduce((value, key) => value[key], copy)[path.at(-1)] = null;
  return copy;
}

/** A filter on the field at the end of a path, if there is one. */
function filterAt(filterName, [name, ...rest]) {
  if (!name) return '{}';
  const fields = fieldsOf(filterName);
  if (fields.some) {
    const inner = filterAt(getNamedType(fields.some.type).name, [name, ...rest]);
    return inner && `{ none: ${inner} }`;
  }
  const inner = fields[name] && filterAt(getNamedType(fields[name].type).name, rest);
  return inner && `{ ${name}: ${inner} }`;
}

/** Every way to ask a list about fields without selecting them. */
function oraclesOf({ name, type }, errors) {
  const paths = errors.map(({ path }) => path.slice(2).filter((key) => typeof key === 'string'));
  const oracles = paths.flatMap((path) => {
    const [field, isNested] = path;
    const filter = field && filterAt(`${type}Filter`, path);
    const has = (suffix) => field && !isNested && hasValue(type + suffix, field);
    return [
      filter && `${name}(filter: { or: [{ not: ${filter} }] }) { totalCount }`,
      has('OrderField') && `${name}(orderBy: { field: ${constantCase(field)} }) { totalCount }`,
      has('CountField') && `${name} { counts(by: ${constantCase(field)}) { count } }`,
    ];
  });
  return [...new Set(oracles.filter(Boolean))];
}

const MODES = { live: {}, mirrored: { ...RESTING, compile: 'always' } };

test.each(PRODUCTS.flatMap((product) => Object.keys(MODES).map((mode) => [product, mode])))(
  'on %s, %s, nothing that was planted in a hidden type or its copies can be found',
  { timeout: 180_000 },
  async (product, mode) => {
    const { all, hiding } = await startPlanted(product, MODES[mode]);
    await all.data(allLists(product));
    const lists = [];
    for (const list of listsOn(product)) {
      const fields = everyField(list.type, { skip: LACKED[product] });
      const document = `{ ${list.name} { nodes { ${fields} } } }`;
      const data = await all.data(document);
      lists.push({ ...list, document, data, text: JSON.stringify(data) });
    }

    for (const { type } of lists) {
      const [client, mark] = [hiding(type), markOf(type)];
      // A caller who hides nothing finds the mark, so each look for it below can fail.
      const showing = lists.filter(({ text }) => text.includes(mark));
      expect(showing.length, type).toBeGreaterThan(0);

      for (const list of lists) {
        if (!showing.includes(list) && list.type !== type && !leadsTo(list.type, type)) continue;
        const about = `${type} in ${list.name}`;
        const { text, data, errors, codes, calls } = await client.query(list.document);
        expect(text.match(`.{0,80}${mark}`)?.[0], about).toBeUndefined();
        if (list.data[list.name].nodes.length === 0 && list.type !== type) continue;
        expect(codes, about).toEqual(['FORBIDDEN']);
        expect(data, about).toEqual(without(list.data, errors));
        if (list.type === type) expect([data, calls]).toEqual([{ [list.name]: null }, 0]);

        const exported = await client.post('/export', { query: list.document });
        expect([exported.status, (await exported.text()).includes(mark)], about).toEqual([
          403,
          false,
        ]);

        const oracles = oraclesOf(list, errors);
        if (oracles.length === 0) continue;
        const asked = await client.query(`{ ${oracles.map((each, at) => `o${at}: ${each}`)} }`);
        expect([asked.codes, asked.calls], asked.errors?.[0].message).toEqual([['FORBIDDEN'], 0]);
        const refused = new Set(asked.errors?.map(({ path }) => path?.[0]));
        expect(
          oracles.filter((_, at) => !refused.has(`o${at}`)),
          about,
        ).toEqual([]);
      }

      const others = lists
        .filter((list) => list.type !== type)
        .map((list) => constantCase(list.type));
      const search = `search(text: "${mark}"`;
      expect(
        await client.data(
          `{ usual: ${search}) { path } all: ${search}, types: [${others}]) { path } }`,
        ),
        type,
      ).toEqual({ usual: [], all: [] });
    }
  },
);

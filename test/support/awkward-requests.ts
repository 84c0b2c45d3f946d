import fc from 'fast-check';
import {
  getNamedType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isRequiredArgument,
} from 'graphql';
import { isConnection, isEntity, needsHistory, schema } from './selections.js';

// Requests that no one would write on purpose, made from the schema. Each is valid. Some are over a
// limit, which must then refuse them cleanly.

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const fieldsOf = (type) => Object.values(type.getFields()).filter((field) => !needsHistory(field));
const nodeOf = (connection) => getNamedType(connection.getFields().nodes.type);

/** Fields that take a call for each row. They would only run into the limit on calls. */
const CALL_FOR_EACH_ROW =
  /^(sensorLog|wiring|defaultTemplate|results|matchingServers|complianceReports?)$/;
const ROOTS = [
  'devices',
  'devices',
  'servers',
  'chassisList',
  'deployments',
  'deviceGroups',
  'templates',
  'networks',
  'credentials',
];
const WORDS = ['1', 'a', 'blade', 'chassis-01', 'Global', 'PowerEdge', '2.10', ''];

function dice(seed) {
  const rolls = fc.sample(fc.nat(), { seed, numRuns: 4096, unbiased: true });
  let at = 0;
  const below = (count) => rolls[at++ % rolls.length] % count;
  return {
    below,
    pick: (items) => items[below(items.length)],
    oneIn: (count) => below(count) === 0,
  };
}

function requestFrom({ below, pick, oneIn }, scale) {
  const declared = [];
  const variables = {};
  const fragments = [];
  let aliases = 0;
  const scaled = (count) => Math.max(2, Math.round(count * scale));

  function variable(type, value, fallback = '') {
    const name = `v${declared.length}`;
    declared.push(`$${name}: ${type}${fallback && ` = ${fallback}`}`);
    if (value !== undefined) variables[name] = value;
    return `$${name}`;
  }

  let longList: string | undefined;
  function operators(type) {
    const { eq } = type.getFields();
    const operand = getNamedType(eq.type);
    if (isEnumType(operand)) return `{ eq: ${pick(operand.getValues()).name} }`;
    if (['Int', 'Float'].includes(operand.name)) return `{ gt: ${pick([0, 4, 100_000])} }`;
    if (operand.name !== 'String') return `{ isNull: ${pick([true, false])} }`;
    if (oneIn(3)) {
      longList ??= variable('[String!]', [
        ...WORDS,
        ...times(scaled(40_000), (index) => `w${index}`),
      ]);
      return `{ in: ${longList} }`;
    }
    const word = JSON.stringify(pick(WORDS));
    const given = oneIn(5) ? variable('String', pick([undefined, 'a']), pick(['', word])) : word;
    return `{ ${pick(['eq', 'contains', 'icontains', 'startsWith'])}: ${given} }`;
  }

  function filter(type, depth) {
    const fields = type.getFields();
    if ('eq' in fields) return operators(type);
    if ('some' in fields)
      return `{ ${pick(['some', 'every', 'none'])}: ${filter(getNamedType(fields.some.type), depth - 1)} }`;
    if (depth === 4 && oneIn(3)) {
      const one = filter(type, 2);
      return `{ ${pick(['or', 'and'])}: [${times(scaled(pick([3, 200])), () => one)}] }`;
    }
    if (oneIn(12)) return `{ or: [${variable(type.name, pick([undefined, null, {}]), '{}')}] }`;
    if (depth > 0 && oneIn(5)) return `{ not: ${filter(type, depth - 1)} }`;
    const isScalar = (field) => 'eq' in getNamedType(field.type).getFields();
    const choices = fieldsOf(type).filter(
      (field) =>
        isInputObjectType(field.type) &&
        field.name !== 'not' &&
        !CALL_FOR_EACH_ROW.test(field.name),
    );
    const links = choices.filter((field) => !isScalar(field));
    const field = pick(
      depth > 0 && links.length > 0 && !oneIn(3) ? links : choices.filter(isScalar),
    );
    return field ? `{ ${field.name}: ${filter(field.type, depth - 1)} }` : '{}';
  }

  function argumentsOf(field, isRoot) {
    const given = field.args.flatMap(({ name, type }) => {
      const named = getNamedType(type);
      if (name === 'first') return `first: ${pick(isRoot ? [1, 50, scaled(1000)] : [1, 3, 20])}`;
      if (name === 'filter' && oneIn(2)) return `filter: ${filter(named, 4)}`;
      if (name !== 'orderBy' || !oneIn(3)) return [];
      const keys = getNamedType(named.getFields().field.type).getValues();
      const natural = () => ('natural' in named.getFields() ? `natural: ${oneIn(2)}` : '');
      return `orderBy: [${times(pick([1, 30]), () => `{ field: ${pick(keys).name} ${natural()} }`)}]`;
    });
    return given.length > 0 ? `(${given})` : '';
  }

  function field(definition, depth, isRoot = false) {
    const type = getNamedType(definition.type);
    const alias = `a${aliases++}${oneIn(25) ? 'x'.repeat(scaled(2000)) : ''}`;
    const head = `${alias}: ${definition.name}${argumentsOf(definition, isRoot)}`;
    if (!isConnection(type)) return `${head} { ${selection(type, depth - 1)} }`;
    const by = getNamedType(type.getFields().counts.args[0].type).getValues();
    const rows = () => selection(nodeOf(type), depth - 1);
    const parts = [
      pick([
        () => `nodes { ${rows()} }`,
        () => `edges { cursor node { ${rows()} } }`,
        () => 'totalCount',
      ])(),
      pick(['', 'totalCount', 'pageInfo { hasNextPage endCursor }']),
      oneIn(4) && by.length > 0 ? `counts(by: [${pick(by).name}]) { count }` : '',
    ];
    return `${head} { ${parts.join(' ')} }`;
  }

  function selection(type, depth) {
    const usable = fieldsOf(type).filter(
      ({ name, args }) => !args.some(isRequiredArgument) && !CALL_FOR_EACH_ROW.test(name),
    );
    const leaves = usable.filter((entry) => isLeafType(getNamedType(entry.type)));
    const branches = usable.filter((entry) => !leaves.includes(entry));
    const links = branches.filter(
      ({ type }) => isEntity(getNamedType(type)) || isConnection(getNamedType(type)),
    );
    const chosen = new Set(times(pick([1, 3, 20]), () => pick(leaves)?.name ?? '__typename'));
    const count = depth > 0 && branches.length > 0 && aliases < 12 ? pick([1, 1, 2]) : 0;
    const text = [
      ...chosen,
      ...times(count, () => field(pick(links.length > 0 && !oneIn(4) ? links : branches), depth)),
    ].join(' ');
    if (oneIn(12))
      return `__typename ... @include(if: ${variable('Boolean!', oneIn(2))}) { ${text} }`;
    if (!oneIn(4)) return text;
    fragments.push(`fragment F${fragments.length} on ${type.name} { ${text} }`);
    return `...F${fragments.length - 1} ...F${fragments.length - 1}`;
  }

  const roots = schema.getQueryType().getFields();
  const body = times(pick([1, 1, 3]), () => field(roots[pick(ROOTS)], 2 + below(3), true));
  const head = declared.length > 0 ? `query (${declared})` : '';
  return { query: `${head} { ${body.join(' ')} } ${fragments.join(' ')}`, variables };
}

/** `scale` shrinks their lists and pages, for tests. */
export const awkwardRequests = (seed, count, scale = 1) =>
  times(count, (index) => requestFrom(dice(seed * 10_000 + index), scale));

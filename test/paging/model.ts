import fc from 'fast-check';

// What filters and orders mean, written apart from the gateway's own code.

const TEXTS = [
  'A1',
  'a1',
  'B2',
  'a,b',
  'a',
  'b',
  'a&b=c',
  'a+b',
  'a b',
  ' a',
  '',
  '100%',
  'é',
  'Z_9',
];
const HEALTHS = ['GREEN', 'YELLOW', 'RED'];
const DAYS = ['2016-01-01T00:00:00.000Z', '2016-06-06T10:12:18.000Z', '2017-03-04T05:06:07.000Z'];

/** Chassis have attested columns of every kind that matters. Few values make many ties. */
export function chassisRows(count, seed) {
  const pick = (values) => fc.constantFrom(...values, null);
  const row = fc.record({
    serviceTag: pick(TEXTS),
    name: pick(TEXTS),
    health: pick([...HEALTHS, 'MAUVE']),
    managementIPStatic: pick([true, false]),
    defaultPowerCapUpperBoundWatts: pick([0, 5, 10]),
    lastUpdateTime: pick(DAYS),
  });
  return fc
    .sample(row, { numRuns: count, seed, unbiased: true })
    .map((values, index) => ({ ...values, refId: `c${(index * 7919) % 1000}` }));
}

const FIELDS = {
  refId: (row) => row.refId,
  serviceTag: (row) => row.serviceTag,
  name: (row) => row.name,
  health: (row) => (row.health === 'MAUVE' ? 'OTHER' : row.health),
  ipAddressStatic: (row) => row.managementIPStatic,
  powerCapUpperBoundWatts: (row) => row.defaultPowerCapUpperBoundWatts,
  updatedAt: (row) => row.lastUpdateTime,
};

const one = (options) =>
  fc.oneof(...Object.entries(options).map(([name, value]) => fc.record({ [name]: value })));
const equality = (value) => ({
  eq: value,
  in: fc.array(value, { maxLength: 4 }),
  isNull: fc.boolean(),
});
const range = (value) =>
  fc.record({ gt: value, gte: value, lt: value, lte: value }, { requiredKeys: [] });
const text = fc.constantFrom(...TEXTS, 'absent');
const onText = one({ ...equality(text), contains: text, icontains: text, startsWith: text });
const onHealth = one(equality(fc.constantFrom(...HEALTHS, 'UNKNOWN', 'OTHER')));

const leaf = fc.oneof(
  fc.record({ serviceTag: onText }),
  fc.record({ serviceTag: onText, health: onHealth }),
  one({
    name: onText,
    health: onHealth,
    ipAddressStatic: one({ eq: fc.boolean() }),
    powerCapUpperBoundWatts: range(fc.integer({ min: 0, max: 10 })),
    updatedAt: range(fc.constantFrom(...DAYS)),
  }),
  fc.constant({}),
);

export const { filter } = fc.letrec((tie) => ({
  filter: fc.oneof(
    { maxDepth: 2 },
    { arbitrary: leaf, weight: 2 },
    {
      arbitrary: one({
        and: fc.array(tie('filter'), { maxLength: 2 }),
        or: fc.array(tie('filter'), { maxLength: 2 }),
        not: tie('filter'),
      }),
      weight: 1,
    },
  ),
}));

const sortKey = fc.record({
  name: fc.constantFrom('serviceTag', ...Object.keys(FIELDS)),
  direction: fc.constantFrom('ASC', 'DESC'),
});
export const order = fc.oneof(fc.constant([]), fc.array(sortKey, { minLength: 1, maxLength: 3 }));
export const orderBy = (keys) =>
  keys.map(({ name, direction }) => ({
    field: name.replace(/[A-Z]/g, '_$&').toUpperCase(),
    direction,
  }));

const OPERATORS = {
  eq: (value, given) => value === given,
  in: (value, given) => given.includes(value),
  contains: (value, given) => value.includes(given),
  icontains: (value, given) => value.toUpperCase().includes(given.toUpperCase()),
  startsWith: (value, given) => value.indexOf(given) === 0,
  gt: (value, given) => value > given,
  gte: (value, given) => value >= given,
  lt: (value, given) => value < given,
  lte: (value, given) => value <= given,
};

function matches(row, conditions) {
  return Object.entries(conditions).every(([name, given]) => {
    if (name === 'and') return given.every((part) => matches(row, part));
    if (name === 'or') return given.some((part) => matches(row, part));
    if (name === 'not') return !matches(row, given);
    const value = FIELDS[name](row);
    return Object.entries(given).every(([operator, operand]) =>
      operator === 'isNull'
        ? (value === null) === operand
        : value !== null && OPERATORS[operator](value, operand),
    );
  });
}

export function expectedIds(rows, conditions, keys) {
  let result = rows.filter((row) => matches(row, conditions));
  // Stable sorts, from the least significant key to the most.
  for (const { name, direction } of keys.length > 0 ? [...keys, { name: 'refId' }].reverse() : []) {
    const read = FIELDS[name];
    const sign = direction === 'DESC' ? -1 : 1;
    const present = result
      .filter((row) => read(row) !== null)
      .sort((a, b) => sign * ((read(a) > read(b)) - (read(a) < read(b))));
    result = [...present, ...result.filter((row) => read(row) === null)];
  }
  return result.map((row) => row.refId);
}

const PAGE = `query ($filter: ChassisFilter, $orderBy: [ChassisOrder!], $first: Int, $after: String, $last: Int, $before: String, $count: Boolean!) {
  page: chassisList(filter: $filter, orderBy: $orderBy, first: $first, after: $after, last: $last, before: $before) {
    totalCount @include(if: $count)
    nodes { refId }
    pageInfo { hasNextPage hasPreviousPage startCursor endCursor }
  }
}`;

export const readPage = async (data, variables) =>
  (await data(PAGE, { count: false, ...variables })).page;

/** The pages in the list's order, whichever way they were walked. */
export async function walkPages(data, variables, size, backward) {
  const pages = [];
  for (let cursor = null; pages.length < 300; ) {
    const page = await readPage(data, {
      ...variables,
      count: pages.length === 0,
      ...(backward ? { last: size, before: cursor } : { first: size, after: cursor }),
    });
    pages.push(page);
    if (!(backward ? page.pageInfo.hasPreviousPage : page.pageInfo.hasNextPage)) {
      return { totalCount: pages[0].totalCount, pages: backward ? pages.reverse() : pages };
    }
    cursor = backward ? page.pageInfo.startCursor : page.pageInfo.endCursor;
  }
  throw new Error('The pages do not end.');
}

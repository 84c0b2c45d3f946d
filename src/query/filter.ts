import { isScalar, readOrNull, type ScalarField, type Shape } from '../asm/model/fields.js';
import { isRow, type Row } from '../asm/wire/value.js';
import { badInput } from '../base/errors.js';
import { onceFor, remember } from '../base/remember.js';

export type Scalar = string | number | boolean;

/** The operators on one field, all of which must hold. Dates are epoch milliseconds. */
export interface Operators {
  eq?: Scalar;
  in?: Scalar[];
  contains?: string;
  icontains?: string;
  startsWith?: string;
  gt?: number;
  gte?: number;
  lt?: number;
  lte?: number;
  isNull?: boolean;
}

export interface FilterLink {
  to: Shape;
  arity: 'one' | 'list' | 'connection';
}

export interface FieldCondition {
  kind: 'field';
  name: string;
  field: ScalarField;
  operators: Operators;
  holds(value: Scalar | null): boolean;
}

/** Holds if some linked row meets `condition`. `every` and `none` are written in terms of it. */
export interface LinkCondition<Link> {
  kind: 'link';
  link: Link;
  condition: Condition<Link>;
}

export type Condition<Link = unknown> =
  | { kind: 'and' | 'or'; parts: Condition<Link>[] }
  | { kind: 'not'; part: Condition<Link> }
  | FieldCondition
  | LinkCondition<Link>;

export const readScalar = (field: ScalarField, row: Row) => readOrNull<Scalar | null>(field, row);

export const setOf = onceFor((values: readonly Scalar[]) => new Set(values));

function fieldCondition(name: string, field: ScalarField, given: Row): FieldCondition {
  const nullOperator = Object.keys(given).find((operator) => given[operator] === null);
  if (nullOperator) {
    throw badInput(
      `The filter on ${name} has ${nullOperator}: null. Use isNull to find missing values, or leave ${nullOperator} out.`,
    );
  }
  const operators: Operators = given;
  const { eq, contains, startsWith, gt, gte, lt, lte, isNull } = operators;
  const among = operators.in && setOf(operators.in);
  const { icontains } = operators;
  let folded: string | undefined;
  // A long variable may be used many times, so it is folded only for a value that could hold it.
  const holdsFolded = (text: string, part: string) => {
    if (part.length > 2 * text.length) return false;
    folded ??= part.toLowerCase();
    return text.toLowerCase().includes(folded);
  };
  const needsValue = Object.entries(given).some(([key, x]) => key !== 'isNull' && x !== undefined);
  const holds = (value: Scalar | null) =>
    value === null
      ? isNull !== false && !needsValue
      : isNull !== true &&
        (eq === undefined || value === eq) &&
        (among === undefined || among.has(value)) &&
        (contains === undefined || String(value).includes(contains)) &&
        (icontains === undefined || holdsFolded(String(value), icontains)) &&
        (startsWith === undefined || String(value).startsWith(startsWith)) &&
        (gt === undefined || Number(value) > gt) &&
        (gte === undefined || Number(value) >= gte) &&
        (lt === undefined || Number(value) < lt) &&
        (lte === undefined || Number(value) <= lte);
  return { kind: 'field', name, field, operators, holds };
}

/** Alternatives that go through one link become one trip through it. */
function anyOf<Link>(alternatives: Condition<Link>[]): Condition<Link> {
  const parts: Condition<Link>[] = [];
  const byLink = new Map<Link, Condition<Link>[]>();
  for (const alternative of alternatives) {
    const [only, ...others] = conjuncts(alternative);
    if (only?.kind !== 'link' || others.length > 0) parts.push(alternative);
    else remember(byLink, only.link, () => []).push(only.condition);
  }
  for (const [link, inner] of byLink) parts.push({ kind: 'link', link, condition: anyOf(inner) });
  return { kind: 'or', parts };
}

/** Turns a filter input into a tree. A part that is null counts as left out. */
export function compileFilter<Link extends FilterLink>(
  shape: Shape,
  input: unknown,
  linkOf: (shape: Shape, name: string) => Link | undefined,
): Condition<Link> {
  const not = (part: Condition<Link>): Condition<Link> => ({ kind: 'not', part });
  const compile = (part: unknown) => compileFilter(shape, part, linkOf);

  function throughLink(link: Link, given: Row): Condition<Link>[] {
    const inner = (part: unknown) => compileFilter(link.to, part, linkOf);
    const some = (condition: Condition<Link>): Condition<Link> => ({
      kind: 'link',
      link,
      condition,
    });
    if (link.arity === 'one') return [some(inner(given))];
    return [
      ...(given.some ? [some(inner(given.some))] : []),
      ...(given.none ? [not(some(inner(given.none)))] : []),
      ...(given.every ? [not(some(not(inner(given.every))))] : []),
    ];
  }

  const parts = Object.entries(isRow(input) ? input : {}).flatMap(
    ([name, given]): Condition<Link>[] => {
      if (Array.isArray(given))
        return [
          name === 'or' ? anyOf(given.map(compile)) : { kind: 'and', parts: given.map(compile) },
        ];
      if (!isRow(given)) return [];
      if (name === 'not') return [not(compile(given))];
      const link = linkOf(shape, name);
      if (link) return throughLink(link, given);
      const field = shape.fields[name];
      if (field && isScalar(field)) return [fieldCondition(name, field, given)];
      throw badInput(`${shape.name} cannot be filtered by ${name}.`);
    },
  );
  return { kind: 'and', parts };
}

/** The conditions that every matching row must meet. None means that all rows match. */
export function conjuncts<Link>(condition: Condition<Link>): Condition<Link>[] {
  const isJoined =
    condition.kind === 'and' || (condition.kind === 'or' && condition.parts.length === 1);
  return isJoined ? condition.parts.flatMap(conjuncts) : [condition];
}

/** A condition that needs nothing but the row, and about how many fields it reads. */
export interface RowTest {
  holds(row: Row): boolean;
  reads: number;
}

export function joinTests(kind: 'and' | 'or', tests: readonly RowTest[]): RowTest {
  const decisive = kind === 'or';
  const holds = (row: Row) => {
    for (const test of tests) if (test.holds(row) === decisive) return decisive;
    return !decisive;
  };
  return { holds, reads: tests.reduce((sum, { reads }) => sum + reads, 0) };
}

/** Null for a condition that hangs on a link. */
export const rowTestOf = onceFor((condition: Condition): RowTest | null => {
  switch (condition.kind) {
    case 'field':
      return { holds: (row) => condition.holds(readScalar(condition.field, row)), reads: 1 };
    case 'link':
      return null;
    case 'not': {
      const inner = rowTestOf(condition.part);
      return inner && { holds: (row) => !inner.holds(row), reads: inner.reads };
    }
    default: {
      const tests = condition.parts.map(rowTestOf);
      return tests.every((test) => test !== null) ? joinTests(condition.kind, tests) : null;
    }
  }
});

import { isScalar, readOrNull, type ScalarField, type Shape } from '../asm/model/fields.js';
import { isRow, type Row } from '../asm/wire/value.js';
import { badInput } from '../base/errors.js';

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

function fieldCondition(name: string, field: ScalarField, given: Row): FieldCondition {
  const nullOperator = Object.keys(given).find((operator) => given[operator] === null);
  if (nullOperator) {
    throw badInput(
      `The filter on ${name} has ${nullOperator}: null. Use isNull to find missing values, or leave ${nullOperator} out.`,
    );
  }
  const operators: Operators = given;
  const { eq, contains, startsWith, gt, gte, lt, lte, isNull } = operators;
  const among = operators.in && new Set(operators.in);
  const folded = operators.icontains?.toLowerCase();
  const needsValue = Object.entries(given).some(([key, x]) => key !== 'isNull' && x !== undefined);
  const holds = (value: Scalar | null) =>
    value === null
      ? isNull !== false && !needsValue
      : isNull !== true &&
        (eq === undefined || value === eq) &&
        (among === undefined || among.has(value)) &&
        (contains === undefined || String(value).includes(contains)) &&
        (folded === undefined || String(value).toLowerCase().includes(folded)) &&
        (startsWith === undefined || String(value).startsWith(startsWith)) &&
        (gt === undefined || Number(value) > gt) &&
        (gte === undefined || Number(value) >= gte) &&
        (lt === undefined || Number(value) < lt) &&
        (lte === undefined || Number(value) <= lte);
  return { kind: 'field', name, field, operators, holds };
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
        return [{ kind: name === 'or' ? 'or' : 'and', parts: given.map(compile) }];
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

/** Whether a row matches or, if that hangs on a link that has not been followed, that link. */
export function evaluate<Link>(
  condition: Condition<Link>,
  row: Row,
  followed: (link: LinkCondition<Link>, row: Row) => boolean | undefined,
): boolean | LinkCondition<Link> {
  switch (condition.kind) {
    case 'field':
      return condition.holds(readScalar(condition.field, row));
    case 'link':
      return followed(condition, row) ?? condition;
    case 'not': {
      const result = evaluate(condition.part, row, followed);
      return typeof result === 'boolean' ? !result : result;
    }
    default: {
      const decisive = condition.kind === 'or';
      let open: LinkCondition<Link> | undefined;
      for (const part of condition.parts) {
        const result = evaluate(part, row, followed);
        if (result === decisive) return decisive;
        if (typeof result !== 'boolean') open ??= result;
      }
      return open ?? !decisive;
    }
  }
}

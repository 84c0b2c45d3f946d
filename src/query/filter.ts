import {
  isScalar,
  type ManyField,
  type OneField,
  readOrNull,
  type ScalarField,
  type Shape,
  type TextsField,
  verbatim,
} from '../asm/model/fields.js';
import { isRow, type Row } from '../asm/wire/value.js';
import { badInput } from '../base/errors.js';
import { onceFor, remember, rememberingLast } from '../base/remember.js';
import { notationOf } from './notations.js';
import { type Operators, type Scalar, testOf } from './operators.js';

export type { Scalar };

export interface FilterLink {
  to: Shape;
  /** A `value` leads to a row that holds the field of the link's own name, where the first may not. */
  arity: 'one' | 'list' | 'connection' | 'value';
  /** For a list of parts: the link to take where these fields of them are read, which may be dearer. */
  forFields?(names: readonly string[]): this;
}

export interface FieldCondition {
  kind: 'field';
  name: string;
  field: ScalarField;
  operators: Operators;
  read(row: Row): Scalar | null;
  holds(value: Scalar | null): boolean;
}

/** Holds if some linked row meets `condition`. `every` and `none` are written in terms of it. */
export interface LinkCondition<Link> {
  kind: 'link';
  link: Link;
  condition: Condition<Link>;
}

/** Holds if some part that the row itself holds meets `condition`. */
export interface PartCondition<Link> {
  kind: 'part';
  partsOf(row: Row): Row[];
  condition: Condition<Link>;
}

type Trip<Link> = PartCondition<Link> | LinkCondition<Link>;

export type Condition<Link = unknown> =
  | { kind: 'and' | 'or'; parts: Condition<Link>[] }
  | { kind: 'not'; part: Condition<Link> }
  | FieldCondition
  | Trip<Link>;

export const readScalar = (field: ScalarField, row: Row) => readOrNull<Scalar | null>(field, row);

const fieldCondition = (
  name: string,
  field: ScalarField,
  operators: Operators,
): FieldCondition => ({
  kind: 'field',
  name,
  field,
  operators,
  read: (row) => readScalar(field, row),
  holds: testOf(name, operators, notationOf(field)),
});

const ITEM = verbatim('item', 'A text in a list.');

/** One function for each field, so that conditions on the same parts can be told. */
const partsIn = onceFor((field: TextsField | ManyField | OneField) => (row: Row): Row[] => {
  if (field.kind === 'texts') return (readOrNull(field, row) ?? []).map((item) => ({ item }));
  if (field.kind === 'many') return readOrNull(field, row) ?? [];
  const part = readOrNull(field, row);
  return part ? [part] : [];
});

/** Alternatives share their trips through a link or into parts, and their reads of a field. */
function anyOf<Link>(alternatives: Condition<Link>[]): Condition<Link> {
  const parts: Condition<Link>[] = [];
  const trips = new Map<unknown, { trip: Trip<Link>; inner: Condition<Link>[] }>();
  const reads = new Map<ScalarField, FieldCondition['read']>();
  for (const alternative of alternatives) {
    const [only, ...others] = conjuncts(alternative);
    if (others.length === 0 && (only?.kind === 'link' || only?.kind === 'part')) {
      const way = only.kind === 'link' ? only.link : only.partsOf;
      remember(trips, way, () => ({ trip: only, inner: [] })).inner.push(only.condition);
    } else if (others.length === 0 && only?.kind === 'field') {
      parts.push({ ...only, read: remember(reads, only.field, () => rememberingLast(only.read)) });
    } else parts.push(alternative);
  }
  for (const { trip, inner } of trips.values()) parts.push({ ...trip, condition: anyOf(inner) });
  return { kind: 'or', parts };
}

const not = <Link>(part: Condition<Link>): Condition<Link> => ({ kind: 'not', part });

function quantified<Link>(
  { some, none, every }: Row,
  compile: (given: Row) => Condition<Link>,
  anyMeets: (condition: Condition<Link>) => Condition<Link>,
): Condition<Link>[] {
  return [
    ...(isRow(some) ? [anyMeets(compile(some))] : []),
    ...(isRow(none) ? [not(anyMeets(compile(none)))] : []),
    ...(isRow(every) ? [not(anyMeets(not(compile(every))))] : []),
  ];
}

/** Turns a filter input into a tree. A part that is null counts as left out. */
export function compileFilter<Link extends FilterLink>(
  shape: Shape,
  input: unknown,
  linkOf: (shape: Shape, name: string) => Link | undefined,
): Condition<Link> {
  const on = (other: Shape) => (given: unknown) => compileFilter(other, given, linkOf);

  function onField(name: string, given: Row): Condition<Link>[] {
    const field = shape.fields[name];
    if (!field || field.kind === 'json')
      throw badInput(`${shape.name} cannot be filtered by ${name}.`);
    if (isScalar(field)) return [fieldCondition(name, field, given)];
    const partsOf = partsIn(field);
    const some = (condition: Condition<Link>): Condition<Link> => ({
      kind: 'part',
      partsOf,
      condition,
    });
    if (field.kind === 'texts')
      return quantified(given, (operators) => fieldCondition(name, ITEM, operators), some);
    return field.kind === 'one'
      ? [some(on(field.shape)(given))]
      : quantified(given, on(field.shape), some);
  }

  function onLink(name: string, link: Link, given: Row): Condition<Link>[] {
    const some = (condition: Condition<Link>): Condition<Link> => ({
      kind: 'link',
      link,
      condition,
    });
    if (link.arity === 'value') return onField(name, given).map(some);
    return link.arity === 'one' ? [some(on(link.to)(given))] : quantified(given, on(link.to), some);
  }

  const parts = Object.entries(isRow(input) ? input : {}).flatMap(
    ([name, given]): Condition<Link>[] => {
      if (Array.isArray(given)) {
        const parts = given.map(on(shape));
        return [name === 'or' ? anyOf(parts) : { kind: 'and', parts }];
      }
      if (!isRow(given)) return [];
      if (name === 'not') return [not(on(shape)(given))];
      const link = linkOf(shape, name);
      if (!link) return onField(name, given);
      return onLink(name, link.forFields?.(namesIn(Object.values(given))) ?? link, given);
    },
  );
  return { kind: 'and', parts };
}

/** The fields and links of its own shape that a filter input reads. */
export const namesIn = (input: unknown): string[] =>
  Array.isArray(input)
    ? input.flatMap(namesIn)
    : Object.entries(isRow(input) ? input : {}).flatMap(([name, given]) =>
        ['and', 'or', 'not'].includes(name) ? namesIn(given) : name,
      );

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

/** A guess, for cutting work into slices. */
const PARTS_IN_A_ROW = 8;

/** Null for a condition that hangs on a link. */
export const rowTestOf = onceFor((condition: Condition): RowTest | null => {
  switch (condition.kind) {
    case 'field':
      return { holds: (row) => condition.holds(condition.read(row)), reads: 1 };
    case 'link':
      return null;
    case 'part': {
      const inner = rowTestOf(condition.condition);
      return (
        inner && {
          holds: (row) => condition.partsOf(row).some(inner.holds),
          reads: PARTS_IN_A_ROW * (1 + inner.reads),
        }
      );
    }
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

import { LRUCache } from 'lru-cache';
import type { Notation } from '../asm/model/fields.js';
import { badInput } from '../base/errors.js';
import { onceFor, remember, rememberingLast } from '../base/remember.js';
import type { AddressKind } from './addresses.js';
import { addressKindOf, keyIn } from './notations.js';
import { subnetTest } from './subnet.js';

export type Scalar = string | number | boolean;

/** The operators on one field, all of which must hold. Dates are epoch milliseconds. */
export interface Operators {
  eq?: Scalar;
  in?: Scalar[];
  ieq?: string;
  contains?: string;
  icontains?: string;
  startsWith?: string;
  endsWith?: string;
  inSubnet?: string;
  gt?: number | string;
  gte?: number | string;
  lt?: number | string;
  lte?: number | string;
  isNull?: boolean;
}

type Test = (value: Scalar) => boolean;
type Makers = { [Name in keyof Operators]-?: (operand: NonNullable<Operators[Name]>) => Test };

export const setOf = onceFor((values: readonly Scalar[]) => new Set(values));

/** One long variable may be the operand of many conditions, and is then converted once. */
function rememberingLong<Value extends object | string>(
  convert: (text: string) => Value,
): (text: string) => Value {
  const long = new LRUCache<string, Value>({
    maxSize: 8 << 20,
    sizeCalculation: (_, text) => text.length,
  });
  return (text) =>
    text.length < 1000 ? convert(text) : remember<string, Value>(long, text, () => convert(text));
}

const folded = (text: string) => text.toLowerCase();

function onFolded(holds: (text: string, operand: string) => boolean) {
  return (given: string): Test => {
    const operand = foldedOperand(given);
    return (value) => holds(foldedValue(String(value)), operand);
  };
}

function boundsBy(keyOf: (text: string) => string) {
  const [keyOfOperand, keyOfValue] = [rememberingLong(keyOf), rememberingLast(keyOf)];
  const bound =
    (holds: (value: number | string, limit: number | string) => boolean) =>
    (given: number | string): Test => {
      if (typeof given === 'number') return (value) => holds(Number(value), given);
      const limit = keyOfOperand(given);
      return (value) => holds(keyOfValue(String(value)), limit);
    };
  return {
    gt: bound((value, limit) => value > limit),
    gte: bound((value, limit) => value >= limit),
    lt: bound((value, limit) => value < limit),
    lte: bound((value, limit) => value <= limit),
  };
}

const foldedOperand = rememberingLong(folded);
const foldedValue = rememberingLast(folded);

const ON_TEXT: Makers = {
  eq: (operand) => (value) => value === operand,
  in: (operands) => {
    const among = setOf(operands);
    return (value) => among.has(value);
  },
  ieq: onFolded((text, operand) => text === operand),
  contains: (operand) => (value) => String(value).includes(operand),
  icontains: onFolded((text, operand) => text.includes(operand)),
  startsWith: (operand) => (value) => String(value).startsWith(operand),
  endsWith: (operand) => (value) => String(value).endsWith(operand),
  inSubnet: (subnet) => {
    const holds = subnetTest(subnet);
    return (value) => holds(String(value).trim());
  },
  ...boundsBy(keyIn(undefined)),
  isNull: (isNull) => () => !isNull,
};

/** What matches as text still does, and so does any other spelling of the address. */
function onAddresses(kind: AddressKind): Partial<Makers> {
  const [meantBy, partsOf] = [rememberingLong(kind.meantBy), rememberingLong(kind.parts)];
  const [canonical, spellings] = [rememberingLast(kind.canonical), rememberingLast(kind.spellings)];
  const meantByAny = onceFor(
    (operands: Scalar[]) =>
      new Set([...setOf(operands)].flatMap((given) => meantBy(String(given)))),
  );
  const eq = (operand: Scalar): Test => {
    const meant = meantBy(String(operand));
    return (value) => meant.includes(canonical(String(value)));
  };
  const inPart =
    (name: 'includes' | 'startsWith' | 'endsWith') =>
    (operand: string): Test => {
      const parts = partsOf(operand);
      return (value) =>
        parts.some((part) => spellings(String(value)).some((text) => text[name](part)));
    };
  const orAsText =
    (
      name: 'ieq' | 'contains' | 'icontains' | 'startsWith' | 'endsWith',
      make: (operand: string) => Test,
    ) =>
    (operand: string): Test => {
      const [asText, asAddress] = [ON_TEXT[name](operand), make(operand)];
      return (value) => asText(value) || asAddress(value);
    };
  return {
    eq,
    in: (operands) => {
      const among = meantByAny(operands);
      return (value) => among.has(canonical(String(value)));
    },
    ieq: orAsText('ieq', eq),
    contains: orAsText('contains', inPart('includes')),
    icontains: orAsText('icontains', inPart('includes')),
    startsWith: orAsText('startsWith', inPart('startsWith')),
    endsWith: orAsText('endsWith', inPart('endsWith')),
  };
}

const makers = new Map<Notation | undefined, Makers>();

const makersFor = (notation: Notation | undefined) =>
  remember(makers, notation, () => {
    const kind = addressKindOf(notation);
    return { ...ON_TEXT, ...boundsBy(keyIn(notation)), ...(kind && onAddresses(kind)) };
  });

/** Only `isNull` matches a missing value. */
export function testOf(
  fieldName: string,
  operators: Operators,
  notation?: Notation,
): (value: Scalar | null) => boolean {
  const given = Object.entries(operators).filter(([, operand]) => operand !== undefined);
  const tests = given.map(([name, operand]) => {
    if (operand !== null) return makersFor(notation)[name as keyof Operators](operand as never);
    throw badInput(
      `The filter on ${fieldName} has ${name}: null. Use isNull to find missing values, or leave ${name} out.`,
    );
  });
  const takesNull = given.every(([name, operand]) => name === 'isNull' && operand === true);
  return (value) => (value === null ? takesNull : tests.every((test) => test(value)));
}

import { LRUCache } from 'lru-cache';
import { badInput } from '../base/errors.js';
import { onceFor, remember, rememberingLast } from '../base/remember.js';
import { naturalKey } from './natural.js';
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
function rememberingLong(convert: (text: string) => string): (text: string) => string {
  const long = new LRUCache<string, string>({
    maxSize: 8 << 20,
    sizeCalculation: (_, text) => text.length,
  });
  return (text) =>
    text.length < 1000 ? convert(text) : remember<string, string>(long, text, () => convert(text));
}

const folded = (text: string) => text.toLowerCase();

function onFolded(holds: (text: string, operand: string) => boolean) {
  return (given: string): Test => {
    const operand = foldedOperand(given);
    return (value) => holds(foldedValue(String(value)), operand);
  };
}

function bound(holds: (value: number | string, limit: number | string) => boolean) {
  return (given: number | string): Test => {
    if (typeof given === 'number') return (value) => holds(Number(value), given);
    const limit = naturalOperand(given);
    return (value) => holds(naturalValue(String(value)), limit);
  };
}

const foldedOperand = rememberingLong(folded);
const naturalOperand = rememberingLong(naturalKey);
const foldedValue = rememberingLast(folded);
const naturalValue = rememberingLast(naturalKey);

const TESTS: Makers = {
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
  gt: bound((value, limit) => value > limit),
  gte: bound((value, limit) => value >= limit),
  lt: bound((value, limit) => value < limit),
  lte: bound((value, limit) => value <= limit),
  isNull: (isNull) => () => !isNull,
};

/** Only `isNull` matches a missing value. */
export function testOf(fieldName: string, operators: Operators): (value: Scalar | null) => boolean {
  const given = Object.entries(operators).filter(([, operand]) => operand !== undefined);
  const tests = given.map(([name, operand]) => {
    if (operand !== null) return TESTS[name as keyof Operators](operand as never);
    throw badInput(
      `The filter on ${fieldName} has ${name}: null. Use isNull to find missing values, or leave ${name} out.`,
    );
  });
  const takesNull = given.every(([name, operand]) => name === 'isNull' && operand === true);
  return (value) => (value === null ? takesNull : tests.every((test) => test(value)));
}

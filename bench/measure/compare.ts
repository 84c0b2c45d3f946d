export type Path = readonly (string | number)[];

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/**
 * Describes the first place where two answers differ. A null is excused where an error lies at or
 * below it, since GraphQL lets an error empty its parents.
 */
export function firstDifference(
  expected: unknown,
  actual: unknown,
  errorPaths: readonly Path[] = [],
  path: Path = [],
): string | undefined {
  if (expected === actual) return undefined;
  const isBelow = (error: Path) => path.every((step, at) => String(step) === String(error[at]));
  if (actual === null && errorPaths.some(isBelow)) return undefined;
  if (!isObject(expected) || !isObject(actual)) {
    const show = (value: unknown) => JSON.stringify(value)?.slice(0, 200);
    return `${path.join('.') || 'the answer'} is ${show(actual)}, not ${show(expected)}`;
  }
  for (const key of new Set([...Object.keys(expected), ...Object.keys(actual)])) {
    if (expected[key] === actual[key]) continue;
    const difference = firstDifference(expected[key], actual[key], errorPaths, [...path, key]);
    if (difference) return difference;
  }
  return undefined;
}

export function assertSame(what: string, expected: unknown, actual: unknown): void {
  const isEmpty = isObject(expected) ? Object.keys(expected).length === 0 : !expected;
  if (isEmpty) throw new Error(`${what}: nothing to compare.`);
  const difference = firstDifference(expected, actual);
  if (difference) throw new Error(`${what}: ${difference}.`);
}

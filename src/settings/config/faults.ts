import type { z } from 'zod';
import { isRow } from '../../asm/wire/value.js';
import { nearestName } from '../../base/nearest.js';
import { MIN_TOKEN_LENGTH } from '../token.js';
import type { UnknownName } from './form.js';

export type Path = readonly PropertyKey[];

export interface Fault {
  /** What to point at. */
  path: Path;
  message: string;
}

const NOT_SHOWN = '(not shown, as it could be a secret)';
const LISTED_NAMES = 20;

export const pathText = (path: Path) =>
  path
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
    .join('')
    .slice(1) || 'the top level';

export const faultAt = (path: Path, problem: string): Fault => ({
  path,
  message: `${pathText(path)} ${problem}.`,
});

export const valueAt = (data: unknown, path: Path): unknown =>
  path.reduce<unknown>(
    (value, key) => (value && typeof value === 'object' ? Reflect.get(value, key) : undefined),
    data,
  );

/** A slip can put a secret where a name belongs, so only a name that cannot be one is repeated. */
function unknownName(given: string, { kind, known }: UnknownName, place: Path, isSafe: boolean) {
  const meant = nearestName(given, known);
  const isShown = isSafe || (meant && given.length <= meant.length + 3);
  const choices = known.length <= LISTED_NAMES ? ` The ${kind}s are ${known.join(', ')}.` : '';
  return `${pathText(place)} has an unknown ${kind} ${isShown ? JSON.stringify(given) : NOT_SHOWN}.${meant ? ` Did you mean ${meant}?` : choices}`;
}

const isShort = (name: string) => name.length < MIN_TOKEN_LENGTH;

export const unknownNameAt = (path: Path, given: string, names: UnknownName): Fault => ({
  path,
  message: unknownName(given, names, path, isShort(given)),
});

function unknownKey(key: string, place: Path, known: string[], data: unknown): Fault {
  const path = [...place, key];
  // Between braces, a comma in a secret makes a key without a value of what follows it.
  const isSafe = isShort(key) && valueAt(data, path) !== null;
  return { path, message: unknownName(key, { kind: 'key', known }, place, isSafe) };
}

const isOtherKind = ({ code, path }: z.core.$ZodIssue) =>
  path.length === 0 && (code === 'invalid_type' || code === 'invalid_value');

/** What zod found in `data`, in the words of the file. */
export function faultsOf(issues: z.core.$ZodIssue[], data: unknown, base: Path = []): Fault[] {
  return issues.flatMap((issue) => {
    const path = [...base, ...issue.path];
    const value = valueAt(data, path);
    if (issue.code === 'unrecognized_keys')
      return issue.keys.map((key) => unknownKey(key, path, issue.message.split(', '), data));
    if (issue.code === 'invalid_key') return faultsOf(issue.issues, data, path);
    if (issue.code === 'invalid_union') {
      const meant = issue.errors.find((branch) => !branch.some(isOtherKind));
      if (meant) return faultsOf(meant, data, path);
    }
    if (issue.code === 'custom' && issue.params && typeof value === 'string') {
      const isSafe = isShort(value) || !['tokens', 'webhooks'].includes(String(path[0]));
      return { path, message: unknownName(value, issue.params as UnknownName, path, isSafe) };
    }
    if (value === undefined) return faultAt(path, 'is missing');
    return faultAt(path, value === null ? `has no value. It ${issue.message}` : issue.message);
  });
}

/** zod passes over this key, and would drop what is under it without a word. */
export function reservedKeys(data: unknown): Fault[] {
  return [['roles'], ['oidc', 'roles']]
    .filter((path) => {
      const names = valueAt(data, path);
      return isRow(names) && Object.hasOwn(names, '__proto__');
    })
    .map((path) => faultAt([...path, '__proto__'], 'cannot be used as a name'));
}

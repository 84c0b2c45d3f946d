import { z } from 'zod';
import { isRow } from '../../asm/wire/value.js';
import { badInput } from '../../base/errors.js';

const UNIT_MS = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };
const dateTime = z.iso.datetime({ offset: true });

function parseTime(given: unknown): number {
  const text = typeof given === 'string' ? given : '';
  const [, count, unit] = /^(\d{1,6})([smhdw])$/.exec(text) ?? [];
  if (unit) return Date.now() - Number(count) * UNIT_MS[unit as keyof typeof UNIT_MS];
  // A URL turns an unescaped `+` into a space. RFC 3339 allows lower case, and a space for `T`.
  const time = text
    .toUpperCase()
    .replace(/ (?=\d\d:\d\d$)/, '+')
    .replace(' ', 'T');
  if (!dateTime.safeParse(time).success)
    throw badInput(
      '`at` must be a time with its zone, such as 2026-01-31T08:00:00Z, or a span such as 90m, 24h or 7d.',
    );
  if (Date.parse(time) > Date.now())
    throw badInput(`\`at\` is in the future. It is now ${new Date().toISOString()}.`);
  return Date.parse(time);
}

function parseKey(given: unknown): string {
  if (typeof given === 'string' && given !== '') return given;
  throw badInput('`appliance` must be the key of one appliance.');
}

function parsePartial(given: unknown): boolean {
  if (given === true || given === 'true') return true;
  if (given === false || given === 'false') return false;
  throw badInput('`partial` must be true or false.');
}

/** Each is a parameter of the URL, a key of `extensions`, and an option of `execute` and of an export. */
const PARSERS = { at: parseTime, appliance: parseKey, partial: parsePartial };

type Key = keyof typeof PARSERS;
export const SCOPE_KEYS = Object.keys(PARSERS) as Key[];

/** What a request asks about, beside its document. */
export type Scope = { [Name in Key]?: ReturnType<(typeof PARSERS)[Name]> };
export type GivenScope = { [Name in Key]?: unknown };

/** A URL has only text, so `true` there agrees with the boolean elsewhere. */
const textOf = (value: unknown) =>
  JSON.stringify(typeof value === 'boolean' ? String(value) : value);

/** The scope's keys, from all the places that may hold them. They must not disagree. */
export function givenScope(...places: unknown[]): GivenScope {
  const given: GivenScope = {};
  for (const key of SCOPE_KEYS) {
    const [value, ...others] = places
      .flatMap((place) =>
        place instanceof URLSearchParams ? place.getAll(key) : [isRow(place) ? place[key] : null],
      )
      .filter((each) => each !== undefined && each !== null);
    if (others.some((other) => textOf(other) !== textOf(value)))
      throw badInput(`\`${key}\` is given twice.`);
    if (value !== undefined) given[key] = value;
  }
  return given;
}

/** The operations of a batch share their reads, and so their scope. */
export function sharedScope([first = {}, ...others]: GivenScope[]): GivenScope {
  for (const key of SCOPE_KEYS)
    if (others.some((other) => textOf(other[key]) !== textOf(first[key])))
      throw badInput(`All operations of a batch must have the same \`${key}\`.`);
  return first;
}

export const parseScope = (given: GivenScope): Scope =>
  Object.fromEntries(
    SCOPE_KEYS.filter((key) => key in given).map((key) => [key, PARSERS[key](given[key])]),
  );

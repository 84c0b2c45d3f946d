import { isDeepStrictEqual } from 'node:util';
import type { Resource } from '../../asm/model/resource.js';
import { VOLATILE_PROPERTIES, volatileOf } from '../../asm/resources/volatile.js';
import { markMasked, NEVER_STORED } from '../../asm/wire/stored.js';
import { isRow, type Row } from '../../asm/wire/value.js';
import { markComplete } from '../kept-rows.js';
import { isStablySame, stableText } from '../stable-text.js';
import type { RowVersion } from './archive.js';
import { maskRow } from './mask.js';

/** For a list: how many parts in a row have these volatile values. */
type Run = [count: number, values: unknown];

/** An order that neither ASM's order nor a volatile value changes, as positions in the list. */
function stableOrder(items: unknown[]): number[] {
  const texts = items.map(stableText);
  return [...texts.keys()].sort((a, b) => {
    const [x = '', y = ''] = [texts[a], texts[b]];
    return x < y ? -1 : Number(x > y);
  });
}

/** The volatile properties of a value, where they stand in it. Undefined if it has none. */
function volatileIn(value: unknown, names = VOLATILE_PROPERTIES): unknown {
  if (Array.isArray(value)) {
    const found = value.map((item) => volatileIn(item));
    if (found.every((each) => isDeepStrictEqual(each, found[0])))
      return found[0] === undefined ? undefined : [[found.length, found[0]]];
    const runs: Run[] = [];
    for (const position of stableOrder(value)) {
      const [last, values] = [runs.at(-1), found[position] ?? null];
      if (last && isDeepStrictEqual(last[1], values)) last[0] += 1;
      else runs.push([1, values]);
    }
    return runs;
  }
  if (!isRow(value)) return undefined;
  let found: Row | undefined;
  for (const name in value) {
    const inner = names.has(name) ? value[name] : volatileIn(value[name]);
    if (inner === undefined) continue;
    found ??= {};
    found[name] = inner;
  }
  return found;
}

/** Gives each volatile property what `choose` makes of its own value and the later one. */
function layOver(
  value: unknown,
  later: unknown,
  choose: (first: unknown, last: unknown) => unknown,
  names = VOLATILE_PROPERTIES,
): void {
  if (Array.isArray(value)) {
    const runs = (Array.isArray(later) ? later : []) as Run[];
    const values = runs.flatMap(([count, each]) => Array<unknown>(count).fill(each));
    const order = runs.length > 1 ? stableOrder(value) : [...value.keys()];
    for (const [rank, position] of order.entries()) layOver(value[position], values[rank], choose);
  } else if (isRow(value)) {
    const values = isRow(later) ? later : {};
    for (const name in value)
      if (typeof value[name] === 'object' && !names.has(name))
        layOver(value[name], values[name], choose);
    for (const name of names)
      if (name in value || name in values) value[name] = choose(value[name], values[name]);
  }
}

/** `volatile` can be laid over the `body` of any row from which this one differs by no 'version'. */
export function encodeRow(
  resource: Resource,
  row: Row,
): { readonly body: string; readonly volatile: string } {
  const masked = maskRow(resource, row);
  // A commit stores one or the other.
  return {
    get body() {
      return JSON.stringify(masked);
    },
    get volatile() {
      return JSON.stringify(volatileIn(masked, volatileOf(resource)) ?? {});
    },
  };
}

/** What it takes to store `after` in place of `before`. Either may be from disk. */
export function storedDifference(
  resource: Resource,
  before: Row,
  after: Row,
): 'none' | 'volatile' | 'version' {
  if (before === after) return 'none';
  const [was, is] = [maskRow(resource, before), maskRow(resource, after)];
  const names = volatileOf(resource);
  if (!isStablySame(was, is, names)) return 'version';
  return isDeepStrictEqual(volatileIn(was, names), volatileIn(is, names)) ? 'none' : 'volatile';
}

const latest = (_: unknown, last: unknown) => last;
/** A date does not come back, so one that is as it began has not changed in between. */
const ifUnchanged = (first: unknown, last: unknown) =>
  isDeepStrictEqual(first, last) ? first : NEVER_STORED;

/** A stored row as the mirror keeps one: as it was at a time or, without one, as it was last seen. */
export function decodeRow(
  resource: Resource,
  { body, volatile }: RowVersion,
  at = Number.POSITIVE_INFINITY,
): Row {
  const row: Row = JSON.parse(body);
  if (volatile && at >= volatile.firstChangedAt)
    layOver(
      row,
      JSON.parse(volatile.values),
      at >= volatile.lastChangedAt ? latest : ifUnchanged,
      volatileOf(resource),
    );
  markMasked(row);
  markComplete(row);
  return row;
}

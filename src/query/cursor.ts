import { createHash } from 'node:crypto';
import { z } from 'zod';
import { isRow } from '../asm/wire/value.js';
import { badInput } from '../base/errors.js';
import { onceFor } from '../base/remember.js';
import type { Rank, SortKey } from './order.js';

/** All that it takes to go on from a row, on any replica. */
export interface Cursor extends Rank {
  /** Where the row stood in ASM's list. Only a hint: the row found there is checked. */
  position: number;
  /** Its neighbours, from which a list in ASM's own order goes on if the row is removed. */
  previousId: string | null;
  nextId: string | null;
  /** In a list over several appliances: the row's appliance, and the `position` reached on each other one. */
  origin?: { appliance: string; positions: ReadonlyMap<string, number> } | undefined;
  /** On another appliance: whether a row of equal rank is after the cursor (1) or before it (-1). */
  tie?: number;
}

const encoded = z.tuple([
  z.string(),
  z.string(),
  z.int32().nonnegative(),
  z.array(z.union([z.string(), z.number(), z.boolean(), z.null()])),
  z.string().nullable(),
  z.string().nullable(),
  z.tuple([z.string(), z.array(z.tuple([z.string(), z.int32().nonnegative()]))]).optional(),
]);

/** A variable can be used again and again. Past this much, a repeat stands as its digest. */
const MAX_REPEATED_CHARACTERS = 1 << 20;

const digest = (text: string) => createHash('sha256').update(text).digest('base64url');

const listText = onceFor((list: unknown[]) =>
  list.some((item) => typeof item === 'object' && item !== null) ? '' : JSON.stringify(list),
);

/** Ties a cursor to its type of row, filter and order. */
export function scopeOf(...parts: unknown[]): string {
  const met = new Map<unknown, { text: string; digest?: string }>();
  let repeated = 0;

  function leaf(value: unknown): string {
    const earlier = met.get(value);
    if (!earlier) {
      const text = Array.isArray(value) ? listText(value) : JSON.stringify(value ?? null);
      if (text.length > 100) met.set(value, { text });
      return text;
    }
    repeated += earlier.text.length;
    if (repeated <= MAX_REPEATED_CHARACTERS) return earlier.text;
    earlier.digest ??= digest(earlier.text);
    return earlier.digest;
  }

  /** JSON, with an object as the sorted pairs that are not null. */
  function canonical(value: unknown): string {
    if (Array.isArray(value) && listText(value) === '') return `[${value.map(canonical)}]`;
    if (!isRow(value)) return leaf(value);
    const names = Object.keys(value).filter((name) => (value[name] ?? null) !== null);
    const pairs = names.sort().map((name) => `[${JSON.stringify(name)},${canonical(value[name])}]`);
    return names.length === 0 ? 'null' : `[${pairs}]`;
  }

  return digest(canonical(parts)).slice(0, 10);
}

/**
 * `list` tells lists of one type apart. It follows the sort values, where a replica of an earlier
 * release overlooks it.
 */
export function encodeCursor(scope: string, list: string, cursor: Cursor): string {
  const { id, position, previousId, nextId, origin } = cursor;
  const values = [...cursor.values, list];
  const parts: z.infer<typeof encoded> = [scope, id, position, values, previousId, nextId];
  if (origin) parts.push([origin.appliance, [...origin.positions]]);
  return Buffer.from(JSON.stringify(parts)).toString('base64url');
}

function parse(text: string): unknown {
  try {
    return JSON.parse(Buffer.from(text, 'base64url').toString());
  } catch {
    return undefined;
  }
}

const misplaced = (argument: string) =>
  badInput(`The cursor in \`${argument}\` belongs to another list, filter or order.`);

/** Refuses the cursors of another list. Those of earlier releases name none, and pass. */
export function checkList(
  cursors: Record<'after' | 'before', Cursor | undefined>,
  order: readonly SortKey[],
  list: () => string,
): void {
  for (const argument of ['after', 'before'] as const) {
    const itsList = cursors[argument]?.values[order.length];
    if (itsList !== undefined && itsList !== list()) throw misplaced(argument);
  }
}

/** For a list within one appliance. Only that of `ASM_URL` has given cursors that name no list. */
export function checkNested(
  cursors: Record<'after' | 'before', Cursor | undefined>,
  order: readonly SortKey[],
  isDefault: boolean,
): void {
  for (const argument of ['after', 'before'] as const) {
    const cursor = cursors[argument];
    if (cursor && (cursor.origin || (!isDefault && cursor.values.length <= order.length)))
      throw misplaced(argument);
  }
}

export function decodeCursor(scope: string, text: string, argument: string): Cursor {
  const parts = encoded.safeParse(parse(text)).data;
  if (!parts) {
    throw badInput(`\`${argument}\` is not a cursor. Take one from pageInfo or from an edge.`);
  }
  const [itsScope, id, position, values, previousId, nextId, spanning] = parts;
  if (itsScope !== scope) throw misplaced(argument);
  const origin = spanning && { appliance: spanning[0], positions: new Map(spanning[1]) };
  return { id, position, values, previousId, nextId, origin };
}

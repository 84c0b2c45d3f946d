import { createHash } from 'node:crypto';
import { z } from 'zod';
import { isRow } from '../asm/wire/value.js';
import { badInput } from '../base/errors.js';
import type { Rank } from './order.js';

/** All that it takes to go on from a row, on any replica. */
export interface Cursor extends Rank {
  /** Where the row stood in ASM's list. Only a hint: the row found there is checked. */
  position: number;
  /** Its neighbours, from which a list in ASM's own order goes on if the row is removed. */
  previousId: string | null;
  nextId: string | null;
}

const encoded = z.tuple([
  z.string(),
  z.string(),
  z.int32().nonnegative(),
  z.array(z.union([z.string(), z.number(), z.boolean(), z.null()])),
  z.string().nullable(),
  z.string().nullable(),
]);

function canonical(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(canonical);
  if (!isRow(value)) return value ?? null;
  const names = Object.keys(value).filter((name) => (value[name] ?? null) !== null);
  return names.length === 0 ? null : names.sort().map((name) => [name, canonical(value[name])]);
}

/** Ties a cursor to its list, filter and order. */
export const scopeOf = (...parts: unknown[]) =>
  createHash('sha256')
    .update(JSON.stringify(canonical(parts)))
    .digest('base64url')
    .slice(0, 10);

export function encodeCursor(scope: string, cursor: Cursor): string {
  const { id, position, values, previousId, nextId } = cursor;
  const parts: z.infer<typeof encoded> = [scope, id, position, values, previousId, nextId];
  return Buffer.from(JSON.stringify(parts)).toString('base64url');
}

function parse(text: string): unknown {
  try {
    return JSON.parse(Buffer.from(text, 'base64url').toString());
  } catch {
    return undefined;
  }
}

export function decodeCursor(scope: string, text: string, argument: string): Cursor {
  const parts = encoded.safeParse(parse(text)).data;
  if (!parts) {
    throw badInput(`\`${argument}\` is not a cursor. Take one from pageInfo or from an edge.`);
  }
  const [itsScope, id, position, values, previousId, nextId] = parts;
  if (itsScope !== scope) {
    throw badInput(`The cursor in \`${argument}\` belongs to another list, filter or order.`);
  }
  return { id, position, values, previousId, nextId };
}

import type { Shape } from '../asm/model/fields.js';
import type { Resource } from '../asm/model/resource.js';
import { BULK_PROPERTIES } from '../asm/wire/document.js';
import { isRow, type Row } from '../asm/wire/value.js';
import { onceFor } from '../base/remember.js';

/** The properties to keep, each with what to keep of its objects. Null keeps all but bulk. */
type Kept = ReadonlyMap<string, Kept> | null;

/** Declared so that `doctor` does not call them unknown, and read by nothing. */
const UNREAD = new Set([...BULK_PROPERTIES, 'password', 'link', 'detailLink', 'url']);

/** `others` are the properties that links and derived fields read, where those are declared. */
function keptOf({ fields }: Shape, others?: readonly string[]): Kept {
  const all = Object.values(fields);
  const isOpaque = !others && all.some(({ properties }) => properties.length === 0);
  if (isOpaque || 'extra' in fields) return null;
  const kept = new Map<string, Kept>();
  for (const field of all) {
    for (const name of field.properties)
      kept.set(name, 'shape' in field && !kept.has(name) ? keptOf(field.shape) : null);
  }
  for (const name of others ?? []) if (!UNREAD.has(name)) kept.set(name, null);
  return kept;
}

const keptOfResource = onceFor((resource: Resource) => keptOf(resource, resource.otherProperties));

function trimmed(value: unknown, kept: Kept): unknown {
  if (Array.isArray(value)) return value.map((item) => trimmed(item, kept));
  if (!isRow(value)) return value;
  const row: Row = {};
  for (const name in value) {
    const inner = kept ? kept.get(name) : null;
    // Copies of devices, as in a group, bring their bulk with them.
    const isBulk = BULK_PROPERTIES.includes(name) && typeof value[name] !== 'object';
    if (inner !== undefined && !isBulk && name !== '__proto__')
      row[name] = trimmed(value[name], inner);
  }
  // Adding properties one by one leaves a wide object as a hash table, and a copy of it is compact.
  return { ...row };
}

/** A copy of a row with only what some field or link reads. */
export const trim = (resource: Resource, row: Row) => trimmed(row, keptOfResource(resource)) as Row;

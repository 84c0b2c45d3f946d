import { isLosslessNumber } from 'lossless-json';

export type Format = 'json' | 'xml';

/**
 * An object as ASM sent it. From XML, scalars are text, a list of one is its item, attributes are
 * keys that start with `@`, and the text beside attributes is `#text`.
 */
export type Row = Record<string, unknown>;

export const TEXT_KEY = '#text';

export const isAttribute = (key: string) => key.startsWith('@');

export function isRow(value: unknown): value is Row {
  return (
    typeof value === 'object' && value !== null && !Array.isArray(value) && !isLosslessNumber(value)
  );
}

/** Looks through the wrappers that keep an XML attribute or a number's exact digits. */
export function unwrapScalar(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (isLosslessNumber(value)) return value.toString();
  return isRow(value) && TEXT_KEY in value ? value[TEXT_KEY] : value;
}

/** A list however it was spelled: absent, null, an empty element, a lone item or an array. */
export function asList(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  return value === undefined || value === null || value === '' ? [] : [value];
}

export const asRows = (value: unknown): Row[] => asList(value).filter(isRow);

/** The pairs of a map, spelled either `{k: v}` or `{entry: [{key, value}]}`. */
export function asEntries(value: unknown): [string, unknown][] {
  if (!isRow(value)) return [];
  const entries = Object.entries(value).filter(([key]) => !isAttribute(key));
  if (entries.length !== 1 || !('entry' in value)) return entries;
  return asRows(value.entry).map((entry) => [String(unwrapScalar(entry.key)), entry.value]);
}

/** Calls `visit` for every object in a value, outermost first. */
export function forEachRow(value: unknown, visit: (row: Row) => void): void {
  if (Array.isArray(value)) {
    for (const item of value) forEachRow(item, visit);
  } else if (isRow(value)) {
    visit(value);
    for (const key in value) forEachRow(value[key], visit);
  }
}

/** A deep copy. `structuredClone` would turn exact numbers into plain objects. */
export function copyOf(row: Row): Row {
  const copy = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(copy) : isRow(value) ? copyOf(value) : value;
  return Object.fromEntries(Object.entries(row).map(([name, value]) => [name, copy(value)]));
}

import { VOLATILE_PROPERTIES } from '../asm/resources/volatile.js';
import { isRow } from '../asm/wire/value.js';

/** A text that is the same for values which differ only in volatile properties, or in the order of parts. */
export function stableText(value: unknown): string {
  if (Array.isArray(value)) {
    const items = value.map(stableText);
    return `[${value.some(isRow) ? items.sort() : items}]`;
  }
  if (!isRow(value)) return JSON.stringify(value ?? null);
  const names = Object.keys(value).filter(
    (name) => value[name] !== undefined && !VOLATILE_PROPERTIES.has(name),
  );
  return `{${names.sort().map((name) => `${JSON.stringify(name)}:${stableText(value[name])}`)}}`;
}

/** Whether two values have the same `stableText`. What they share, or have in one order, needs none made. */
export function isStablySame(a: unknown, b: unknown, volatile = VOLATILE_PROPERTIES): boolean {
  if (a === b) return true;
  if (Array.isArray(a) && Array.isArray(b)) {
    if (a.length !== b.length) return false;
    return (
      a.every((item, index) => isStablySame(item, b[index])) || stableText(a) === stableText(b)
    );
  }
  if (!isRow(a) || !isRow(b)) return false;
  for (const name in a) if (!volatile.has(name) && !isStablySame(a[name], b[name])) return false;
  for (const name in b)
    if (a[name] === undefined && b[name] !== undefined && !volatile.has(name)) return false;
  return true;
}

import type { Shape } from '../asm/model/fields.js';
import type { Resource } from '../asm/model/resource.js';
import { BULK_PROPERTIES } from '../asm/wire/document.js';
import { isRow, type Row } from '../asm/wire/value.js';
import { onceFor } from '../base/remember.js';

/** Properties, each with what to keep of its objects. Null keeps all but bulk. */
type Kept = ReadonlyMap<string, Kept> | null;

function declaredBy({ fields }: Shape): NonNullable<Kept> {
  const kept = new Map<string, Kept>();
  for (const field of Object.values(fields)) {
    for (const name of field.properties)
      kept.set(name, 'shape' in field && !kept.has(name) ? keptOfPart(field.shape) : null);
  }
  return kept;
}

/** A derived field may read any property. */
const keptOfPart = (shape: Shape): Kept =>
  Object.values(shape.fields).some(({ properties }) => properties.length === 0)
    ? null
    : declaredBy(shape);

const partsOf = onceFor((resource: Resource) =>
  resource.trimsParts ? declaredBy(resource) : null,
);

function trimmed(value: unknown, kept: Kept, keepsOthers = kept === null): unknown {
  if (Array.isArray(value)) return value.map((item) => trimmed(item, kept));
  if (!isRow(value)) return value;
  const row: Row = {};
  for (const name in value) {
    const inner = kept?.get(name);
    // Copies of devices, as in a group, bring their bulk with them.
    const isBulk = BULK_PROPERTIES.includes(name) && typeof value[name] !== 'object';
    if ((inner !== undefined || keepsOthers) && !isBulk && name !== '__proto__')
      row[name] = trimmed(value[name], inner ?? null);
  }
  // Adding properties one by one leaves a wide object as a hash table, and a copy of it is compact.
  return { ...row };
}

/** A compact copy of a row. It has every property but bulk, so no link can find one missing. */
export const trim = (resource: Resource, row: Row) => trimmed(row, partsOf(resource), true) as Row;

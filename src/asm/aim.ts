import { readOrNull } from './model/fields.js';
import type { Resource } from './model/resource.js';
import type { WireDocument } from './wire/document.js';
import { asRows } from './wire/value.js';

/** The target of a write, as opposed to a row that it changes in passing. A new row has no `refId`. */
export interface Aim {
  resource: Resource;
  refId?: string;
}

/** The rows that a write was made on. Those that it created are known only if its reply holds them. */
export const rowsAimedAt = (aims: readonly Aim[], reply: WireDocument | undefined) =>
  aims.flatMap(({ resource, refId }) => {
    const ids = refId
      ? [refId]
      : asRows(reply?.value).map((row) => readOrNull(resource.fields.refId, row));
    return ids.flatMap((id) => (id ? { resource, refId: id } : []));
  });

import { readOrNull, type TextField } from '../../asm/model/fields.js';
import { idOf, type Resource } from '../../asm/model/resource.js';
import type { Row } from '../../asm/wire/value.js';
import { hasCode } from '../../base/errors.js';
import type { Index } from '../../store/row-list.js';
import type { Join } from '../link.js';

/** Follows a field that holds the `refId` of another entity. */
export const byReference =
  (to: Resource, reference: TextField): Join<Row | null> =>
  (row, loaders) =>
    loaders.find(to, reference.read(row));

/** The way back, by one scan of those that hold the reference. */
export function referring(
  from: Resource,
  to: Resource,
  idsOf: TextField | Index['keysOf'],
): Join<Row[]> {
  const keysOf = typeof idsOf === 'function' ? idsOf : (row: Row) => [readOrNull(idsOf, row)];
  const index: Index = { resource: from, keysOf };
  return (row, loaders) => loaders.lists.lookUp(index, idOf(to, row));
}

/** Embedded copies are hollow, so the real rows are fetched. A copy stands in only for one that ASM does not list. */
export function realRows(resource: Resource, copiesOf: (row: Row) => Row[]): Join<Row[]> {
  return async (row, loaders) => {
    const copies = copiesOf(row).filter((copy) => readOrNull(resource.fields.refId, copy));
    const found = await Promise.all(
      copies.map((copy) => loaders.find(resource, idOf(resource, copy))),
    ).catch((error) => {
      if (hasCode(error, 'ASM_UNSUPPORTED')) return [];
      throw error;
    });
    return copies.map((copy, index) => found[index] ?? copy);
  };
}

import { readOrNull } from '../asm/model/fields.js';
import type { Resource } from '../asm/model/resource.js';
import type { Row } from '../asm/wire/value.js';
import { andThen, type MaybePromise } from '../base/maybe-promise.js';
import type { Pace } from '../base/pace.js';
import { onceFor, remember } from '../base/remember.js';

/** Finds the rows of a resource by a key that ASM cannot look up. Declare each one once. */
export interface Index {
  resource: Resource;
  keysOf(row: Row): readonly (string | null)[];
}

export type Groups = Map<string, Row[]>;

/** Some keys take a walk through the whole row. */
const BYTES_PER_WORK = 4000;

function file(groups: Groups, row: Row, keysOf: Index['keysOf']): void {
  for (const key of keysOf(row)) {
    const group = key ? remember(groups, key, () => []) : undefined;
    if (group && group.at(-1) !== row) group.push(row);
  }
}

export function groupRows(rows: readonly Row[], keysOf: Index['keysOf']): Groups {
  const groups: Groups = new Map();
  for (const row of rows) file(groups, row, keysOf);
  return groups;
}

const indexesOf = onceFor((_: readonly Row[]) => new Map<Index, Groups>());

/** Built once for as long as the list is held. */
export function indexed(index: Index, rows: readonly Row[], pace: Pace): MaybePromise<Groups> {
  const built = indexesOf(rows);
  const known = built.get(index);
  if (known) return known;
  const groups: Groups = new Map();
  const weight = 1 + (index.resource.abridged?.fullRowBytes ?? 0) / BYTES_PER_WORK;
  const filing = pace.each(rows, weight, (row) => file(groups, row, index.keysOf));
  return andThen(filing, () => remember(built, index, () => groups));
}

export const rowsById = onceFor((resource: Resource) =>
  onceFor(
    (rows: readonly Row[]) =>
      new Map(rows.map((row) => [readOrNull(resource.fields.refId, row), row])),
  ),
);

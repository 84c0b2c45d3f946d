import type { Collection, ListSpec } from '../asm/collection.js';
import { hasStatus } from '../base/errors.js';
import { compareValues, type SortKey, sortParameter } from '../query/order.js';
import {
  cutPage,
  type Entry,
  entriesOf,
  inOrder,
  type Page,
  type PageRequest,
} from '../query/page.js';
import { readChunks } from './read-chunks.js';

// Ways to answer a page from part of a list. Each returns nothing unless ASM's reply shows that
// the part is the right one; the caller then reads all of the list.

export interface Window {
  list: Collection;
  spec: ListSpec;
  request: PageRequest;
  isFiltered: boolean;
  keep(entries: Entry[]): Promise<readonly Entry[]>;
}

/** Extra rows read around a sorted page, to cover ties and to check that ASM did sort. */
const SORT_MARGIN = 50;
/** A guess at the rows scanned for each match of a filter. It only decides how far to prefetch. */
const ROWS_TO_A_MATCH = 8;

export async function forwardWindow({
  list,
  spec,
  request,
  isFiltered,
  keep,
}: Window): Promise<Page | undefined> {
  const { size, after } = request;
  const found: Entry[] = [];
  let offset = after ? after.position + 1 : 0;
  // A filter that ASM does not apply may reject most rows, so chunks of the largest size are read.
  const rows = isFiltered && spec.parameters.length === 0 ? undefined : size + 1;
  const likely = rows ?? size * ROWS_TO_A_MATCH;
  for await (const chunk of readChunks(list, spec, { anchor: after, rows, likely })) {
    for (const entry of await keep(entriesOf(list.resource, [], chunk, offset))) found.push(entry);
    offset += chunk.length;
    if (found.length > size) break;
  }
  const ids = new Set([after?.id, ...found.map(({ id }) => id)]);
  if (ids.size <= found.length) return undefined;
  return {
    entries: found.slice(0, size),
    previousId: after?.id ?? null,
    nextId: found[size]?.id ?? null,
  };
}

export async function backwardWindow({
  list,
  spec,
  request,
  keep,
}: Window): Promise<Page | undefined> {
  const { size, before } = request;
  const end = before?.position ?? (spec.parameters.length === 0 ? await list.count() : null);
  if (end === null || size + 2 > list.chunkRows(spec.full)) return undefined;
  const offset = Math.max(0, end - size - 1);
  const { rows, isLast } = await list.chunk(spec, offset, end - offset + 1);
  const entries = entriesOf(list.resource, [], rows, offset);
  const endsRight = before
    ? entries[end - offset]?.id === before.id
    : isLast && rows.length === end - offset;
  if (!endsRight) return undefined;
  const matches = await keep(entries);
  const page = cutPage(entries, matches, [], request);
  const knowsWhatFollows = !before || page.nextId !== null;
  return knowsWhatFollows && (offset === 0 || page.previousId !== null) ? page : undefined;
}

export async function sortedWindow(
  { list, spec, request, keep }: Window,
  order: readonly SortKey[],
): Promise<Page | undefined> {
  const [key] = order;
  const sort = key && list.capabilities.sortColumn(list.resource, key.name);
  if (!key || !sort || key.natural) return undefined;
  const { size, after, before, backward } = request;
  // Until `doctor` has seen how ASM collates a column, its order may differ from ours, so read all rows.
  const isPartial = sort.proven && !backward && !before;
  const offset = isPartial ? Math.max(0, (after?.position ?? 0) - SORT_MARGIN) : 0;
  const limit = Math.min(list.chunkRows(spec.full), isPartial ? size + 3 * SORT_MARGIN : Infinity);
  const parameters = [...spec.parameters, sortParameter(sort.column, key.descending)];
  const { rows, isLast } = await list
    .chunk({ ...spec, parameters }, offset, limit)
    .catch((error) => {
      if (hasStatus(error, 400) && spec.parameters.length === 0) {
        list.capabilities.noteRefusal(list.resource, 'sort', sort.column);
      }
      throw error;
    });
  const entries = entriesOf(list.resource, order, rows, offset);
  if (offset === 0 && isLast)
    return cutPage(entries, inOrder(order, await keep(entries)), order, request);

  const compare = (a: Pick<Entry, 'values'> | undefined, b: Pick<Entry, 'values'> | undefined) =>
    compareValues(a?.values[0] ?? null, b?.values[0] ?? null, key.descending);
  const isSorted = entries.every(
    (entry, index) => index === 0 || compare(entries[index - 1], entry) <= 0,
  );
  if (!isPartial || !isSorted || (offset > 0 && compare(entries[0], after) >= 0)) return undefined;
  // Rows that tie with the last one are left out, since more of them may lie beyond the window.
  const settled = entries.filter((entry) => compare(entry, entries.at(-1)) < 0);
  const page = cutPage(settled, inOrder(order, await keep(settled)), order, request);
  return page.nextId === null
    ? undefined
    : { ...page, previousId: page.previousId ?? after?.id ?? null };
}

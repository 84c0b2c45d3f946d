import type { Collection } from '../asm/collection.js';
import { toError } from '../base/errors.js';
import { type Found, IdReader } from '../scan/read-ids.js';
import type { RequestLists } from './request-lists.js';

const ID_WORK = 2;

/** Fetches some ids of one resource in the fewest calls: in batches, one by one, or by a scan. */
export async function fetchIds(
  ids: readonly string[],
  lists: RequestLists,
  list: Collection,
  serviceTags: ReadonlyMap<string, string>,
): Promise<Found[]> {
  const { resource } = list;
  const reader = new IdReader(list, (id) => serviceTags.get(id));
  const { found } = reader;
  if (ids.length > 1 && !lists.pin(resource)) await reader.inBatches(ids);
  if (!lists.pin(resource)) lists.notePart(resource, false);
  const rest = reader.missing(ids);
  const prefersScan = rest.length > resource.maxSingleGets || lists.pin(resource);
  if (!resource.listed || !prefersScan) await Promise.all(rest.map((id) => reader.alone(id)));
  const unanswered = resource.listed ? reader.missing(ids) : [];
  if (unanswered.length > 0) {
    const all = await Promise.resolve(lists.all(resource)).catch(toError);
    // One shared scan may wake many requests, and each id then wakes a field.
    await lists.pace.each(unanswered, ID_WORK, (id) => {
      found.set(id, all instanceof Error ? all : (all.get(id) ?? null));
    });
  }
  return ids.map((id) => found.get(id) ?? null);
}

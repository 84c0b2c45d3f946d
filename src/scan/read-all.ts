import type { Collection, ListSpec } from '../asm/collection.js';
import { firstOfEachId, idOf } from '../asm/model/resource.js';
import type { Row } from '../asm/wire/value.js';
import { badResponse, hasCode } from '../base/errors.js';
import { EVERYTHING, isTooLarge, LostPlace } from './read-chunks.js';
import { readPass } from './read-pass.js';

const MAX_PASSES = 3;
const MAX_LOST_PASSES = 2;

const keptChanging = ({ resource }: Collection) =>
  badResponse(`ASM's list of ${resource.name} kept changing while it was read. Try again.`);

async function readAtOnce(list: Collection, spec: ListSpec): Promise<Row[]> {
  const { resource } = list;
  const { rows, isLast, total } = await list.chunk(spec, 0, EVERYTHING);
  const expected = total ?? (isLast || spec.parameters.length > 0 ? null : await list.count());
  if (expected !== null && rows.length < expected) {
    throw badResponse(
      `ASM has ${expected} rows of ${resource.name}, but sends only ${rows.length} and cannot be paged.`,
    );
  }
  if (expected !== null || isLast) return rows;
  const beyond = await list.chunk(spec, rows.length, 1).catch((error) => {
    if (hasCode(error, 'ASM_ERROR')) return { rows: [] };
    throw error;
  });
  // Any other row there, even one already seen, shows that the reply was cut and the list has moved.
  const [first, next] = [rows[0], beyond.rows[0]].map((row) => row && idOf(resource, row));
  const isEnd = next === undefined || next === first;
  const distinct = () => [...rows, ...beyond.rows].filter(firstOfEachId(resource));
  if (isEnd && distinct().length <= rows.length) return rows;
  throw keptChanging(list);
}

/**
 * Every row of a list once, whatever ASM makes of `offset` and `limit`, and while the list changes.
 * A pass misses a row that moves into the part already read, so one that shows signs of this is
 * followed by another. The last resort is one call for everything.
 */
export async function* readAll(
  list: Collection,
  spec: ListSpec,
  { readsAhead = false } = {},
): AsyncGenerator<Row[]> {
  const given = new Set<string>();
  const unseen = (rows: Row[]) =>
    rows.filter((row) => given.size < given.add(idOf(list.resource, row)).size);
  const lengths: number[] = [];
  let cannotBePaged = false;
  for (let earlier = 0; earlier < MAX_PASSES; earlier += 1) {
    const pass = readPass(list, spec, { readsAhead, earlier });
    try {
      let step = await pass.next();
      for (; !step.done; step = await pass.next()) yield unseen(step.value);
      if (!step.value.mayHaveMissed) return;
      lengths.push(step.value.length);
      // A list that keeps changing never has a clean pass, but a row must move twice to escape two.
      if (lengths.length > 1 && given.size >= Math.min(...lengths)) return;
    } catch (error) {
      if (!(error instanceof LostPlace)) throw error;
      cannotBePaged = error.cannotBePaged;
      if (cannotBePaged || earlier + 1 - lengths.length === MAX_LOST_PASSES) break;
    }
  }
  const rows = await readAtOnce(list, spec).catch((error) => {
    throw isTooLarge(error) && !cannotBePaged ? keptChanging(list) : error;
  });
  yield unseen(rows);
}

/** `check` runs after each chunk, and may throw to stop the reading. */
export async function collect(chunks: AsyncIterable<Row[]>, check?: () => void): Promise<Row[]> {
  const all: Row[][] = [];
  for await (const rows of chunks) {
    all.push(rows);
    check?.();
  }
  return all.length === 1 && all[0] ? all[0] : all.flat();
}

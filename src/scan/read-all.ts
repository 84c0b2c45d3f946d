import type { Collection, ListSpec } from '../asm/collection.js';
import { distinctRows, idOf } from '../asm/model/resource.js';
import type { Row } from '../asm/wire/value.js';
import { badResponse, hasCode } from '../base/errors.js';
import { type Anchor, EVERYTHING, LostPlace, readChunks } from './read-chunks.js';

const MAX_RESUMES = 50;
const MAX_RESTARTS = 1;
const SEARCH_MARGIN = 25;

/** Finds where to go on after rows came or went. The known rows there must still be in their order. */
async function findPlace(
  list: Collection,
  spec: ListSpec,
  lost: Anchor,
  given: Map<string, number>,
): Promise<Anchor | undefined> {
  const margin = Math.min(SEARCH_MARGIN, list.chunkRows(spec.full) >> 1);
  const offset = Math.max(0, lost.position - margin);
  const { rows } = await list.chunk(spec, offset, 2 * margin);
  let found: Anchor | undefined;
  let turn = -1;
  for (const [index, row] of rows.entries()) {
    const id = idOf(list.resource, row);
    const earlier = given.get(id);
    if (earlier === undefined) continue;
    if (earlier < turn) return undefined;
    turn = earlier;
    found = { id, position: offset + index };
  }
  return found;
}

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
  if (isEnd && distinctRows(resource, [...rows, ...beyond.rows]).length <= rows.length) return rows;
  throw badResponse(`ASM's list of ${resource.name} kept changing while it was read. Try again.`);
}

/** Every row of a list once, whatever ASM makes of `offset` and `limit`, and while the list changes. */
export async function* readAll(
  list: Collection,
  spec: ListSpec,
  { readsAhead = false } = {},
): AsyncGenerator<Row[]> {
  const likely = readsAhead ? EVERYTHING : 0;
  const given = new Map<string, number>();
  const unseen = (rows: Row[]) =>
    rows.filter((row) => {
      const id = idOf(list.resource, row);
      return !given.has(id) && given.set(id, given.size);
    });
  let anchor: Anchor | undefined;
  for (let resumes = 0, restarts = 0; resumes <= MAX_RESUMES && restarts <= MAX_RESTARTS; ) {
    try {
      for await (const rows of readChunks(list, spec, { anchor, likely })) yield unseen(rows);
      return;
    } catch (error) {
      if (!(error instanceof LostPlace)) throw error;
      if (error.offsetIsIgnored) break;
      anchor = error.anchor && (await findPlace(list, spec, error.anchor, given));
      if (anchor) resumes += 1;
      else restarts += 1;
    }
  }
  yield unseen(await readAtOnce(list, spec));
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

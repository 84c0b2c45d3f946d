import type { Chunk, Collection, ListSpec } from '../asm/collection.js';
import { idOf } from '../asm/model/resource.js';
import type { Row } from '../asm/wire/value.js';
import { GatewayError, hasStatus } from '../base/errors.js';
import { ReadAhead } from './read-ahead.js';

/** A row to go on after, and where it is expected. */
export interface Anchor {
  id: string;
  position: number;
}

/** A page did not begin where the one before it ended: the list moved, or `offset` is ignored. */
export class LostPlace extends Error {
  constructor(
    readonly offsetIsIgnored = false,
    readonly anchor?: Anchor,
  ) {
    super('The pages of a list do not join up.');
  }
}

export interface ChunksStart {
  anchor?: Anchor | undefined;
  /** How many rows are wanted, if that is known. */
  rows?: number | undefined;
  /** How many rows are likely to be wanted, so that they may be asked for ahead. */
  likely?: number;
}

/** The limit with which Dell's own client asks for everything. */
export const EVERYTHING = 2 ** 31 - 1;

export const isTooLarge = (error: unknown) =>
  error instanceof GatewayError && error.details.limit?.name === 'ASM_MAX_BODY_BYTES';

async function readChunk(
  list: Collection,
  spec: ListSpec,
  offset: number,
  limit: number,
): Promise<Chunk> {
  try {
    return await list.chunk(spec, offset, limit);
  } catch (error) {
    if (isTooLarge(error) && limit > 2)
      return readChunk(list, spec, offset, Math.max(2, limit >> 2));
    throw offset > 0 && hasStatus(error, 400) ? new LostPlace(true) : error;
  }
}

/**
 * Reads a list page by page. Each page repeats the last row of the one before, which shows that
 * nothing fell between them. Throws `LostPlace` otherwise.
 */
export async function* readChunks(
  list: Collection,
  spec: ListSpec,
  start: ChunksStart = {},
): AsyncGenerator<Row[]> {
  let { anchor, rows: wanted } = start;
  const seen = new Set<string>();
  let firstId: string | undefined;
  const ahead = new ReadAhead(
    list,
    spec,
    (anchor?.position ?? 0) + (start.likely ?? 0),
    (...range) => readChunk(list, spec, ...range),
  );
  for (;;) {
    const offset = anchor?.position ?? 0;
    const overlap = anchor ? 1 : 0;
    const limit = Math.min(list.chunkRows(spec.full), Math.max(1, wanted ?? EVERYTHING) + overlap);
    const { rows, isLast, total } = await ahead.read(offset, limit);
    const ids = rows.map((row) => idOf(list.resource, row));
    if (anchor && ids[0] !== anchor.id)
      throw new LostPlace(firstId !== undefined && ids[0] === firstId, anchor);
    if (ids.some((id, index) => index >= overlap && seen.has(id))) throw new LostPlace();
    const lastId = ids.at(-1);
    if (lastId === undefined || rows.length === overlap) {
      if (total !== null && offset + rows.length < total) throw new LostPlace(true);
      return ahead.noteLength(offset + rows.length);
    }
    if (isLast) ahead.noteLength(offset + rows.length);
    yield rows.slice(overlap);
    if (isLast) return;
    for (const id of ids) seen.add(id);
    if (offset === 0) firstId = ids[0];
    anchor = { id: lastId, position: offset + rows.length - 1 };
    wanted =
      wanted !== undefined && wanted > rows.length ? wanted - rows.length + overlap : undefined;
  }
}

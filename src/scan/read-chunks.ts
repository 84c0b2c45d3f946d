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
  constructor(readonly cannotBePaged = false) {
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

/** Asks for fewer rows if the reply is too large. */
export async function readChunk(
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
 * Reads on from a place, for as long as every row keeps its position, as cursors need. Each chunk
 * repeats the last row of the one before, which shows that. Throws `LostPlace` otherwise.
 */
export async function* readChunks(
  list: Collection,
  spec: ListSpec,
  start: ChunksStart = {},
): AsyncGenerator<Row[]> {
  let { anchor, rows: wanted } = start;
  const seen = new Set<string>();
  const ahead = new ReadAhead(list, spec, {
    wantedEnd: (anchor?.position ?? 0) + (start.likely ?? 0),
    overlapOf: () => 1,
    readChunk: (...range) => readChunk(list, spec, ...range),
  });
  for (;;) {
    const offset = anchor?.position ?? 0;
    const overlap = anchor ? 1 : 0;
    const limit = Math.min(list.chunkRows(spec.full), Math.max(1, wanted ?? EVERYTHING) + overlap);
    const { rows, isLast, total } = await ahead.read(offset, limit);
    const ids = rows.map((row) => idOf(list.resource, row));
    if (anchor && ids[0] !== anchor.id) throw new LostPlace();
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
    anchor = { id: lastId, position: offset + rows.length - 1 };
    wanted =
      wanted !== undefined && wanted > rows.length ? wanted - rows.length + overlap : undefined;
  }
}

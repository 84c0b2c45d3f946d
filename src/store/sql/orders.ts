import type { Sql } from './driver.js';
import type { StoredList } from './lists.js';

/**
 * An order is stored `whole` now and then, and otherwise as an `edit` of the one before. A list that
 * comes shuffled again and again has that kept once a day. In between, its edits only add and remove
 * ids, and its true order is the `latest`, which the next one replaces.
 */
type Kind = 'whole' | 'edit' | 'latest';

/** An id, or a span of the order before. */
type Piece = string | [start: number, end: number];

const MAX_EDITS = 100;
/** An edit that moves more spans than this is a shuffle. */
const MAX_MOVES = 100;
const SHUFFLE_KEPT_EVERY_MS = 24 * 3600_000;

const LAST_WHOLE = `(SELECT max(revision) FROM orders
  WHERE list = ? AND kind = 'whole' AND revision <= ?)`;

function editBetween(before: readonly string[], after: readonly string[]): Piece[] {
  const places = new Map(before.map((id, place) => [id, place]));
  const pieces: Piece[] = [];
  for (const id of after) {
    const [place, last] = [places.get(id), pieces.at(-1)];
    if (place === undefined) pieces.push(id);
    else if (Array.isArray(last) && last[1] === place) last[1]++;
    else pieces.push([place, place + 1]);
  }
  return pieces;
}

function edited(before: readonly string[], pieces: readonly Piece[]): string[] {
  const after: string[] = [];
  for (const piece of pieces)
    if (typeof piece === 'string') after.push(piece);
    else for (let place = piece[0]; place < piece[1]; place++) after.push(before[place] as string);
  return after;
}

/** How often an edit goes back in the order before it. */
const movesIn = (pieces: readonly Piece[]) =>
  pieces
    .filter((piece) => typeof piece !== 'string')
    .filter(([start], index, spans) => start < (spans[index - 1]?.[0] ?? 0)).length;

async function lastingOrder(sql: Sql, list: number, revision: number) {
  const steps = await sql<{ pieces: string }>(
    `SELECT pieces FROM orders WHERE list = ? AND kind IN ('whole', 'edit')
     AND revision >= ${LAST_WHOLE} AND revision <= ? ORDER BY revision`,
    ...[list, list, revision, revision],
  );
  const ids = steps.reduce<string[]>((ids, { pieces }) => edited(ids, JSON.parse(pieces)), []);
  return { ids, steps: steps.length };
}

export async function readOrder(sql: Sql, list: number, revision: number): Promise<string[]> {
  const [latest] = await sql<{ pieces: string }>(
    "SELECT pieces FROM orders WHERE list = ? AND kind = 'latest' AND revision <= ?",
    list,
    revision,
  );
  return latest ? JSON.parse(latest.pieces) : (await lastingOrder(sql, list, revision)).ids;
}

export async function writeOrder(
  sql: Sql,
  list: StoredList,
  { revision, seenAt, order }: { revision: number; seenAt: number; order: readonly string[] },
): Promise<void> {
  const store = (kind: Kind, pieces: readonly Piece[]) =>
    sql('INSERT INTO orders VALUES (?, ?, ?, ?)', list.id, kind, revision, {
      bulk: JSON.stringify(pieces),
    });
  const { ids: before, steps } = await lastingOrder(sql, list.id, revision);
  await sql("DELETE FROM orders WHERE list = ? AND kind = 'latest'", list.id);

  let lasting = order;
  let edit = editBetween(before, order);
  if (movesIn(edit) > MAX_MOVES) {
    if (list.shuffledAt === null || seenAt - list.shuffledAt >= SHUFFLE_KEPT_EVERY_MS) {
      await sql('UPDATE lists SET shuffled_at = ? WHERE id = ?', seenAt, list.id);
    } else {
      await store('latest', order);
      const members = new Set(order);
      const staying = before.filter((id) => members.has(id));
      if (staying.length === before.length && staying.length === order.length) return;
      lasting = [...new Set([...staying, ...order])];
      edit = editBetween(before, lasting);
    }
  }
  await (steps === 0 || steps > MAX_EDITS ? store('whole', lasting) : store('edit', edit));
}

/** Removes what no order from a revision on is built from. */
export async function pruneOrders(sql: Sql, list: number, revision: number, limit: number) {
  return sql(
    `DELETE FROM orders WHERE (list, kind, revision) IN (SELECT list, kind, revision FROM orders
     WHERE list = ? AND revision < ${LAST_WHOLE} LIMIT ?) RETURNING revision`,
    ...[list, list, revision, limit],
  );
}

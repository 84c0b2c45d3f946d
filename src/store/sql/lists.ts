import { unavailable } from '../../base/errors.js';
import type { ListName, ListState, PastList } from '../history/archive.js';
import type { Sql } from './driver.js';

export const LIST_STATE = 'appliance, type, since, read_at AS "readAt", revision';

export interface StoredList extends ListState {
  id: number;
  /** Revisions before it have been pruned. */
  firstRevision: number;
  /** When a wholly new order was last kept for good. */
  shuffledAt: number | null;
}

export async function findList(sql: Sql, { appliance, type }: ListName) {
  const [list] = await sql<StoredList>(
    `SELECT id, first_revision AS "firstRevision", shuffled_at AS "shuffledAt", ${LIST_STATE}
     FROM lists WHERE appliance = ? AND type = ?`,
    appliance,
    type,
  );
  return list;
}

export const prunedAway = () =>
  unavailable('STORE', 'That part of the history has been pruned. Ask for a later time.');

/** The list, provided that all of it is still there at a revision. */
export async function findListAt(sql: Sql, name: ListName, revision: number) {
  const list = await findList(sql, name);
  if (list && revision < list.firstRevision) throw prunedAway();
  return list;
}

export const listsAt = (sql: Sql, at: number) =>
  sql<PastList>(
    `SELECT appliance, type, since, (SELECT commits.revision FROM commits
       WHERE list = id AND since <= ? AND seen_at <= ?
       ORDER BY seen_at DESC, commits.revision DESC LIMIT 1) AS revision
     FROM lists ORDER BY id`,
    at,
    at,
  );

export async function lastRevision(sql: Sql, list: number, at: number) {
  const [commit] = await sql<{ revision: number }>(
    `SELECT revision FROM commits WHERE list = ? AND seen_at <= ?
     ORDER BY seen_at DESC, revision DESC LIMIT 1`,
    list,
    at,
  );
  return commit?.revision;
}

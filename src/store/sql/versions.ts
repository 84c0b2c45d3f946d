import type { RowVersion } from '../history/archive.js';
import type { Sql } from './driver.js';
import { unescaped } from './statements.js';

interface Selected {
  id: number;
  ref_id: string;
  from_revision: number;
  body: string;
  latest: string | null;
  first_changed_at: number;
  last_changed_at: number;
}

/** Which versions stood at a revision, and perhaps only those that were otherwise at another. */
export async function versionIds(sql: Sql, list: number, revision: number, other?: number) {
  const standing =
    'SELECT id FROM versions WHERE list = ? AND to_revision > ? AND from_revision <= ?';
  const found = await (other === undefined
    ? sql<{ id: number }>(standing, list, revision, revision)
    : sql<{ id: number }>(
        `${standing} AND (to_revision <= ? OR from_revision > ?
         OR EXISTS (SELECT 1 FROM volatiles WHERE version = versions.id AND revision > ?))`,
        ...[list, revision, revision, other, other, Math.min(revision, other)],
      ));
  // In the order in which they lie on disk.
  return found.map(({ id }) => id).sort((a, b) => a - b);
}

/** Those of the versions that have not been pruned, by id. */
export async function readVersions(sql: Sql, ids: readonly number[]) {
  const rows = await sql<Selected>(
    `SELECT id, ref_id, from_revision, body, latest, first_changed_at, last_changed_at
     FROM versions LEFT JOIN volatiles ON version = id WHERE id IN (?)`,
    ids,
  );
  return new Map(rows.map((row) => [row.id, toVersion(row)]));
}

const toVersion = (row: Selected): RowVersion => ({
  refId: unescaped(row.ref_id),
  revision: row.from_revision,
  body: row.body,
  volatile:
    row.latest === null
      ? null
      : {
          values: row.latest,
          firstChangedAt: row.first_changed_at,
          lastChangedAt: row.last_changed_at,
        },
});

import type { Driver, Sql } from './driver.js';
import { lastRevision } from './lists.js';
import { PRESENT } from './migrations.js';
import { pruneOrders } from './orders.js';
import { only, whole } from './statements.js';

/** Rows deleted in one transaction, so that others get their turn. */
const STEP = 500;
/** The share of the remaining commits that goes before the size is measured again. */
const SHARE = 1 / 16;

export const bytesInUse = async (sql: Sql, { dialect }: Driver) =>
  (await only<{ bytes: number }>(sql, dialect.bytes)).bytes;

/** Puts all that was seen up to `through` out of reach at once, so that nobody reads it half deleted. */
async function moveMarks(sql: Sql, through: number, since: number) {
  for (const { id } of await sql<{ id: number }>('SELECT id FROM lists')) {
    const first = await lastRevision(sql, id, through);
    if (first === undefined) continue;
    await sql(
      'UPDATE lists SET since = ?, first_revision = ? WHERE id = ? AND since <= ?',
      ...[since, first, id, since],
    );
  }
  // `seen_at` does not rise with `sequence` across lists, so stop at the first record that must stay.
  await sql(
    `UPDATE asm_history SET pruned_through = coalesce((SELECT sequence - 1 FROM changes
     WHERE sequence > pruned_through AND seen_at + 0 > ? ORDER BY sequence LIMIT 1), head)`,
    through,
  );
  await sql('DELETE FROM gaps WHERE ended_at <= ?', through);
}

/** No key can be this. The lists of an appliance that is given up bear it until they are deleted. */
const GIVEN_UP = '(given up)';

/** Frees the keys of appliances that are no longer kept, once nothing of them is recent. */
async function giveUpOthers(sql: Sql, kept: readonly string[], before: number) {
  const idle = await sql<{ name: string }>(
    `SELECT name FROM appliances
     WHERE NOT EXISTS (SELECT 1 FROM lists WHERE appliance = name AND read_at >= ?)`,
    before,
  );
  for (const { name } of idle.filter(({ name }) => !kept.includes(name))) {
    await sql(
      `UPDATE lists SET appliance = ?, type = CAST(id AS TEXT), since = ?, first_revision = ?
       WHERE appliance = ?`,
      ...[GIVEN_UP, PRESENT, PRESENT, name],
    );
    await sql('DELETE FROM gaps WHERE appliance = ?', name);
    await sql('DELETE FROM appliances WHERE name = ?', name);
  }
}

async function dropGivenUp(sql: Sql) {
  await sql(
    'DELETE FROM orders WHERE list IN (SELECT id FROM lists WHERE appliance = ?)',
    GIVEN_UP,
  );
  for (const table of ['gaps', 'lists'])
    await sql(`DELETE FROM ${table} WHERE appliance = ?`, GIVEN_UP);
}

/** Deletes what lies behind the marks, including what an interrupted pruning left. Says if there was any. */
async function sweep(driver: Driver): Promise<boolean> {
  let hasDeleted = false;
  const repeat = async (step: (sql: Sql) => Promise<unknown[]>) => {
    for (let count = STEP; count === STEP; hasDeleted ||= count > 0)
      count = (await driver.transaction('record', step)).length;
  };
  await repeat((sql) =>
    sql(
      `DELETE FROM changes WHERE sequence IN (SELECT sequence FROM changes
       WHERE sequence <= (SELECT pruned_through FROM asm_history) LIMIT ?) RETURNING sequence`,
      STEP,
    ),
  );
  const lists = await driver.transaction('read', (sql) =>
    sql<{ id: number; since: number; first_revision: number }>('SELECT * FROM lists'),
  );
  for (const { id, since, first_revision: first } of lists) {
    await repeat(async (sql) => {
      const gone = await sql<{ id: number }>(
        `DELETE FROM versions WHERE id IN
         (SELECT id FROM versions WHERE list = ? AND to_revision <= ? LIMIT ?) RETURNING id`,
        ...[id, first, STEP],
      );
      const ids = gone.map((version) => version.id);
      await sql('DELETE FROM volatiles WHERE version IN (?)', ids);
      return ids;
    });
    await repeat((sql) => pruneOrders(sql, id, first, STEP));
    await repeat((sql) =>
      sql(
        `DELETE FROM commits WHERE (list, seen_at, revision) IN (SELECT list, seen_at, revision
         FROM commits WHERE list = ? AND seen_at <= ? AND revision < ? LIMIT ?) RETURNING revision`,
        ...[id, since, first, STEP],
      ),
    );
  }
  return hasDeleted;
}

/** The time up to which the next share of the past was seen, if there is any past left. */
async function nextCut(sql: Sql): Promise<number | undefined> {
  const past = 'FROM commits JOIN lists ON id = list WHERE commits.revision > first_revision';
  const { total } = await only<{ total: number }>(sql, `SELECT count(*) AS total ${past}`);
  const [cut] = await sql<{ at: number }>(
    `SELECT CASE WHEN since > seen_at THEN since ELSE seen_at END AS at ${past}
     ORDER BY 1 LIMIT 1 OFFSET ?`,
    Math.floor(total * SHARE),
  );
  return cut?.at;
}

export async function prune(
  driver: Driver,
  limits: { before: number; maxBytes: number },
  kept: readonly string[],
) {
  const before = whole(limits.before);
  await driver.transaction('record', async (sql) => {
    await moveMarks(sql, whole(before - 1), before);
    await giveUpOthers(sql, kept, before);
    await sql('DELETE FROM writes WHERE sent_at < ?', before);
    await sql('DELETE FROM touches WHERE certain_from < ?', before);
  });
  let hasDeleted = await sweep(driver);
  await driver.transaction('record', dropGivenUp);
  for (;;) {
    const cut = await driver.transaction('read', async (sql) =>
      (await bytesInUse(sql, driver)) > limits.maxBytes ? nextCut(sql) : undefined,
    );
    if (cut === undefined) break;
    await driver.transaction('record', (sql) => moveMarks(sql, cut, cut));
    if (!(await sweep(driver))) break;
    hasDeleted = true;
  }
  if (hasDeleted) await driver.reclaim();
}

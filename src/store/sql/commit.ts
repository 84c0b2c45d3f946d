import type { ChangeRecord, Commit, Gap, ListName, ListState } from '../history/archive.js';
import type { Sql } from './driver.js';
import { findList, type StoredList } from './lists.js';
import { PRESENT } from './migrations.js';
import { writeOrder } from './orders.js';
import { chunks, escaped, insert, only, unescaped, whole } from './statements.js';

const BATCH = 500;

interface Counters {
  last_revision: number;
  last_version: number;
  head: number;
}

export async function openGap(sql: Sql, { appliance, type, from, reason }: Omit<Gap, 'to'>) {
  const open = await sql(
    'SELECT 1 FROM gaps WHERE appliance = ? AND type = ? AND ended_at IS NULL',
    appliance,
    type,
  );
  if (open.length === 0)
    await insert(sql, 'gaps', [[appliance, type, whole(from), null, escaped(reason)]]);
}

async function addList(sql: Sql, name: ListName, since: number, revision: number) {
  // A revision is never given twice, so the first of a list serves as its id.
  await insert(sql, 'lists', [
    [revision, name.appliance, name.type, since, since, revision, revision, null],
  ]);
  return (await findList(sql, name)) as StoredList;
}

/** The versions that stand for these rows, by the rows' ids. */
async function currentVersionIds(sql: Sql, list: number, refIds: readonly string[]) {
  if (refIds.length === 0) return new Map<string, number>();
  const found = await sql<{ ref_id: string; id: number }>(
    'SELECT ref_id, id FROM versions WHERE list = ? AND ref_id IN (?) AND to_revision = ?',
    ...[list, refIds.map(escaped), PRESENT],
  );
  return new Map(found.map(({ ref_id, id }) => [unescaped(ref_id), id]));
}

/** Stores a reading, within the writer's transaction. */
export async function writeCommit(
  sql: Sql,
  commit: Commit,
): Promise<{ state: ListState; changes: ChangeRecord[] }> {
  const { appliance, type } = commit.list;
  const [readAt, seenAt] = [whole(commit.readAt), whole(commit.seenAt)];
  const counters = await only<Counters>(sql, 'SELECT * FROM asm_history');
  const revision = counters.last_revision + 1;
  const known = await findList(sql, commit.list);
  const list = known ?? (await addList(sql, commit.list, seenAt, revision));

  const end = async (refIds: readonly string[]) => {
    const ended = await currentVersionIds(sql, list.id, refIds);
    if (ended.size > 0)
      await sql('UPDATE versions SET to_revision = ? WHERE id IN (?)', revision, [
        ...ended.values(),
      ]);
    return ended;
  };

  let lastVersion = counters.last_version;
  for await (const rows of commit.rows) {
    if (known) await end(rows.map(({ refId }) => refId));
    await insert(
      sql,
      'versions',
      rows.map(({ refId, body }) => [
        ...[++lastVersion, list.id, escaped(refId), revision, PRESENT],
        { bulk: body },
      ]),
    );
  }

  for (const batch of chunks(commit.volatile, BATCH)) {
    const versions = await currentVersionIds(
      sql,
      list.id,
      batch.map(({ refId }) => refId),
    );
    await insert(
      sql,
      'volatiles',
      batch.flatMap(({ refId, values }) => {
        const version = versions.get(refId);
        return version === undefined ? [] : [[version, revision, seenAt, seenAt, { bulk: values }]];
      }),
      `ON CONFLICT (version) DO UPDATE SET revision = excluded.revision,
       last_changed_at = excluded.last_changed_at, latest = excluded.latest`,
    );
  }

  // Before the removals, so that the record of one finds the row as it last was.
  const changes = commit.changes.map((change, index) => ({
    ...change,
    appliance,
    type,
    sequence: counters.head + index + 1,
  }));
  for (const batch of chunks(changes, BATCH)) {
    const versions = await currentVersionIds(
      sql,
      list.id,
      batch.map(({ refId }) => refId),
    );
    await insert(
      sql,
      'changes',
      batch.map(({ sequence, refId, kind, seenAt, name, notBefore, fields, values, write }) => [
        ...[sequence, appliance, type, escaped(refId), kind, whole(seenAt)],
        versions.get(refId) ?? null,
        { bulk: JSON.stringify({ name, notBefore, fields, values, write }) },
      ]),
    );
  }
  for (const batch of chunks(commit.removed, BATCH)) await end(batch);
  if (commit.order) await writeOrder(sql, list, { revision, seenAt, order: commit.order });

  if (commit.gap) await openGap(sql, { appliance, type, ...commit.gap });
  // Rows that were read again after a write say nothing of the rest of their list.
  if (commit.gap || readAt !== known?.readAt)
    await sql(
      'UPDATE gaps SET ended_at = ? WHERE appliance = ? AND type = ? AND ended_at IS NULL',
      ...[seenAt, appliance, type],
    );

  const hasChanged =
    !known ||
    commit.order !== undefined ||
    lastVersion > counters.last_version ||
    commit.volatile.length + commit.removed.length + changes.length > 0;
  if (hasChanged) {
    await insert(sql, 'commits', [[list.id, seenAt, revision]]);
    await sql(
      'UPDATE asm_history SET last_revision = ?, last_version = ?, head = ?',
      ...[revision, lastVersion, counters.head + changes.length],
    );
  }
  const { since } = list;
  const state = { appliance, type, since, readAt, revision: hasChanged ? revision : list.revision };
  await sql(
    'UPDATE lists SET read_at = ?, revision = ? WHERE id = ?',
    readAt,
    state.revision,
    list.id,
  );
  return { state, changes };
}

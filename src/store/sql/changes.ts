import type { ChangeQuery, ChangeRecord } from '../history/archive.js';
import type { Parameter, Sql } from './driver.js';
import { escaped, only, unescaped, whole } from './statements.js';

interface Selected extends Pick<ChangeRecord, 'sequence' | 'appliance' | 'type' | 'kind'> {
  ref_id: string;
  seen_at: number;
  details: string;
}

/** The query's bounds on the sequence, drawn in to the records of its times. */
async function stretchOf(
  sql: Sql,
  { after = 0, before = Infinity, seenFrom, seenTo }: ChangeQuery,
) {
  if (seenFrom === undefined && seenTo === undefined) return { after, before };
  const { low, high } = await only<{ low: number | null; high: number | null }>(
    sql,
    'SELECT min(sequence) AS low, max(sequence) AS high FROM changes WHERE seen_at BETWEEN ? AND ?',
    whole(seenFrom ?? -Infinity),
    whole(seenTo ?? Infinity),
  );
  return { after: Math.max(after, (low ?? 0) - 1), before: Math.min(before, (high ?? 0) + 1) };
}

/**
 * `+ 0` keeps a column's index out of the plan. Rows are found by their id if any is given, and
 * otherwise along the log, in the stretch of it that the times allow.
 */
async function matching(sql: Sql, query: ChangeQuery): Promise<[where: string, ...Parameter[]]> {
  const sequence = query.refIds ? 'sequence + 0' : 'sequence';
  const conditions: string[] = [];
  const parameters: Parameter[] = [];
  const add = (condition: string, value: number | readonly string[] | undefined) => {
    if (value === undefined) return;
    conditions.push(condition);
    parameters.push(typeof value === 'number' ? whole(value) : value.map(escaped));
  };
  const { after, before } = query.refIds ? query : await stretchOf(sql, query);
  add(`${sequence} > ?`, after);
  add(`${sequence} < ?`, before);
  add('seen_at + 0 >= ?', query.seenFrom);
  add('seen_at + 0 <= ?', query.seenTo);
  add('appliance IN (?)', query.appliances);
  add('type IN (?)', query.types);
  add('kind IN (?)', query.kinds);
  add('ref_id IN (?)', query.refIds);
  // Pruning moves its mark first, and deletes afterwards.
  conditions.push('sequence + 0 > (SELECT pruned_through FROM asm_history)');
  return [conditions.join(' AND '), ...parameters];
}

export async function readChanges(
  sql: Sql,
  query: ChangeQuery,
  limit: number,
  newestFirst: boolean,
): Promise<ChangeRecord[]> {
  const [where, ...parameters] = await matching(sql, query);
  const rows = await sql<Selected>(
    `SELECT sequence, appliance, type, ref_id, kind, seen_at, details FROM changes WHERE ${where}
     ORDER BY sequence ${query.refIds ? '+ 0' : ''} ${newestFirst ? 'DESC' : ''} LIMIT ?`,
    ...parameters,
    whole(limit),
  );
  return rows.map(({ ref_id, seen_at, details, ...columns }) => ({
    ...columns,
    refId: unescaped(ref_id),
    seenAt: seen_at,
    ...JSON.parse(details),
  }));
}

export async function countChanges(sql: Sql, query: ChangeQuery): Promise<number> {
  const [where, ...parameters] = await matching(sql, query);
  const text = `SELECT count(*) AS total FROM changes WHERE ${where}`;
  return (await only<{ total: number }>(sql, text, ...parameters)).total;
}

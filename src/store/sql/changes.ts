import type { ChangeQuery, ChangeRecord } from '../history/archive.js';
import type { Parameter, Sql } from './driver.js';
import { escaped, only, unescaped, whole } from './statements.js';

interface Selected extends Pick<ChangeRecord, 'sequence' | 'appliance' | 'type' | 'kind'> {
  ref_id: string;
  seen_at: number;
  details: string;
}

/** The first or last sequence between two times that is also beyond a bound. */
const endOfTimes = (end: 'min' | 'max', beyond: '>' | '<') =>
  `(SELECT ${end}(sequence + 0) FROM changes WHERE seen_at BETWEEN ? AND ? AND sequence + 0 ${beyond} ?)`;

/**
 * `+ 0` keeps a column's index out of the plan. Rows are found by their id if any is given, and
 * otherwise along the log, in the stretch of it that the times allow.
 */
function matching(query: ChangeQuery): [where: string, ...Parameter[]] {
  const { after = 0, before = Infinity, seenFrom, seenTo, refIds } = query;
  const conditions: string[] = [];
  const parameters: Parameter[] = [];
  const add = (condition: string, ...values: (number | readonly string[] | undefined)[]) => {
    const given = values.filter((value) => value !== undefined);
    if (given.length === 0) return;
    conditions.push(condition);
    for (const value of given)
      parameters.push(typeof value === 'number' ? whole(value) : value.map(escaped));
  };
  if (refIds) add('sequence + 0 > ? AND sequence + 0 < ?', after, before);
  else if (seenFrom === undefined && seenTo === undefined)
    add('sequence > ? AND sequence < ?', after, before);
  else {
    const times = [seenFrom ?? -Infinity, seenTo ?? Infinity];
    add(`sequence >= ${endOfTimes('min', '>')}`, ...times, after);
    add(`sequence <= ${endOfTimes('max', '<')}`, ...times, before);
  }
  add('seen_at + 0 >= ?', seenFrom);
  add('seen_at + 0 <= ?', seenTo);
  add('appliance IN (?)', query.appliances);
  add('type IN (?)', query.types);
  add('kind IN (?)', query.kinds);
  add('ref_id IN (?)', refIds);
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
  const [where, ...parameters] = matching(query);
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
  const [where, ...parameters] = matching(query);
  const text = `SELECT count(*) AS total FROM changes WHERE ${where}`;
  return (await only<{ total: number }>(sql, text, ...parameters)).total;
}

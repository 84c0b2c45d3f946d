import type { Parameter, Sql } from './driver.js';

const ROWS_PER_INSERT = 100;

export function* chunks<T>(items: readonly T[], size: number): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

/** `into` names the table and its columns. */
export async function insert(sql: Sql, into: string, rows: Parameter[][], onConflict = '') {
  for (const chunk of chunks(rows, ROWS_PER_INSERT)) {
    const tuples = chunk.map((row) => `(${row.map(() => '?').join()})`).join();
    await sql(`INSERT INTO ${into} VALUES ${tuples} ${onConflict}`, ...chunk.flat());
  }
}

/** The row of a statement that always gives one. */
export async function only<Row>(sql: Sql, text: string, ...parameters: Parameter[]): Promise<Row> {
  const [row] = await sql<Row>(text, ...parameters);
  if (!row) throw new Error('a row that it must have is missing');
  return row;
}

/** Neither engine can hold a NUL or half a surrogate pair, so text from outside is stored as in JSON. */
export const escaped = (text: string) => JSON.stringify(text).slice(1, -1);

export const unescaped = (text: string): string =>
  text.includes('\\') ? JSON.parse(`"${text}"`) : text;

/** A number as an integer column can be compared with it. */
export const whole = (value: number) =>
  Math.max(Number.MIN_SAFE_INTEGER, Math.min(Number.MAX_SAFE_INTEGER, Math.floor(value)));

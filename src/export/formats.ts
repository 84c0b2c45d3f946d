import { stringify } from 'csv-stringify/sync';
import { isRow, type Row } from '../asm/wire/value.js';

export interface ExportFormat {
  mediaType: string;
  header(columns: string[][]): string;
  rows(rows: Row[], columns: string[][]): string;
  /** Ends an export that failed, with text that no parser of the format takes for a row. */
  cutMark: string;
}

/** A path that passes through a list gives a list. */
function valueAt(value: unknown, path: string[], step = 0): unknown {
  if (step === path.length) return value;
  if (Array.isArray(value)) return value.map((item) => valueAt(item, path, step));
  return isRow(value) ? valueAt(value[path[step] ?? ''], path, step + 1) : null;
}

/** Spreadsheets skip leading spaces, and some take the full-width signs too. */
const FORMULA = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/;

function cell(value: unknown): string {
  if (typeof value === 'string') return FORMULA.test(value) ? `'${value}` : value;
  return value === null || value === undefined ? '' : JSON.stringify(value);
}

const csv = (records: string[][]) =>
  stringify(records, {
    // Some spreadsheets split at semicolons, and readers skip a line that is empty.
    quoted_match: /[;\t\r]/,
    quoted_empty: records[0]?.length === 1 || undefined,
  });

export const FORMATS = {
  csv: {
    mediaType: 'text/csv; charset=utf-8',
    cutMark: '"EXPORT INCOMPLETE',
    header: (columns) => csv([columns.map((path) => path.join('.'))]),
    rows: (rows, columns) =>
      csv(rows.map((row) => columns.map((path) => cell(valueAt(row, path))))),
  },
  ndjson: {
    mediaType: 'application/x-ndjson; charset=utf-8',
    cutMark: 'EXPORT INCOMPLETE',
    header: () => '',
    rows: (rows) => rows.map((row) => `${JSON.stringify(row)}\n`).join(''),
  },
} satisfies Record<string, ExportFormat>;

export type FormatName = keyof typeof FORMATS;

import { stringify } from 'csv-stringify/sync';
import { valueAt } from './columns.js';
import type { ExportFormat } from './encoder.js';

/** Spreadsheets skip leading spaces, and some take the full-width signs too. */
const FORMULA = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/;

function cell(value: unknown): string {
  if (typeof value === 'string') return FORMULA.test(value) ? `'${value}` : value;
  return value === null || value === undefined ? '' : JSON.stringify(value);
}

export const csv: ExportFormat = {
  mediaType: 'text/csv; charset=utf-8',
  cutMark: '"EXPORT INCOMPLETE',
  open({ columns, bom }) {
    // Some spreadsheets split at semicolons, and readers skip a line that is empty.
    const options = { quoted_match: /[;\t\r]/, quoted_empty: columns.length === 1 || undefined };
    let header = stringify([columns.map(({ name }) => name)], { ...options, bom });
    return {
      write({ rows }) {
        const records = rows.map((row) => columns.map(({ path }) => cell(valueAt(row, path))));
        const text = header + stringify(records, options);
        header = '';
        return text;
      },
    };
  },
};

import { csv } from './csv.js';
import type { ExportFormat } from './encoder.js';
import { json } from './json.js';
import { parquet } from './parquet.js';
import { xlsx } from './xlsx.js';

const ndjson: ExportFormat = {
  mediaType: 'application/x-ndjson; charset=utf-8',
  cutMark: 'EXPORT INCOMPLETE',
  open: () => ({ write: ({ rows }) => rows.map((row) => `${JSON.stringify(row)}\n`).join('') }),
};

export const FORMATS = { csv, ndjson, json, parquet, xlsx };

export type FormatName = keyof typeof FORMATS;

export const FORMAT_NAMES = Object.keys(FORMATS) as FormatName[];

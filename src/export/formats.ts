import { ansible } from './ansible.js';
import { csv } from './csv.js';
import type { ExportFormat } from './encoder.js';
import { httpSd } from './http-sd.js';
import { json } from './json.js';
import { parquet } from './parquet.js';
import { prometheus } from './prometheus.js';
import { xlsx } from './xlsx.js';

const ndjson: ExportFormat = {
  mediaType: 'application/x-ndjson; charset=utf-8',
  cutMark: 'EXPORT INCOMPLETE',
  open: () => ({ write: ({ rows }) => rows.map((row) => `${JSON.stringify(row)}\n`).join('') }),
};

export const FORMATS = { csv, ndjson, json, parquet, xlsx, ansible, 'http-sd': httpSd, prometheus };

export type FormatName = keyof typeof FORMATS;

export const FORMAT_NAMES = Object.keys(FORMATS) as FormatName[];

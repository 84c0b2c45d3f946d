import { extname } from 'node:path';
import type { FormatName } from '../../export/formats.js';
import { SettingsError } from '../../settings/read.js';

const ENDINGS: Record<string, FormatName> = {
  '.csv': 'csv',
  '.json': 'json',
  '.jsonl': 'ndjson',
  '.ndjson': 'ndjson',
  '.parquet': 'parquet',
  '.prom': 'prometheus',
  '.xlsx': 'xlsx',
};

export function formatOfFile(path: string): FormatName {
  const format = ENDINGS[extname(path).toLowerCase()];
  if (format) return format;
  throw new SettingsError(
    `Cannot tell the format from the name "${path}". Give --format, or end the name in one of ${Object.keys(ENDINGS).join(', ')}.`,
  );
}

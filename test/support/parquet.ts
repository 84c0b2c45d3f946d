import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { onTestFinished } from 'vitest';
import { folderWith } from './command.js';

/** Runs SQL in DuckDB, where FILE stands for a Parquet file of these bytes. */
export async function duckDbOver(bytes) {
  const file = join(folderWith({ 'export.parquet': Buffer.from(bytes) }), 'export.parquet');
  const instance = await DuckDBInstance.create(':memory:', {
    threads: '1',
    autoinstall_known_extensions: 'false',
  });
  const connection = await instance.connect();
  onTestFinished(() => {
    connection.closeSync();
    instance.closeSync();
  });
  return async (sql) =>
    (await connection.runAndReadAll(sql.replaceAll('FILE', `'${file}'`))).getRowObjectsJS();
}

import type { Archive } from '../history/archive.js';
import { SqlArchive } from './sql-archive.js';

/** The archive at a PostgreSQL URL or a SQLite file's path. Its driver is loaded on first use. */
export const openArchive = (url: string): Archive =>
  new SqlArchive(async () =>
    /^postgres(ql)?:/i.test(url)
      ? new (await import('./postgres.js')).PostgresDriver(url)
      : new (await import('./sqlite.js')).SqliteDriver(url),
  );

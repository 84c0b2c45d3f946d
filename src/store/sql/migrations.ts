import { randomBytes } from 'node:crypto';
import { DEFAULT_KEY } from '../../asm/resources/appliance.js';
import { ArchiveRefused, type KeptAppliance } from '../history/archive.js';
import type { Dialect, Sql } from './driver.js';
import { only } from './statements.js';

/** The `to_revision` of a version that still stands. */
export const PRESENT = 2 ** 47 - 1;

/** Each leads to the format of its number, from 1. One that has been released never changes. */
const MIGRATIONS: ((dialect: Dialect) => string[])[] = [
  ({ integer, bulk, table, narrowTable }) => {
    const [int, text] = [`${integer} NOT NULL`, 'TEXT NOT NULL'];
    return [
      `CREATE TABLE asm_history (format ${int}, id ${text}, last_revision ${int},
        last_version ${int}, head ${int}, pruned_through ${int}) ${table}`,
      `CREATE TABLE appliances (name ${text} PRIMARY KEY, origin ${text}) ${narrowTable}`,
      `CREATE TABLE lists (id ${int} PRIMARY KEY, appliance ${text}, type ${text}, since ${int},
        read_at ${int}, revision ${int}, first_revision ${int}, shuffled_at ${integer},
        UNIQUE (appliance, type)) ${table}`,
      `CREATE TABLE commits (list ${int}, seen_at ${int}, revision ${int},
        PRIMARY KEY (list, seen_at, revision)) ${narrowTable}`,
      `CREATE TABLE versions (id ${int} PRIMARY KEY, list ${int}, ref_id ${text},
        from_revision ${int}, to_revision ${int}, body ${bulk} NOT NULL) ${table}`,
      'CREATE INDEX versions_by_revision ON versions (list, to_revision, from_revision)',
      'CREATE UNIQUE INDEX versions_by_row ON versions (list, ref_id, to_revision)',
      // Apart from the versions, so that overwriting them neither rewrites nor splits a page of bodies.
      `CREATE TABLE volatiles (version ${int} PRIMARY KEY, revision ${int},
        first_changed_at ${int}, last_changed_at ${int}, latest ${bulk} NOT NULL) ${table}`,
      `CREATE TABLE orders (list ${int}, kind ${text}, revision ${int}, pieces ${bulk} NOT NULL,
        PRIMARY KEY (list, kind, revision)) ${table}`,
      `CREATE TABLE changes (sequence ${int} PRIMARY KEY, appliance ${text}, type ${text},
        ref_id ${text}, kind ${text}, seen_at ${int}, version ${integer},
        details ${bulk} NOT NULL) ${table}`,
      'CREATE INDEX changes_by_row ON changes (ref_id, sequence)',
      'CREATE INDEX changes_by_time ON changes (seen_at, sequence)',
      `CREATE TABLE gaps (appliance ${text}, type ${text}, began_at ${int}, ended_at ${integer},
        reason ${text}) ${table}`,
      'CREATE INDEX gaps_by_list ON gaps (appliance, type, ended_at)',
      `CREATE TABLE writes (appliance ${text}, sent_at ${int}, details ${text}) ${table}`,
      'CREATE INDEX writes_by_time ON writes (appliance, sent_at)',
      `CREATE TABLE touches (appliance ${text}, certain_from ${int}, details ${text}) ${table}`,
      'CREATE INDEX touches_by_time ON touches (appliance, certain_from)',
      `CREATE TABLE notes (name ${text} PRIMARY KEY, content ${text}) ${table}`,
      `INSERT INTO asm_history VALUES (1, '${randomBytes(8).toString('hex')}', 0, 0, 0, 0)`,
    ];
  },
];

async function formatOf(sql: Sql, dialect: Dialect): Promise<number> {
  const tables = await sql<{ name: string }>(dialect.tables);
  if (tables.length === 0) return 0;
  if (!tables.some(({ name }) => name === 'asm_history'))
    throw new ArchiveRefused(
      'GATEWAY_HISTORY_URL names a database that holds other tables and no history. Give the history a file, database or schema of its own.',
    );
  return (await only<{ format: number }>(sql, 'SELECT format FROM asm_history')).format;
}

/** Brings a store to the present format and ties it to its appliances, within one transaction. */
export async function migrate(
  sql: Sql,
  dialect: Dialect,
  appliances: readonly KeptAppliance[],
): Promise<void> {
  if (dialect.migrationLock) await sql(dialect.migrationLock);
  const format = await formatOf(sql, dialect);
  if (format > MIGRATIONS.length)
    throw new ArchiveRefused(
      `The history has format ${format}, and this gateway knows formats up to ${MIGRATIONS.length}. Upgrade the gateway, or restore an older backup.`,
    );
  for (const migration of MIGRATIONS.slice(format))
    for (const statement of migration(dialect)) await sql(statement);
  if (format < MIGRATIONS.length) await sql('UPDATE asm_history SET format = ?', MIGRATIONS.length);

  for (const appliance of appliances) await tie(sql, appliance);
}

async function tie(sql: Sql, { key, origin, previousOrigin }: KeptAppliance): Promise<void> {
  const [tied] = await sql<{ origin: string }>('SELECT origin FROM appliances WHERE name = ?', key);
  if (!tied) await sql('INSERT INTO appliances VALUES (?, ?)', key, origin);
  else if (tied.origin === origin) return;
  else if (tied.origin === previousOrigin)
    await sql('UPDATE appliances SET origin = ? WHERE name = ?', origin, key);
  else
    throw new ArchiveRefused(
      key === DEFAULT_KEY
        ? `The history is that of another appliance: ${tied.origin}, not ${origin}. Give each its own GATEWAY_HISTORY_URL. If only its address has changed, set ASM_PREVIOUS_URL to the old one.`
        : `The history of ${key} is that of another appliance: ${tied.origin}, not ${origin}. Give this one a key of its own. If only its address has changed, set its \`previousUrl\` to the old one.`,
    );
}

import type { Resource } from '../../asm/model/resource.js';
import type { Row } from '../../asm/wire/value.js';
import type { Pace } from '../../base/pace.js';
import { RowList } from '../row-list.js';
import type { Archive, ListName } from './archive.js';
import { decodeRow } from './row-codec.js';

const DECODING_WORK = 30;

/** A list at a revision. It shares with `base` the rows that are the same there. */
export async function readStoredList(
  archive: Archive,
  list: ListName,
  resource: Resource,
  revision: number,
  pace: Pace,
  { at, base }: { at?: number; base?: { rows: RowList; revision: number } } = {},
): Promise<RowList> {
  const read = new Map<string, Row>();
  for await (const versions of archive.rows(list, revision, base?.revision))
    await pace.each(versions, DECODING_WORK, (version) => {
      read.set(version.refId, decodeRow(resource, version, at));
    });
  const rows: Row[] = [];
  await pace.each(await archive.order(list, revision), 1, (id) => {
    const row = read.get(id) ?? base?.rows.get(id);
    if (row) rows.push(row);
  });
  return RowList.of(resource, rows, pace);
}

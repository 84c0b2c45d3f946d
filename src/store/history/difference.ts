import { idOf } from '../../asm/model/resource.js';
import type { Row } from '../../asm/wire/value.js';
import type { Pace } from '../../base/pace.js';
import { type Change, changesBetween } from '../compare.js';
import type { RowList } from '../row-list.js';
import type { Commit } from './archive.js';
import { encodeRow, storedDifference } from './row-codec.js';

const ROWS_AT_ONCE = 100;
/** Masking a row and writing it as text. */
const ENCODING_WORK = 100;

export interface Difference extends Pick<Commit, 'rows' | 'volatile' | 'removed' | 'order'> {
  changes: Change[];
}

const weightOf = ({ resource }: RowList) =>
  ENCODING_WORK + (resource.abridged?.fullRowBytes ?? 0) / 100;

async function* encoded(list: RowList, rows: readonly Row[], pace: Pace): Commit['rows'] {
  const { resource } = list;
  for (let start = 0; start < rows.length; start += ROWS_AT_ONCE) {
    const batch: { refId: string; body: string }[] = [];
    await pace.each(rows.slice(start, start + ROWS_AT_ONCE), weightOf(list), (row) => {
      batch.push({ refId: idOf(resource, row), body: encodeRow(resource, row).body });
    });
    yield batch;
  }
}

async function idsOf(list: RowList, pace: Pace): Promise<string[]> {
  const ids: string[] = [];
  await list.each(pace, 1, (row) => ids.push(idOf(list.resource, row)));
  return ids;
}

/** What takes the store from `stored` to `next`. Without `stored`, it is a baseline. */
export async function differenceOf(
  stored: RowList | undefined,
  next: RowList,
  pace: Pace,
): Promise<Difference> {
  const { resource } = next;
  const volatile: { refId: string; values: string }[] = [];
  const nothing = { rows: encoded(next, [], pace), volatile, removed: [], changes: [] };
  if (stored === next) return { ...nothing, order: undefined };
  const ids = await idsOf(next, pace);
  if (!stored) return { ...nothing, rows: encoded(next, next.toArray(), pace), order: ids };

  const versions: Row[] = [];
  const others = await next.filter(pace, (row) => stored.get(idOf(resource, row)) !== row);
  await pace.each(others, weightOf(next), (row) => {
    const refId = idOf(resource, row);
    const before = stored.get(refId);
    const difference = before ? storedDifference(resource, before, row) : 'version';
    if (difference === 'version') versions.push(row);
    if (difference === 'volatile')
      volatile.push({ refId, values: encodeRow(resource, row).volatile });
  });
  const changes = (await changesBetween(stored, next, pace)).filter((each) => each.isRecorded);
  const storedIds = await idsOf(stored, pace);
  const isInOrder = ids.length === storedIds.length && ids.every((id, at) => id === storedIds[at]);
  return {
    rows: encoded(next, versions, pace),
    volatile,
    removed: changes.filter(({ kind }) => kind === 'REMOVED').map(({ refId }) => refId),
    order: isInOrder ? undefined : ids,
    changes,
  };
}

import { idOf, type Resource } from '../asm/model/resource.js';
import type { Row } from '../asm/wire/value.js';
import { untilAborted } from '../base/abort.js';
import { GatewayError } from '../base/errors.js';
import { remember } from '../base/remember.js';
import type { MirroredList, Watcher } from './mirrored-list.js';
import type { Version } from './version.js';

export interface Change {
  resource: Resource;
  refId: string;
  before: Row | undefined;
  after: Row | undefined;
}

/** A subscriber may have so many refreshes waiting or, beyond the first, so many changes. */
export const MAX_WAITING_REFRESHES = 32;
const MAX_WAITING_CHANGES = 100_000;

const changesTo = new WeakMap<Version, Change[]>();

/** A row that has not changed is the same object in both. */
function changesBetween(resource: Resource, older: Version, newer: Version): Change[] {
  const [before, after] = [older.rows, newer.rows];
  const changes: Change[] = [];
  for (const row of after.toArray()) {
    const refId = idOf(resource, row);
    if (before.get(refId) !== row)
      changes.push({ resource, refId, before: before.get(refId), after: row });
  }
  for (const row of before.toArray()) {
    const refId = idOf(resource, row);
    if (!after.get(refId)) changes.push({ resource, refId, before: row, after: undefined });
  }
  return changes;
}

const fellBehind = () =>
  new GatewayError(
    'LIMIT_EXCEEDED',
    'This subscriber has fallen too far behind. Subscribe again, and read the lists afresh.',
  );

/** Yields an empty batch once all lists have a version, and then what each refresh changed. */
export async function* followLists(
  lists: readonly MirroredList[],
  caller: string,
  signal: AbortSignal | undefined,
): AsyncGenerator<Change[]> {
  const waiting: Change[][] = [];
  let failure: Error | undefined;
  let wake: (() => void) | undefined;
  const leave = () => {
    for (const [list, watcher] of watchers) list.watchers.delete(watcher);
  };
  const lost = (error: Error) => {
    failure ??= error;
    leave();
    wake?.();
  };
  const watcherOf = ({ resource }: MirroredList): Watcher => ({
    lost,
    changed(older, newer) {
      waiting.push(remember(changesTo, newer, () => changesBetween(resource, older, newer)));
      const count = waiting.slice(1).reduce((sum, { length }) => sum + length, 0);
      if (waiting.length > MAX_WAITING_REFRESHES || count > MAX_WAITING_CHANGES) {
        waiting.length = 0;
        lost(fellBehind());
      }
      wake?.();
    },
  });
  const watchers = new Map(lists.map((list) => [list, watcherOf(list)]));
  for (const [list, watcher] of watchers) list.watchers.add(watcher);
  // A stream that is cut is not always asked for another event.
  signal?.addEventListener('abort', leave);
  try {
    await untilAborted(
      Promise.all(lists.map((list) => list.version ?? list.read(caller).done)),
      signal,
    );
    yield [];
    for (;;) {
      signal?.throwIfAborted();
      const changes = waiting.shift();
      if (changes) yield changes;
      else if (failure) throw failure;
      else
        await untilAborted(
          new Promise<void>((resolve) => {
            wake = resolve;
          }),
          signal,
        );
    }
  } finally {
    signal?.removeEventListener('abort', leave);
    leave();
  }
}

import { untilAborted } from '../base/abort.js';
import { GatewayError } from '../base/errors.js';
import { remember } from '../base/remember.js';
import { type Change, changesBetween } from './compare.js';
import type { MirroredList, Watcher } from './mirrored-list.js';
import type { Version } from './version.js';

/** A subscriber may have so many refreshes waiting or, beyond the first, so many changes. */
export const MAX_WAITING_REFRESHES = 32;
const MAX_WAITING_CHANGES = 100_000;

const changesTo = new WeakMap<Version, Change[]>();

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
  const watcherOf = (): Watcher => ({
    lost,
    changed(older, newer) {
      waiting.push(remember(changesTo, newer, () => changesBetween(older.rows, newer.rows)));
      const count = waiting.slice(1).reduce((sum, { length }) => sum + length, 0);
      if (waiting.length > MAX_WAITING_REFRESHES || count > MAX_WAITING_CHANGES) {
        waiting.length = 0;
        lost(fellBehind());
      }
      wake?.();
    },
  });
  const watchers = new Map(lists.map((list) => [list, watcherOf()]));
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

import { untilAborted } from '../base/abort.js';
import { GatewayError, hasCode } from '../base/errors.js';
import type { Change } from './compare.js';
import type { ChangeRecord } from './history/archive.js';
import { type LogPlace, NOWHERE } from './history/cursor.js';
import type { Follower } from './kept-list.js';
import type { MirroredList } from './mirrored-list.js';
import type { Reader } from './reader.js';
import type { RowList } from './row-list.js';
import type { OldVersions, Version } from './versions.js';

/** What one commit changed. It has the list as that left it until the next batch is asked for. */
export interface Batch {
  appliance: string;
  changes: readonly Change[];
  rows: RowList | undefined;
  /** When its reading began, and the one before it. */
  readAt: number;
  notBefore: number;
  seenAt: number;
  lost?: readonly Loss[];
}

/** An appliance that a feed no longer follows. */
export interface Loss {
  appliance: string;
  error: Error;
}

/** The lists of one appliance that a feed follows. */
export interface Followed {
  appliance: string;
  lists: readonly MirroredList[];
  oldVersions: OldVersions;
  reader: Reader;
}

/** A change as a caller is told it. Without a `batch`, its entity is in the archive. */
export type ToldChange = Readonly<ChangeRecord & LogPlace & { batch?: Batch }>;

export interface FeedEvent {
  changes: ToldChange[];
  /** From where a subscriber who has had this event can resume. */
  place: LogPlace | undefined;
  lost?: readonly Loss[] | undefined;
}

/** A subscriber may have so many changes waiting, beyond its next batch. */
const MAX_WAITING_CHANGES = 100_000;

const fellBehind = () =>
  new GatewayError(
    'LIMIT_EXCEEDED',
    'This subscriber has fallen too far behind. Subscribe again, and read the lists afresh.',
  );

const announced = new WeakMap<Version, Promise<void>>();

/** Waits until the list has a snapshot to compare with, and nothing older can be read anywhere. */
async function baseline(list: MirroredList, { client }: Reader): Promise<void> {
  await list.restore?.();
  if (list.isExpired) {
    const reading = list.read();
    reading.addWaiter();
    await reading.done;
  }
  const version = list.snapshot?.version;
  if (!version) return;
  if (!announced.has(version)) {
    client.appliance.reads.forget();
    announced.set(version, client.appliance.announce([{ resource: list.resource }]));
  }
  await announced.get(version);
}

const NO_CHANGES = {
  appliance: '',
  changes: [],
  rows: undefined,
  readAt: 0,
  notBefore: 0,
  seenAt: 0,
};

/**
 * Yields an empty batch once all lists have a snapshot, and then what each commit changed. Among
 * several appliances, a list that a product lacks adds nothing, unless all lack it. `onLoss` gives the
 * error with which the loss of an appliance ends the feed, or nothing if the rest may go on.
 */
export async function* followLists(
  followed: readonly Followed[],
  signal: AbortSignal | undefined,
  onLoss: (loss: Loss, isLast: boolean) => Error | undefined,
): AsyncGenerator<Batch> {
  /** The first stays here while it is being sent. */
  const waiting: (Batch & { release?(): void })[] = [];
  /** For each appliance that is still followed, its lists and their followers. */
  const following = new Map<string, Map<MirroredList, Follower>>();
  const unready = new Set(followed.flatMap(({ lists }) => lists));
  let failure: Error | undefined;
  let wake: () => void = () => undefined;
  const woken = () => untilAborted(new Promise<void>((resolve) => (wake = resolve)), signal);
  const discard = (from: number, count = waiting.length) => {
    for (const batch of waiting.splice(from, count)) {
      batch.release?.();
      batch.rows = undefined;
    }
  };
  const unfollow = (appliance: string, only?: MirroredList) => {
    const followers = following.get(appliance) ?? new Map<MirroredList, Follower>();
    for (const [list, follower] of followers) {
      if (only && list !== only) continue;
      list.followers.delete(follower);
      followers.delete(list);
      unready.delete(list);
    }
    if (followers.size === 0) following.delete(appliance);
    wake();
  };
  const fail = (error: Error) => {
    failure ??= error;
    for (const appliance of following.keys()) unfollow(appliance);
  };
  const isElsewhere = (list: MirroredList) =>
    [...following.values()].some((followers) =>
      [...followers.keys()].some((other) => other !== list && other.resource === list.resource),
    );
  const followerOf = (
    { appliance, oldVersions, reader }: Followed,
    list: MirroredList,
  ): Follower => ({
    lost(error) {
      if (!following.get(appliance)?.has(list)) return;
      if (hasCode(error, 'ASM_UNSUPPORTED'))
        return isElsewhere(list) ? unfollow(appliance, list) : fail(error);
      const fatal = onLoss({ appliance, error }, following.size === 1);
      if (fatal) return fail(fatal);
      waiting.push({ ...NO_CHANGES, lost: [{ appliance, error }] });
      unfollow(appliance);
    },
    changed(changes, { rows, version, readAt }, notBefore) {
      const times = { readAt, notBefore, seenAt: Date.now() };
      const release = oldVersions.lease(version, reader.evict);
      waiting.push({ appliance, changes, rows, ...times, release });
      const count = waiting.slice(2).reduce((sum, batch) => sum + batch.changes.length, 0);
      if (count > MAX_WAITING_CHANGES) {
        discard(1);
        fail(fellBehind());
      }
      wake();
    },
  });
  const leave = () => {
    fail(signal?.reason);
    discard(0);
  };
  for (const each of followed) {
    const followers = new Map(each.lists.map((list) => [list, followerOf(each, list)]));
    following.set(each.appliance, followers);
    for (const [list, follower] of followers) {
      list.followers.add(follower);
      baseline(list, each.reader).then(() => {
        unready.delete(list);
        wake();
      }, follower.lost);
    }
  }
  // A stream that is cut is not always asked for another event.
  signal?.addEventListener('abort', leave);
  try {
    while (unready.size > 0) await woken();
    if (failure) throw failure;
    yield { ...NO_CHANGES, lost: waiting.flatMap(({ lost = [] }) => lost) };
    for (;;) {
      signal?.throwIfAborted();
      if (waiting[0]) {
        yield waiting[0];
        discard(0, 1);
      } else if (failure) throw failure;
      else await woken();
    }
  } finally {
    signal?.removeEventListener('abort', leave);
    leave();
  }
}

/** Some changes of a batch, as told to a subscriber who has got to a place in the log. */
export function changesIn(
  batch: Batch,
  { logId, sequence }: LogPlace = NOWHERE,
  isWanted: (change: Change) => boolean = () => true,
): ToldChange[] {
  const { appliance, notBefore, seenAt } = batch;
  const shared = { appliance, logId, sequence, notBefore, seenAt, write: null, batch };
  return batch.changes.filter(isWanted).map(({ resource, refId, kind, name, fields, values }) => ({
    ...shared,
    type: resource.name,
    refId,
    kind,
    name,
    fields,
    values,
  }));
}

/** The feed where there is no history. */
export async function* followMirror(batches: AsyncIterable<Batch>): AsyncGenerator<FeedEvent> {
  for await (const batch of batches)
    yield { changes: changesIn(batch), place: undefined, lost: batch.lost };
}

import { untilAborted } from '../base/abort.js';
import { GatewayError } from '../base/errors.js';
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
  changes: readonly Change[];
  rows: RowList | undefined;
  /** When its reading began, and the one before it. */
  readAt: number;
  notBefore: number;
  seenAt: number;
}

/** A change as a caller is told it. Without a `batch`, its entity is in the archive. */
export type ToldChange = Readonly<ChangeRecord & LogPlace & { batch?: Batch }>;

export interface FeedEvent {
  changes: ToldChange[];
  /** From where a subscriber who has had this event can resume. */
  place: LogPlace | undefined;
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

/** Yields an empty batch once all lists have a snapshot, and then what each commit changed. */
export async function* followLists(
  lists: readonly MirroredList[],
  oldVersions: OldVersions,
  reader: Reader,
): AsyncGenerator<Batch> {
  const { signal } = reader.client;
  /** The first stays here while it is being sent. */
  const waiting: (Batch & { release(): void })[] = [];
  let failure: Error | undefined;
  let wake: () => void = () => undefined;
  const woken = () => untilAborted(new Promise<void>((resolve) => (wake = resolve)), signal);
  const discard = (from: number, count = waiting.length) => {
    for (const batch of waiting.splice(from, count)) {
      batch.release();
      batch.rows = undefined;
    }
  };
  const follower: Follower = {
    lost(error) {
      failure ??= error;
      for (const list of lists) list.followers.delete(follower);
      wake();
    },
    changed(changes, { rows, version, readAt }, notBefore) {
      const times = { readAt, notBefore, seenAt: Date.now() };
      waiting.push({ changes, rows, ...times, release: oldVersions.lease(version, reader.evict) });
      const count = waiting.slice(2).reduce((sum, batch) => sum + batch.changes.length, 0);
      if (count > MAX_WAITING_CHANGES) {
        discard(1);
        follower.lost(fellBehind());
      }
      wake();
    },
  };
  const leave = () => {
    follower.lost(signal?.reason);
    discard(0);
  };
  for (const list of lists) list.followers.add(follower);
  // A stream that is cut is not always asked for another event.
  signal?.addEventListener('abort', leave);
  try {
    let isReady = false;
    Promise.all(lists.map((list) => baseline(list, reader))).then(() => {
      isReady = true;
      wake();
    }, follower.lost);
    while (!isReady && !failure) await woken();
    if (failure) throw failure;
    yield { changes: [], rows: undefined, readAt: 0, notBefore: 0, seenAt: 0 };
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
  const { notBefore, seenAt } = batch;
  const shared = { appliance: '', logId, sequence, notBefore, seenAt, write: null, batch };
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
  for await (const batch of batches) yield { changes: changesIn(batch), place: undefined };
}

import { idOf } from '../asm/model/resource.js';
import type { Row } from '../asm/wire/value.js';
import type { Pace } from '../base/pace.js';
import { type Change, changesBetween } from './compare.js';
import { keptRow } from './kept-rows.js';
import type { Rereads } from './mirror-collection.js';
import { RowList } from './row-list.js';
import { measure, type Snapshot } from './snapshot.js';
import type { ListKey } from './source.js';
import { Lineage } from './versions.js';

export interface Follower {
  /** `notBefore` is when the reading before it began. */
  changed(changes: readonly Change[], snapshot: Snapshot, notBefore: number): void;
  /** The list can no longer be followed. */
  lost(error: Error): void;
}

/** A list's newest snapshot, and those who follow it. Its commits must not overlap. */
export class KeptList {
  snapshot: Snapshot | undefined;
  readonly followers = new Set<Follower>();
  readonly #lineage = new Lineage();

  constructor(private readonly key: ListKey) {}

  /**
   * Prepares the next snapshot: `rows`, with `rereads` laid over them. `isComplete` is false if a
   * reread row is not among them, since its place in ASM's order is then unknown.
   */
  async overlay(rows: readonly Row[], rereads: Rereads, pace: Pace) {
    const { resource } = this.key;
    const unplaced = new Set([...rereads].flatMap(([id, row]) => (row ? [id] : [])));
    const laid: Row[] = [];
    await pace.each(rows, 1, (row) => {
      const id = idOf(resource, row);
      const reread = rereads.get(id);
      unplaced.delete(id);
      if (reread === undefined) laid.push(row);
      else if (reread) laid.push(keptRow(this.key, reread, this.snapshot?.rows.get(id)));
    });
    return { rows: await RowList.of(resource, laid, pace), isComplete: unplaced.size === 0 };
  }

  /** The only place that compares two versions. `onSwap` runs in the same tick as the swap. */
  async commit(rows: RowList, readAt: number, pace: Pace, onSwap: () => void): Promise<Snapshot> {
    const previous = this.snapshot;
    const sizes = await measure(rows, previous, pace);
    const isFollowed = previous && sizes && this.followers.size > 0;
    const changes = isFollowed ? await changesBetween(previous.rows, rows, pace) : [];
    onSwap();
    const snapshot =
      previous && !sizes
        ? { ...previous, readAt }
        : { rows, readAt, version: this.#lineage.next(...(sizes ?? [0, 0])) };
    this.snapshot = snapshot;
    if (previous && changes.length > 0)
      for (const each of this.followers) each.changed(changes, snapshot, previous.readAt);
    return snapshot;
  }

  loseFollowers(reason: Error): void {
    for (const follower of this.followers) follower.lost(reason);
  }

  /** Whoever still holds the snapshot is then counted for all of it. */
  drop(reason: Error): void {
    this.#lineage.next(0, this.snapshot?.version.bytes ?? 0);
    this.snapshot = undefined;
    this.loseFollowers(reason);
  }
}

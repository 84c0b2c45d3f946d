import type { Resource } from '../../asm/model/resource.js';
import { toError } from '../../base/errors.js';
import { Pace } from '../../base/pace.js';
import { remember } from '../../base/remember.js';
import type { RowList } from '../row-list.js';
import type { Snapshot } from '../snapshot.js';
import type { OldVersions } from '../versions.js';
import type { ListName, ListState } from './archive.js';
import { differenceOf } from './difference.js';
import { NOT_RECORDABLE, reasonFor, STORE_FAILED } from './gap-reasons.js';
import type { Host } from './host.js';
import { isStoreFailure, storeFailure } from './store-failure.js';
import { readStoredList } from './stored-list.js';
import { Writes } from './writes.js';

/** When more readings of a list wait for a slow store, the newest takes the place of the last. */
const MAX_WAITING = 16;
const FIRST_RETRY_MS = 500;
const LAST_RETRY_MS = 30_000;

type Reading = Pick<Snapshot, 'rows' | 'readAt'> & Partial<Snapshot>;

interface Waiting {
  reading: Reading;
  seenAt: number;
  release(): void;
}

/** What the recorder knows of one list. */
interface Track {
  resource: Resource;
  list: ListName;
  waiting: Waiting[];
  /** The rows that the store had at a revision. They spare reading it back. */
  base?: { rows: RowList; revision: number; release(): void } | undefined;
  /** The last `seenAt` stored, below which no later one goes, whatever the clock does. */
  seenAt?: number | undefined;
  /** A gap that the store does not know of yet. */
  gap?: { from: number; reason: string } | undefined;
}

/** Stores the readings of one appliance, each as its difference from what the store has. */
export class Recorder {
  readonly writes: Writes;
  /** Counts the snapshots that it holds, and takes them away when memory is short. */
  oldVersions: OldVersions | undefined;
  /** Why it has readings that the store lacks. */
  failure: Error | undefined;
  readonly #tracks = new Map<Resource, Track>();
  #retry = { at: 0, pauseMs: FIRST_RETRY_MS };

  constructor(
    private readonly history: Host,
    private readonly appliance: string,
  ) {
    this.writes = new Writes(history, appliance);
    history.on('role', () => this.#noteRole());
  }

  /** Queues a reading, whose rows count from `seenAt`. */
  record(resource: Resource, reading: Reading, seenAt = Date.now()): void {
    if (this.history.role === 'follower') return;
    const track = this.#trackOf(resource);
    const { waiting } = track;
    if (this.history.failure) {
      track.gap ??= { from: seenAt, reason: STORE_FAILED };
      this.#dropWaiting(track);
    } else if (waiting.length >= MAX_WAITING) waiting.pop()?.release();
    const release = this.#lease(reading, () => {
      track.waiting = track.waiting.filter((each) => each.reading !== reading);
    });
    track.waiting.push({ reading, seenAt, release });
    if (!this.history.failure) this.#enqueue(() => this.#storeNext(track));
  }

  /** Tells it that a snapshot was read from the store, which it then need not read again. */
  startFrom(resource: Resource, snapshot: Snapshot, { revision }: ListState): void {
    this.#setBase(this.#trackOf(resource), snapshot, revision);
  }

  /** A reading has failed. */
  noteFailure(resource: Resource, error: Error): void {
    const reason = reasonFor(error);
    if (!reason || this.history.role === 'follower') return;
    const track = this.#trackOf(resource);
    const from = Date.now();
    this.#enqueue(async () => {
      track.gap ??= { from, reason };
      if (!this.history.failure) await this.#openGap(track);
    });
  }

  /** Stores what a failure has held back, if it is time to try. */
  retry(): void {
    const tracks = [...this.#tracks.values()];
    const isBehind = this.failure || tracks.some(({ waiting, gap }) => gap || waiting.length > 0);
    this.writes.retry();
    if (!isBehind || !this.history.isLeader || performance.now() < this.#retry.at) return;
    this.#enqueue(async () => {
      for (const track of tracks) {
        while (track.waiting.length > 0 && this.history.isLeader) await this.#store(track);
        await this.#openGap(track);
      }
      this.#retry = { at: 0, pauseMs: FIRST_RETRY_MS };
      this.#setFailure(undefined);
    });
  }

  #trackOf(resource: Resource): Track {
    const list = { appliance: this.appliance, type: resource.name };
    return remember(this.#tracks, resource, () => ({ resource, list, waiting: [] }));
  }

  #enqueue(job: () => Promise<void>): void {
    const { history } = this;
    const guarded = () =>
      job().catch((error) => {
        if (history.signal.aborted || history.role === 'follower') return;
        const { pauseMs } = this.#retry;
        this.#retry = {
          at: performance.now() + pauseMs,
          pauseMs: Math.min(2 * pauseMs, LAST_RETRY_MS),
        };
        this.#setFailure(storeFailure(toError(error)));
      });
    // It rejects only once the history is closed.
    history.inTurn(guarded).catch(() => undefined);
  }

  #setFailure(failure: Error | undefined): void {
    this.failure = failure;
    this.history.noteHealth();
  }

  /** Another process may have written meanwhile, and a follower's readings are not the record. */
  #noteRole(): void {
    const { role } = this.history;
    for (const track of this.#tracks.values()) {
      track.seenAt = undefined;
      if (role !== 'follower') continue;
      track.gap = undefined;
      this.#dropWaiting(track);
    }
    this.#retry = { at: 0, pauseMs: FIRST_RETRY_MS };
    if (role === 'follower') this.#setFailure(undefined);
    // The history is not to be read before it has what was seen while there was no store.
    else if (role === 'leader') this.retry();
  }

  #lease({ version }: Reading, evict: () => void): () => void {
    return (version && this.oldVersions?.lease(version, evict)) ?? (() => undefined);
  }

  #dropWaiting(track: Track): void {
    for (const { release } of track.waiting.splice(0)) release();
  }

  #setBase(track: Track, reading: Reading, revision: number): void {
    track.base?.release();
    const release = this.#lease(reading, () => {
      track.base = undefined;
    });
    track.base = { rows: reading.rows, revision, release };
  }

  async #stateOf({ list }: Track): Promise<ListState | undefined> {
    const states = await this.history.archive.lists();
    return states.find(({ appliance, type }) => appliance === list.appliance && type === list.type);
  }

  async #openGap(track: Track): Promise<void> {
    const { gap, list } = track;
    if (!gap || !this.history.isLeader) return;
    const from = (await this.#stateOf(track))?.readAt ?? gap.from;
    await this.history.archive.openGap({ ...list, from, reason: gap.reason });
    track.gap = undefined;
  }

  async #storeNext(track: Track): Promise<void> {
    if (this.history.isLeader && !this.failure) await this.#store(track);
  }

  /** It rejects only for a fault of the store, and the reading then waits for the next try. */
  async #store(track: Track): Promise<void> {
    const [next] = track.waiting;
    if (!next) return;
    try {
      await this.#commit(track, next);
    } catch (error) {
      this.history.signal.throwIfAborted();
      const reason = isStoreFailure(error) ? STORE_FAILED : NOT_RECORDABLE;
      track.gap ??= { from: next.seenAt, reason };
      if (reason === STORE_FAILED) throw error;
      this.history.emit('fault', toError(error));
    }
    next.release();
    track.waiting = track.waiting.filter((each) => each !== next);
  }

  async #commit(track: Track, { reading, seenAt: clockAt }: Waiting): Promise<void> {
    const { archive, signal } = this.history;
    const { resource, list, base, gap } = track;
    const pace = new Pace('history', signal);
    // The store is asked each time, as a commit that seemed to fail may yet have been made.
    const state = await this.#stateOf(track);
    // Another leader has stored a later reading while this one waited.
    if (state && clockAt < state.readAt && state.readAt <= Date.now() && !track.seenAt) return;
    const stored =
      state && base?.revision === state.revision
        ? base.rows
        : state && (await readStoredList(archive, list, resource, state.revision, pace, {}));
    const { changes, ...rest } = await differenceOf(stored, reading.rows, pace);
    const seenAt = state ? Math.max(clockAt, await this.#lastSeenAt(track, state)) : clockAt;
    const notBefore = Math.min(state?.readAt ?? seenAt, seenAt);
    const writes = await this.writes.causesOf(list.type, changes, notBefore, seenAt);
    const committed = await archive.commit({
      ...rest,
      list,
      readAt: reading.readAt,
      seenAt,
      changes: changes.map(({ refId, name, kind, fields, values }) => {
        const write = writes.get(refId) ?? null;
        return { refId, name, kind, notBefore, seenAt, fields, values, write };
      }),
      gap: gap && { from: state ? notBefore : gap.from, reason: gap.reason },
    });
    track.gap = undefined;
    track.seenAt = seenAt;
    this.#setBase(track, reading, committed.state.revision);
    this.history.emit('advanced');
  }

  async #lastSeenAt({ seenAt, list }: Track, { since, readAt }: ListState): Promise<number> {
    if (seenAt) return seenAt;
    const query = { appliances: [list.appliance], types: [list.type] };
    const [last] = await this.history.archive.changes(query, 1, true);
    return Math.max(since, readAt, last?.seenAt ?? 0);
  }
}

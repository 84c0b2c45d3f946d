import type { Appliance } from '../asm/appliance.js';
import { AsmClient } from '../asm/client.js';
import type { Account } from '../asm/login.js';
import type { Resource } from '../asm/model/resource.js';
import { sharedController } from '../base/abort.js';
import { GatewayError, hasCode, limitExceeded, toError } from '../base/errors.js';
import { Pace } from '../base/pace.js';
import { KeptList } from './kept-list.js';
import { MirrorCollection } from './mirror-collection.js';
import { Reading } from './reading.js';
import { RecentWrites } from './recent-writes.js';
import { Alarm, RefreshPlan, type Timing } from './refresh-plan.js';
import type { RowList } from './row-list.js';
import type { Snapshot } from './snapshot.js';
import type { ListKey } from './source.js';

/** What a list needs of the mirror that it is part of. */
export interface Host extends Timing {
  appliance: Appliance;
  account: Account;
  maxBytes: number;
  /** Evicts the holders of old versions as needed. False if the lists themselves are too large. */
  makeRoom(): boolean;
  chunkShare(): number;
  /** Told how each reading of a list ended. */
  onReading(list: MirroredList, error?: Error): void;
  /** Told of each snapshot that has something from ASM. */
  onCommit(list: MirroredList, snapshot: Snapshot): void;
  /** Absent without history. A follower gets the preloaded lists from the store, and not from ASM. */
  keeper(): { readonly isFollowing: boolean } | undefined;
  forget(list: MirroredList): void;
}

/** A reading that the store has. */
export interface StoredReading {
  readAt: number;
  rows(pace: Pace): Promise<RowList>;
}

/** A list is dropped when none has used it for this many of its maximum ages. */
const IDLE_AGES = 2;
/** So many readings in a row may be given up for a write. The next one runs to its end. */
const MAX_RESTARTS = 3;
const NEVER = Number.POSITIVE_INFINITY;
const LIMIT = 'GATEWAY_MIRROR_MAX_BYTES';

export const doesNotFit = (error: unknown) =>
  error instanceof GatewayError && error.details.limit?.name === LIMIT;

/** Keeps one list of the mirror up to date: on a plan, and after each write that touches it. */
export class MirroredList extends KeptList implements ListKey {
  readonly resource: Resource;
  readonly full: boolean;
  reading: Reading | undefined;
  usedAt = Date.now();
  isPreloaded = false;
  /** Writes that touch it are numbered from 1. */
  writes = 0;
  /** The number of the first write that the snapshot may lack until the list is read again. */
  staleSince = NEVER;
  /** Settles once the rows that answered writes touched are in the snapshot, or it is marked stale. */
  rereading: Promise<void> | undefined;
  /** Loads the list from the store now, ahead of its turn. It never rejects, and is unset afterwards. */
  restore: (() => Promise<void>) | undefined;
  readonly #recentWrites = new RecentWrites();
  /** A restored list expires as if it had been read at this time, however old it is. */
  #restoredAt = 0;
  /** When the list was created, or a reading of it last failed. */
  #triedAt = Date.now();
  readonly #touched = new Map<string, number>();
  readonly #plan: RefreshPlan;
  readonly #stopper = sharedController();
  readonly #alarms = {
    start: new Alarm(() => this.#wake()),
    hurry: new Alarm(() => this.reading?.client.promote()),
    expiry: new Alarm(() => this.loseFollowers(this.#whyExpired())),
  };
  #lastUpdate = Promise.resolve();
  #failure: Error | undefined;
  #restarts = 0;

  constructor(
    key: ListKey,
    private readonly host: Host,
  ) {
    super(key);
    this.resource = key.resource;
    this.full = key.full;
    this.#plan = new RefreshPlan(host);
  }

  get bytes(): number {
    const { snapshot, reading } = this;
    return snapshot ? snapshot.version.bytes + (reading?.addedBytes ?? 0) : (reading?.bytes ?? 0);
  }

  get isExpired(): boolean {
    return !this.snapshot || Date.now() > this.#plan.expiresAt(this.#agedFrom(this.snapshot));
  }

  /** Whether it can be served, once `rereading` has settled. */
  get isCurrent(): boolean {
    return !this.isExpired && this.staleSince === NEVER;
  }

  /** The reading that is running, begun now if need be. */
  read(): Reading {
    if (this.reading) return this.reading;
    const reading: Reading = new Reading(this, () =>
      this.#inTurn(() => this.#commitReading(reading)),
    );
    this.reading = reading;
    this.#alarms.start.clear();
    const { snapshot } = this;
    if (snapshot && !this.isExpired)
      this.#alarms.hurry.set(this.#plan.hurryAt(this.#agedFrom(snapshot)));
    else this.#alarms.expiry.set(this.#plan.expiresAt(reading.startedAt));
    reading.done.catch((error) => {
      if (this.reading === reading) this.#failed(reading, toError(error));
    });
    return reading;
  }

  /** Begins its refreshes: at once, unless what it has is younger than the interval. */
  begin(): void {
    const dueAt = (this.snapshot?.readAt ?? 0) + this.host.intervalMs;
    if (this.reading || this.#stopper.signal.aborted) return;
    if (this.snapshot && dueAt > Date.now())
      this.#alarms.start.set(Math.min(dueAt, this.#plan.startAt(this.snapshot.readAt)));
    else this.#wake();
  }

  /**
   * Takes a reading from the store, with the rows that writes have touched since laid over it.
   * False if the list has, or is about to have, a later one.
   */
  take(stored: StoredReading): Promise<boolean> {
    return this.#inTurn(async () => {
      const { readAt } = stored;
      const isBehind = () =>
        readAt < (this.snapshot?.readAt ?? 0) || this.#recentWrites.needsLaterReading(readAt);
      if (isBehind() || this.reading) return false;
      const pace = new Pace(`mirror ${this.resource.name}`, this.#stopper.signal);
      const kept = await stored.rows(pace);
      const rereads = this.#recentWrites.rowsAfter(readAt);
      const { rows } =
        rereads.size > 0 ? await this.overlay(kept.toArray(), rereads, pace) : { rows: kept };
      const snapshot = await this.commit(rows, readAt, pace, () => {
        this.#stopper.signal.throwIfAborted();
        if (this.restore) this.#restoredAt = Date.now();
        if (!isBehind()) this.staleSince = NEVER;
      });
      this.#failure = undefined;
      this.#alarms.expiry.set(this.#plan.expiresAt(this.#agedFrom(snapshot)));
      this.checkSize();
      this.host.onReading(this);
      return true;
    });
  }

  touchAll(): void {
    this.writes += 1;
    this.#reload(this.writes);
  }

  /** Reads these rows again. Readers wait for that only if the write `isAnswered` already. */
  touchRows(ids: readonly string[], isAnswered: boolean): Promise<void> {
    this.writes += 1;
    for (const id of ids) if (!this.#touched.has(id)) this.#touched.set(id, this.writes);
    const rereading = this.#inTurn(() => this.#reread()).then(() => {
      if (this.rereading === rereading) this.rereading = undefined;
    });
    if (isAnswered) this.rereading = rereading;
    return rereading;
  }

  stop(reason: Error): void {
    for (const alarm of Object.values(this.#alarms)) alarm.clear();
    this.#stopper.abort(reason);
    this.#cancelReading(reason);
    this.host.forget(this);
    this.drop(reason);
  }

  clientFor(signal: AbortSignal): AsmClient {
    const { appliance, account } = this.host;
    const caller = `mirror ${this.resource.name}`;
    const options = { caller, signal, fresh: true, isBackground: true };
    return new AsmClient(appliance, appliance.sessions.of(account), options);
  }

  chunkShare(): number {
    return this.host.chunkShare();
  }

  checkSize(): void {
    const { host } = this;
    if (host.makeRoom()) return;
    const problem = `The list of ${this.resource.name} does not fit in the mirror`;
    const error = limitExceeded(LIMIT, host.maxBytes, problem);
    // It may yet fit without the version that it is to replace.
    this.drop(error);
    if (!host.makeRoom()) throw error;
  }

  #agedFrom({ readAt }: Snapshot): number {
    return Math.max(readAt, this.#restoredAt);
  }

  /** Rereads and commits run one at a time, so that an older row never replaces a newer one. */
  #inTurn<Result>(update: () => Promise<Result>): Promise<Result> {
    const result = this.#lastUpdate.then(update);
    // It must not keep the result, a snapshot, alive.
    this.#lastUpdate = Promise.allSettled([result]).then(() => undefined);
    return result;
  }

  async #commitReading(reading: Reading): Promise<Snapshot> {
    const { rows, isComplete } = await this.overlay(reading.rows, reading.rereads, reading.pace);
    const snapshot = await this.commit(rows, reading.startedAt, reading.pace, () => {
      reading.client.signal?.throwIfAborted();
      this.reading = undefined;
      this.staleSince = isComplete ? reading.staleSince : reading.writesBefore + 1;
    });
    this.#failure = undefined;
    this.#restarts = 0;
    this.#restoredAt = 0;
    this.#recentWrites.forgetBefore(snapshot.readAt);
    this.host.onCommit(this, snapshot);
    this.#plan.noteReading(Date.now() - reading.startedAt);
    this.#alarms.hurry.clear();
    this.#alarms.expiry.set(this.#plan.expiresAt(snapshot.readAt));
    this.#alarms.start.set(this.#plan.startAt(snapshot.readAt));
    this.host.makeRoom();
    this.host.onReading(this);
    if (this.staleSince !== NEVER) this.read();
    return snapshot;
  }

  async #reread(): Promise<void> {
    const ids = [...this.#touched.keys()];
    const [firstWrite] = this.#touched.values();
    if (firstWrite === undefined) return;
    this.#touched.clear();
    const isDone = await this.#layOver(ids).catch(() => false);
    if (!isDone) this.#reload(firstWrite);
  }

  async #layOver(ids: string[]): Promise<boolean> {
    const { signal } = this.#stopper;
    // A reading that begins later has these writes already, and may have later changes too.
    const { reading } = this;
    const startedAt = Date.now();
    const client = this.clientFor(signal);
    client.promote();
    const collection = new MirrorCollection(client, this.resource);
    const rereads = await collection.reread(ids, this.full, this.snapshot?.rows);
    if (!rereads) return false;
    for (const [id, row] of rereads) reading?.rereads.set(id, row);
    if (this.host.keeper()) this.#recentWrites.noteRows(rereads, startedAt);
    const { snapshot } = this;
    if (!snapshot) return true;
    const pace = new Pace(client.caller, signal);
    const { rows, isComplete } = await this.overlay(snapshot.rows.toArray(), rereads, pace);
    const laid = await this.commit(rows, snapshot.readAt, pace, () => {
      if (this.snapshot !== snapshot) throw new Error('The list was dropped meanwhile.');
    });
    this.host.onCommit(this, laid);
    this.host.makeRoom();
    return isComplete;
  }

  /** Sees to it that the list is read from some time after the given write. */
  #reload(write: number): void {
    if (this.#stopper.signal.aborted) return;
    this.staleSince = Math.min(this.staleSince, write);
    this.#recentWrites.noteList();
    const { reading } = this;
    if (reading && reading.writesBefore < write) {
      reading.staleSince = Math.min(reading.staleSince, write);
      if (reading.waiters > 0 || this.#restarts >= MAX_RESTARTS) return;
      this.#restarts += 1;
      this.#cancelReading(new Error('A write has overtaken this reading.'));
    }
    this.read();
  }

  #cancelReading(reason: Error): void {
    this.reading?.cancel(reason);
    this.reading = undefined;
  }

  #failed({ startedAt }: Reading, error: Error): void {
    this.reading = undefined;
    this.#failure = error;
    this.#triedAt = Date.now();
    this.host.onReading(this, error);
    if (hasCode(error, 'ASM_UNSUPPORTED') || (this.isExpired && !this.isPreloaded)) {
      this.stop(error);
      return;
    }
    if (this.isExpired) this.loseFollowers(error);
    const retryAt = this.#plan.retryAt(
      this.snapshot && this.#agedFrom(this.snapshot),
      Date.now() - startedAt,
    );
    this.#alarms.start.set(doesNotFit(error) ? this.#plan.expiresAt(Date.now()) : retryAt);
  }

  #whyExpired(): Error {
    const problem = `The list of ${this.resource.name} could not be read again in time`;
    return this.#failure ?? limitExceeded('GATEWAY_MIRROR_MAX_AGE_MS', this.host.maxAgeMs, problem);
  }

  #wake(): void {
    const isUsed = Date.now() - this.usedAt <= IDLE_AGES * this.host.maxAgeMs;
    const patience = this.#patienceEndsAt();
    if (Date.now() < patience)
      this.#alarms.start.set(Math.min(patience, Date.now() + this.host.intervalMs));
    else if (isUsed || this.isPreloaded || this.followers.size > 0) this.read();
    else this.stop(new Error('The list is not in use.'));
  }

  /** A follower leaves a list to the leader until it is about to expire. */
  #patienceEndsAt(): number {
    if (!this.isPreloaded || !this.host.keeper()?.isFollowing) return 0;
    if (!this.snapshot) return this.#plan.hurryAt(this.#triedAt);
    return this.staleSince === NEVER ? this.#plan.hurryAt(this.#agedFrom(this.snapshot)) : 0;
  }
}

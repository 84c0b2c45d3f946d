import type { Resource } from '../asm/model/resource.js';
import { sleep, untilAborted } from '../base/abort.js';
import type { Estate } from '../engine/estate.js';
import type { History } from '../store/history/history.js';
import { recoveredEvent, staleEvent, type WebhookEvent } from './events.js';
import { readNote, WATCH, type Watch, writeNote } from './notes.js';
import type { Receiver } from './receiver.js';

const MAX_CHECK_MS = 5000;
/** A store that hangs must not keep the watchdog quiet. */
const STORE_WAIT_MS = 5000;

/** The history logs the store's failures, and the next check tries again. */
const ignore = () => undefined;

export interface Watched {
  estate: Estate;
  history: History;
  /** The lists that are read without being asked for. */
  recorded: readonly Resource[];
  maxAgeMs: number;
}

/**
 * Tells one receiver when no reading of an appliance has reached the history for too long, and when one has again.
 * It works beside the log and needs no store, since the store may be what has failed.
 */
export class Watchdog {
  readonly #startedAt = Date.now();
  readonly #owner: string;
  /** When each list's last recorded reading began, as far as is known. */
  #readAt = new Map<string, number>();
  #state: Watch = { isStale: false };
  /** Whether `#state` has something that the store lacks. */
  #isUnsaved = false;

  constructor(
    private readonly receiver: Receiver,
    private readonly watched: Watched,
    private readonly signal: AbortSignal,
  ) {
    this.#owner = `${watched.estate.key}:${receiver.name}`;
  }

  /** Ends when the signal aborts, and never rejects. */
  async run(): Promise<void> {
    const checkMs = Math.min(this.watched.maxAgeMs / 4, MAX_CHECK_MS);
    while (!this.signal.aborted)
      await sleep(checkMs, this.signal)
        .then(() => this.#check())
        .catch(ignore);
  }

  async #check(): Promise<void> {
    const { receiver, signal } = this;
    const { history } = this.watched;
    if (!receiver.webhook.appliances.includes(this.watched.estate.key)) return;
    if (history.role !== 'none') await this.#load().catch(ignore);
    signal.throwIfAborted();
    if (history.role === 'follower') {
      // A follower sends nothing, except to finish an alert that it raised while there was no leader.
      this.#isUnsaved &&= this.#state.isStale || this.#state.notice !== undefined;
      if (!this.#isUnsaved) return;
    }
    const state = this.#state;
    if (!state.notice) {
      state.notice = this.#news(state.isStale);
      if (state.notice) state.isStale = !state.isStale;
      this.#isUnsaved ||= state.notice !== undefined;
    }
    await this.#save().catch(ignore);
    if (!state.notice || receiver.waitMs(state) > 0) return;
    if (await receiver.attempt(state.notice, state, signal)) state.notice = undefined;
    this.#isUnsaved = true;
    await this.#save().catch(ignore);
  }

  #news(wasStale: boolean): WebhookEvent | undefined {
    const { estate, recorded, maxAgeMs } = this.watched;
    const oldestFresh = Date.now() - maxAgeMs;
    const readAtOf = ({ name }: Resource) => this.#readAt.get(name) ?? 0;
    // A list that was never read is taken to be unavailable, and is watched only if the webhook names it.
    const everRead = recorded.filter((type) => readAtOf(type) > 0);
    const named = this.receiver.webhook.types ?? (everRead.length > 0 ? everRead : recorded);
    const types = named.filter((type) => estate.appliance.capabilities.has(type));
    const stale = types.filter((type) => readAtOf(type) < oldestFresh);
    const readAt = Math.min(Date.now(), ...types.map(readAtOf));
    if (wasStale) return stale.length === 0 ? recoveredEvent(estate.key, readAt) : undefined;
    // After a start, the first reading is given its time.
    if (stale.length === 0 || this.#startedAt > oldestFresh) return undefined;
    const isMirrored = (resource: Resource) =>
      (estate.store.mirror?.find({ resource, full: false })?.snapshot?.readAt ?? 0) >
      Math.max(readAtOf(resource), oldestFresh);
    return staleEvent(estate.key, stale.every(isMirrored) ? 'STORE' : 'APPLIANCE', stale, readAt);
  }

  async #load(): Promise<void> {
    const { estate, history } = this.watched;
    const { archive } = history;
    const lists = (await this.#bounded(archive.lists())).filter(
      (list) => list.appliance === estate.key,
    );
    this.#readAt = new Map(lists.map(({ type, readAt }) => [type, readAt]));
    const stored = await this.#bounded(readNote(archive, WATCH, this.#owner));
    if (stored && !this.#isUnsaved) this.#state = stored;
    this.receiver.recall(this.#state);
  }

  async #save(): Promise<void> {
    const { archive, isLeader } = this.watched.history;
    if (!this.#isUnsaved || !isLeader) return;
    await this.#bounded(writeNote(archive, WATCH, this.#owner, this.#state));
    this.#isUnsaved = false;
  }

  #bounded<Result>(call: Promise<Result>): Promise<Result> {
    return untilAborted(untilAborted(call, AbortSignal.timeout(STORE_WAIT_MS)), this.signal);
  }
}

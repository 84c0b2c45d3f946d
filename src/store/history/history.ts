import { EventEmitter } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { sharedController, untilAborted, waitAtMost } from '../../base/abort.js';
import { closedDown, toError } from '../../base/errors.js';
import { remember } from '../../base/remember.js';
import {
  type Archive,
  ArchiveRefused,
  type ChangeQuery,
  type ChangeRecord,
  type KeptAppliance,
} from './archive.js';
import { requireUnpruned } from './cursor.js';
import type { Events, Host, Role } from './host.js';
import { Recorder } from './recorder.js';
import { storeFailure } from './store-failure.js';

const BATCH = 500;
/** How often the store is tried again, the lead is sought or confirmed, and a follower looks. */
const CHECK_MS = 1000;
const READ_WAIT_MS = 5000;
const CLOSE_WAIT_MS = 10_000;

/** The process's way to its history, for all appliances. */
export class History extends EventEmitter<Events> implements Host {
  role: Role = 'none';
  /** Why the history cannot be read: the store fails, or lacks what this process has seen. */
  failure: Error | undefined;
  /** Settles after the first try to open and to lead. It rejects only with an `ArchiveRefused`. */
  readonly opened: Promise<void>;
  /** For each appliance, the readings that writes have set off. */
  readonly awaitedReadings = new Map<string, () => Promise<unknown>>();
  readonly #recorders = new Map<string, Recorder>();
  readonly #stopper = sharedController();
  #queue: Promise<unknown> = Promise.resolve();
  #unreachable: Error | undefined;
  #isOpen = false;
  #lastSeen = '';
  #closing: Promise<void> | undefined;

  constructor(
    readonly archive: Archive,
    private readonly appliances: readonly KeptAppliance[],
  ) {
    super();
    this.setMaxListeners(0);
    this.opened = this.inTurn(() => this.#check());
    this.opened.then(() => this.#keepChecking()).catch(() => undefined);
  }

  get isLeader(): boolean {
    return this.role === 'leader';
  }

  /** Aborts when it is closed. */
  get signal(): AbortSignal {
    return this.#stopper.signal;
  }

  recorderOf(appliance: string): Recorder {
    return remember(this.#recorders, appliance, () => new Recorder(this, appliance));
  }

  /**
   * Gives the archive, after a bounded wait for it to hold this process's readings and its writes to
   * these appliances. If the store cannot be used, it fails with the cause `STORE`.
   */
  async read(appliances: readonly string[] = []): Promise<Archive> {
    const readings = Promise.allSettled(appliances.map((key) => this.awaitedReadings.get(key)?.()));
    await waitAtMost(
      READ_WAIT_MS,
      readings.then(() => this.flush()),
    );
    return this.#usable();
  }

  /** The records after a sequence, oldest first, and then new ones as they come. */
  async *changes(query: ChangeQuery, signal: AbortSignal): AsyncGenerator<ChangeRecord[]> {
    let { after } = query;
    let wake: () => void = () => undefined;
    const onEvent = () => wake();
    this.on('advanced', onEvent).on('health', onEvent);
    try {
      for (;;) {
        signal.throwIfAborted();
        const woken = new Promise<void>((resolve) => {
          wake = resolve;
        });
        const archive = await this.#usable();
        const before = await archive.log();
        after ??= before.prunedThrough;
        const records = await archive.changes({ ...query, after }, BATCH);
        requireUnpruned(after, await archive.log());
        // What a narrow query has passed over may be pruned without loss to it.
        after = Math.max(after, records.at(-1)?.sequence ?? before.head);
        if (records.length > 0) yield records;
        else await untilAborted(woken, signal);
      }
    } finally {
      this.off('advanced', onEvent).off('health', onEvent);
    }
  }

  /** The one queue of the process for commits, gaps and pruning. */
  inTurn<Result>(job: () => Promise<Result>): Promise<Result> {
    const result = this.#queue.then(() => {
      this.signal.throwIfAborted();
      return job();
    });
    this.#queue = Promise.allSettled([result]).then(() => undefined);
    return result;
  }

  /** Settles once all that is queued has been stored, or has failed. */
  async flush(): Promise<void> {
    await this.#queue;
  }

  /** To be called when a recorder has fallen behind or caught up. */
  noteHealth(): void {
    const hadFailed = this.failure !== undefined;
    const behind = [...this.#recorders.values()].find(({ failure }) => failure);
    this.failure = this.#unreachable ?? behind?.failure;
    if (hadFailed !== (this.failure !== undefined)) this.emit('health');
  }

  close(): Promise<void> {
    this.#closing ??= this.#close();
    return this.#closing;
  }

  async #close(): Promise<void> {
    await waitAtMost(CLOSE_WAIT_MS, this.flush());
    this.#stopper.abort(closedDown());
    this.emit('advanced');
    await this.archive.close();
  }

  async #usable(): Promise<Archive> {
    await this.opened.catch(() => undefined);
    this.signal.throwIfAborted();
    if (this.failure) throw this.failure;
    return this.archive;
  }

  async #keepChecking(): Promise<void> {
    for (;;) {
      await delay(CHECK_MS, undefined, { signal: this.signal, ref: false });
      await this.inTurn(() => this.#check()).catch(() => undefined);
      for (const recorder of this.#recorders.values()) recorder.retry();
    }
  }

  async #check(): Promise<void> {
    const { archive } = this;
    try {
      if (!this.#isOpen) await archive.open(this.appliances);
      this.#isOpen = true;
      const role = (await archive.lead()) ? 'leader' : 'follower';
      const seen = JSON.stringify([await archive.log(), await archive.lists()]);
      const hasAdvanced = seen !== this.#lastSeen && !(role === 'leader' && this.isLeader);
      this.#lastSeen = seen;
      this.#become(role, undefined);
      if (hasAdvanced) this.emit('advanced');
    } catch (error) {
      // What comes back may be another file, which has to be migrated and checked.
      this.#isOpen = false;
      this.#become('none', storeFailure(toError(error)));
      if (error instanceof ArchiveRefused) throw error;
    }
  }

  #become(role: Role, unreachable: Error | undefined): void {
    const hasChanged = role !== this.role;
    this.role = role;
    this.#unreachable = unreachable;
    this.noteHealth();
    if (hasChanged) this.emit('role');
  }
}

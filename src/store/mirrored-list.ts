import type { Appliance } from '../asm/appliance.js';
import { AsmClient } from '../asm/client.js';
import type { Account } from '../asm/login.js';
import type { Resource } from '../asm/model/resource.js';
import { sharedController } from '../base/abort.js';
import { GatewayError, limitExceeded, toError } from '../base/errors.js';
import { BackgroundCollection, type BackgroundLane } from './background.js';
import { readVersion, type Version } from './version.js';

export interface MirrorOptions {
  appliance: Appliance;
  account: Account;
  intervalMs: number;
  maxAgeMs: number;
  maxBytes: number;
  /** Told how each reading of a list ended. */
  onReading(list: MirroredList, error?: Error): void;
}

/** What a list needs of the mirror that it is part of. */
export interface Surroundings extends MirrorOptions {
  lane: BackgroundLane;
  bytesHeld(): number;
  forget(list: MirroredList): void;
}

export interface Watcher {
  changed(before: Version, after: Version): void;
  /** The list can no longer be followed. */
  lost(error: Error): void;
}

export interface Refresh {
  client: AsmClient;
  startedAt: number;
  generation: number;
  isAwaited: boolean;
  bytes: number;
  done: Promise<Version>;
}

/** A list rests for at least this many times as long as it took to read. */
const REST_FACTOR = 4;
/** A list is dropped when none has used it for this many of its greatest ages. */
const IDLE_AGES = 2;

export const doesNotFit = (error: unknown) =>
  error instanceof GatewayError && error.details.limit?.name === 'GATEWAY_MIRROR_MAX_BYTES';

/** One list of the mirror: its newest version, and the refreshing of it. */
export class MirroredList {
  version: Version | undefined;
  refresh: Refresh | undefined;
  usedAt = Date.now();
  readonly watchers = new Set<Watcher>();
  readonly #stopper = sharedController();
  #timer: NodeJS.Timeout | undefined;

  constructor(
    readonly resource: Resource,
    readonly full: boolean,
    private readonly mirror: Surroundings,
  ) {}

  /** A refresh takes over the rows that have not changed, so the two are not added. */
  get bytes(): number {
    return Math.max(this.version?.bytes ?? 0, this.refresh?.bytes ?? 0);
  }

  /** The refresh that is running, begun now if need be. With a `caller`, it takes that one's turn. */
  read(caller?: string): Refresh {
    if (this.refresh) return this.refresh;
    clearTimeout(this.#timer);
    const { appliance, account } = this.mirror;
    const options = { caller: caller ?? 'mirror', signal: this.#stopper.signal, fresh: true };
    const state = {
      client: new AsmClient(appliance, appliance.sessions.of(account), options),
      startedAt: Date.now(),
      generation: appliance.reads.generation,
      isAwaited: caller !== undefined,
      bytes: 0,
    };
    const done = this.#run(state);
    done.catch(() => undefined);
    this.refresh = Object.assign(state, { done });
    return this.refresh;
  }

  stop(reason: Error): void {
    clearTimeout(this.#timer);
    this.#stopper.abort(reason);
    this.mirror.forget(this);
    for (const watcher of this.watchers) watcher.lost(reason);
  }

  async #run(refresh: Omit<Refresh, 'done'>): Promise<Version> {
    const { mirror, resource, full, version: previous } = this;
    const list = new BackgroundCollection(
      refresh.client,
      resource,
      mirror.lane,
      () => refresh.isAwaited,
    );
    const grown = (bytes: number) => {
      refresh.bytes = bytes;
      if (mirror.bytesHeld() <= mirror.maxBytes) return;
      const problem = `The list of ${resource.name} does not fit in the mirror`;
      throw limitExceeded('GATEWAY_MIRROR_MAX_BYTES', mirror.maxBytes, problem);
    };
    try {
      const version = await readVersion({
        list,
        full,
        previous,
        grown,
        readsAhead: refresh.isAwaited,
      });
      this.version = version;
      mirror.onReading(this);
      if (previous && previous.rows !== version.rows)
        for (const watcher of this.watchers) watcher.changed(previous, version);
      return version;
    } catch (error) {
      if (!this.#stopper.signal.aborted) this.#failed(toError(error));
      throw error;
    } finally {
      this.refresh = undefined;
      this.#rest(Date.now() - refresh.startedAt);
    }
  }

  #failed(error: Error): void {
    const { version, mirror } = this;
    mirror.onReading(this, error);
    const isTooOld = !version || Date.now() - version.readAt > mirror.maxAgeMs;
    if (isTooOld || doesNotFit(error)) this.stop(error);
  }

  #rest(tookMs: number): void {
    if (this.#stopper.signal.aborted) return;
    const { intervalMs, maxAgeMs } = this.mirror;
    const wake = () => {
      const isIdle = this.watchers.size === 0 && Date.now() - this.usedAt > IDLE_AGES * maxAgeMs;
      if (isIdle) this.stop(new Error('The list is not in use.'));
      else this.read();
    };
    this.#timer = setTimeout(wake, Math.max(intervalMs, REST_FACTOR * tookMs)).unref();
  }
}

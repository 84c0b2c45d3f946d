import { untilAborted } from '../base/abort.js';
import { onceFor } from '../base/remember.js';
import type { ApplianceCoordination } from '../coordination/coordination.js';
import { inMemory } from '../coordination/memory.js';
import { Capabilities, type CapabilityOptions } from './capabilities.js';
import { Channel, type ChannelOptions } from './http/channel.js';
import { Pause } from './http/pause.js';
import { type CacheOptions, KeptReplies } from './kept-replies.js';
import { DEFAULT_KEY } from './resources/appliance.js';
import { type SessionOptions, Sessions } from './sessions.js';
import { SharedReads } from './shared-reads.js';
import { encodeTouched, type Touched } from './touch.js';
import type { Row } from './wire/value.js';

export interface ApplianceOptions extends ChannelOptions, SessionOptions, CapabilityOptions {
  key?: string;
  retries: number;
  cache: CacheOptions;
  coordination?: ApplianceCoordination;
  /** Shared with other appliances, in place of a `cache` of its own. */
  replies?: KeptReplies;
}

/** The options that come from the process, and not from a setting. */
export type Surroundings = Pick<
  ApplianceOptions,
  'key' | 'observer' | 'coordination' | 'replies' | 'parser'
>;

/** Settles once it has read the touched rows again. Until then, readers must wait if `isAnswered`. */
type WriteListener = (touched: Touched, isAnswered: boolean) => Promise<unknown>;

/** Everything about one appliance that outlives a request. */
export class Appliance {
  readonly key: string;
  /** Its row of `applianceShape`. */
  readonly row: Row;
  readonly coordination: ApplianceCoordination;
  readonly channel: Channel;
  readonly reads: SharedReads;
  readonly capabilities: Capabilities;
  readonly sessions: Sessions;
  /** For each user, since one user's 429 says nothing of another's. */
  readonly pauseOf = onceFor((_user: object) => new Pause());
  /** Whoever keeps rows listens here. */
  readonly writeListeners = new Set<WriteListener>();

  constructor(readonly options: ApplianceOptions) {
    this.key = options.key ?? DEFAULT_KEY;
    this.row = { key: this.key };
    this.coordination = options.coordination ?? inMemory();
    this.channel = new Channel(options, this.coordination.limits);
    this.sessions = new Sessions(this.channel, options);
    const replies = options.replies ?? new KeptReplies(options.cache);
    this.reads = new SharedReads(replies, `${this.key} `, this.channel.queue);
    this.capabilities = new Capabilities(options, this.sessions);
  }

  /** After a write, by this process or another: no later read may get what it made stale. */
  invalidate(touched: Touched): void {
    this.reads.forget();
    for (const listener of this.writeListeners) void listener(touched, true);
  }

  /**
   * The same for a write whose answer waits for this. Until it is answered no one can know of it,
   * so others need not wait while its rows are read again.
   */
  async invalidateBeforeAnswer(touched: Touched, signal: AbortSignal | undefined): Promise<void> {
    this.reads.forget();
    const rereads = [...this.writeListeners].map((listener) => listener(touched, false));
    await untilAborted(Promise.all(rereads), signal).catch(() => this.invalidate(touched));
  }

  /** Has the other replicas read these again, as a write would. It never rejects. */
  announce(touched: Touched): Promise<void> {
    return this.coordination.invalidations.announce(encodeTouched(touched));
  }

  async close(): Promise<void> {
    await this.sessions.close();
    await this.channel.close();
  }
}

import { untilAborted } from '../base/abort.js';
import { onceFor } from '../base/remember.js';
import { Capabilities, type CapabilityOptions } from './capabilities.js';
import { Channel, type ChannelOptions } from './http/channel.js';
import { Pause } from './http/pause.js';
import type { Session } from './session.js';
import { type SessionOptions, Sessions } from './sessions.js';
import { type CacheOptions, SharedReads } from './shared-reads.js';

export interface ApplianceOptions extends ChannelOptions, SessionOptions, CapabilityOptions {
  retries: number;
  cache: CacheOptions;
}

/** The options that come from the process, and not from a setting. */
export type Surroundings = Pick<ApplianceOptions, 'observer'>;

/** Everything about one appliance that outlives a request. */
export class Appliance {
  readonly channel: Channel;
  readonly reads: SharedReads;
  readonly capabilities: Capabilities;
  readonly sessions: Sessions;
  /** For each user, since one user's 429 says nothing of another's. */
  readonly pauseOf = onceFor((_: Session) => new Pause());
  readonly #lastEdits = new Map<string, Promise<unknown>>();

  readonly #closer = new AbortController();
  readonly closed = this.#closer.signal;

  constructor(readonly options: ApplianceOptions) {
    this.channel = new Channel(options);
    this.sessions = new Sessions(this.channel, options);
    this.reads = new SharedReads(options.cache, this.channel.queue);
    this.capabilities = new Capabilities(options, this.sessions);
  }

  /** Runs the edits of one object in turn, so that each reads what the one before it wrote. */
  exclusively<T>(
    object: string,
    edit: () => Promise<T>,
    signal: AbortSignal | undefined,
  ): Promise<T> {
    const previous = this.#lastEdits.get(object) ?? Promise.resolve();
    const turn = untilAborted(previous, signal).then(edit);
    const done = Promise.allSettled([previous, turn]).then(() => {
      if (this.#lastEdits.get(object) === done) this.#lastEdits.delete(object);
    });
    this.#lastEdits.set(object, done);
    return turn;
  }

  async close(): Promise<void> {
    this.#closer.abort();
    await this.sessions.close();
    await this.channel.close();
  }
}

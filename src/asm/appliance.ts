import { createHmac, randomBytes } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { untilAborted } from '../base/abort.js';
import { Capabilities } from './capabilities.js';
import { Channel, type ChannelOptions } from './http/channel.js';
import type { Account } from './login.js';
import type { Profile } from './profile.js';
import { Session } from './session.js';
import { type CacheOptions, SharedReads } from './shared-reads.js';
import type { Format } from './wire/value.js';

export interface ApplianceOptions extends ChannelOptions {
  format: Format;
  retries: number;
  cache: CacheOptions;
  profile: Profile | undefined;
}

const MAX_CALLER_SESSIONS = 10_000;
/** A password that was changed in ASM stops working here after this long at most. */
const CALLER_SESSION_MS = 5 * 60_000;

/** Everything about one appliance that outlives a request. */
export class Appliance {
  readonly channel: Channel;
  readonly reads: SharedReads;
  readonly capabilities: Capabilities;
  readonly #sessions = new LRUCache<string, Session>({ max: MAX_CALLER_SESSIONS });
  readonly #sessionSalt = randomBytes(32);
  readonly #lastEdits = new Map<string, Promise<unknown>>();

  constructor(readonly options: ApplianceOptions) {
    this.channel = new Channel(options);
    this.reads = new SharedReads(options.cache, this.channel.queue);
    this.capabilities = new Capabilities(options.profile, options.maxBodyBytes);
  }

  /** The password is part of the key, so a wrong one never finds an earlier login. */
  session(account: Account): Session {
    const id = createHmac('sha256', this.#sessionSalt)
      .update(JSON.stringify([account.owner, account.domain, account.username, account.password]))
      .digest('base64');
    const known = this.#sessions.get(id);
    if (known) return known;
    const session = new Session(id, account, this.channel, this.options.format);
    this.#sessions.set(id, session, account.owner === 'caller' ? { ttl: CALLER_SESSION_MS } : {});
    return session;
  }

  forget(session: Session): void {
    if (this.#sessions.peek(session.id) === session) this.#sessions.delete(session.id);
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

  close(): Promise<void> {
    return this.channel.close();
  }
}

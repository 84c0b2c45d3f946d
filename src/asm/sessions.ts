import { createHmac, randomBytes } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { atMost } from '../base/bounded.js';
import type { Channel } from './http/channel.js';
import type { Account } from './login.js';
import { type LoginOptions, Logins } from './logins/logins.js';
import type { Product } from './product.js';
import { Session } from './session.js';

export type SessionOptions = LoginOptions;

const MAX_CALLER_SESSIONS = 10_000;
/** A password that was changed in ASM stops working here after this long at most. */
const CALLER_SESSION_MS = 5 * 60_000;

/** The logins to one appliance, one for each account. */
export class Sessions {
  readonly #sessions = new LRUCache<string, Session>(atMost(MAX_CALLER_SESSIONS));
  /** Apart, so that no number of callers pushes out the one that knows the current password. */
  readonly #serviceSessions = new Map<string, Session>();
  readonly #salt = randomBytes(32);
  readonly #logins: Logins;
  /** What an earlier login showed, by this process or another. */
  rememberedProduct: Product | undefined;

  constructor(
    private readonly channel: Channel,
    private readonly options: SessionOptions,
  ) {
    this.#logins = new Logins(channel, options);
  }

  /** Known once any account has logged in. */
  get product(): Product | undefined {
    return this.#logins.product ?? this.rememberedProduct;
  }

  /** Logs out, where the appliance has a way to. */
  close(): Promise<void> {
    return this.#logins.close();
  }

  /**
   * A caller's password is part of the key, so a wrong one never finds an earlier login. The service
   * account keeps its session, and all that goes by it, when its password changes.
   */
  of(account: Account): Session {
    const { owner, domain, username, password } = account;
    const isCaller = owner === 'caller';
    const id = createHmac('sha256', this.#salt)
      .update(JSON.stringify([owner, domain, username, isCaller && password]))
      .digest('base64');
    const known = (isCaller ? this.#sessions : this.#serviceSessions).get(id);
    if (known) return known;
    const session = new Session(id, account, this.channel, this.#logins, this.options.format);
    if (isCaller) this.#sessions.set(id, session, { ttl: CALLER_SESSION_MS });
    else this.#serviceSessions.set(id, session);
    return session;
  }

  forget(session: Session): void {
    if (this.#sessions.peek(session.id) === session) this.#sessions.delete(session.id);
  }
}

import { LRUCache } from 'lru-cache';
import { sharedController } from '../../base/abort.js';
import { atMost } from '../../base/bounded.js';
import { badResponse } from '../../base/errors.js';
import type { Channel, Sender } from '../http/channel.js';
import { statusError } from '../http/status-errors.js';
import type { HttpReply } from '../http/transport.js';
import {
  type Account,
  absentLogin,
  type FailedLogin,
  isUnavailable,
  type Login,
  type LoginMethod,
  refusedLogin,
  seemsAbsent,
} from '../login.js';
import { POWERFLEX } from '../product.js';
import { MEDIA_TYPES } from '../wire/document.js';
import { propertiesIn } from './reply.js';

const PATH = '/rest/auth';
/** The lifetimes that clients report, for an answer that names none. */
const USUAL_SECONDS = { expires_in: 300, refresh_expires_in: 1800 };
/** The part of its life after which an access token is renewed. */
const RENEW_AFTER = 0.8;
const MAX_OPEN = 10_000;
const LOGOUT_MS = 2000;

interface Tokens {
  access: string;
  refresh: string;
  dueAt: number;
}

const authorization = ({ access }: Tokens) => ({ authorization: `Bearer ${access}` });

/** The login of PowerFlex Manager 4 and later: a short-lived token, and another to renew it with. */
export class BearerLogin implements LoginMethod {
  /** The tokens that the appliance would still renew. */
  readonly #open = new LRUCache<Tokens, true>(atMost(MAX_OPEN));

  constructor(private readonly channel: Channel) {}

  async logIn(account: Account, sender: Sender): Promise<Login | FailedLogin> {
    const { username, password } = account;
    const { reply, tokens } = await this.#obtain('login', { username, password }, sender);
    if (tokens) return this.#loginWith(tokens);
    if (seemsAbsent(reply)) return absentLogin(reply, `${PATH}/login`);
    if (isUnavailable(reply)) throw statusError(reply, [password]);
    // A 500 counts too: it is the only status that is documented for a failed login.
    return refusedLogin(reply, account, 'ASM_USERNAME and ASM_PASSWORD');
  }

  /** Gives up all tokens, as far as a short wait allows. The rest expire by themselves. */
  async close(): Promise<void> {
    const controller = sharedController();
    const timer = setTimeout(() => controller.abort(), LOGOUT_MS);
    const sender = {
      lane: { caller: 'logout', request: this },
      signal: controller.signal,
      onSent: () => undefined,
    };
    await Promise.allSettled(
      [...this.#open.keys()].map(async (held) => {
        const tokens = Date.now() < held.dueAt ? held : await this.#renew(held, sender);
        this.#open.delete(tokens);
        await this.#post(
          'logout',
          { refresh_token: tokens.refresh },
          sender,
          authorization(tokens),
        );
      }),
    );
    clearTimeout(timer);
  }

  #loginWith(tokens: Tokens): Login {
    const headers = authorization(tokens);
    return {
      product: POWERFLEX,
      role: null,
      secrets: [tokens.access, tokens.refresh].filter(Boolean),
      headers: () => headers,
      renewal: {
        dueAt: tokens.dueAt,
        renew: async (sender) => this.#loginWith(await this.#renew(tokens, sender)),
      },
    };
  }

  async #renew(old: Tokens, sender: Sender): Promise<Tokens> {
    const body = { refresh_token: old.refresh };
    const renewed = this.#open.has(old)
      ? await this.#obtain('update-token', body, sender)
      : undefined;
    if (!renewed?.tokens) throw badResponse('The token was not renewed.');
    this.#open.delete(old);
    return renewed.tokens;
  }

  async #obtain(
    action: string,
    body: object,
    sender: Sender,
  ): Promise<{ reply: HttpReply; tokens?: Tokens }> {
    const askedAt = Date.now();
    const reply = await this.#post(action, body, sender);
    const read = propertiesIn(reply);
    const lifeMs = (name: keyof typeof USUAL_SECONDS) =>
      1000 * (Number(read(name)) > 0 ? Number(read(name)) : USUAL_SECONDS[name]);
    const tokens = {
      access: read('access_token'),
      refresh: read('refresh_token'),
      dueAt: askedAt + RENEW_AFTER * lifeMs('expires_in'),
    };
    if (!/^[\x21-\x7e]+$/.test(tokens.access)) return { reply };
    if (tokens.refresh)
      this.#open.set(tokens, true, { ttl: Math.ceil(lifeMs('refresh_expires_in')) });
    return { reply, tokens };
  }

  #post(action: string, body: object, sender: Sender, headers = {}): Promise<HttpReply> {
    const request = {
      method: 'POST',
      target: `${PATH}/${action}`,
      headers: { accept: MEDIA_TYPES.json, 'content-type': MEDIA_TYPES.json, ...headers },
      body: JSON.stringify(body),
    } as const;
    return this.channel.send(() => request, sender, true);
  }
}

import { GatewayError } from '../../base/errors.js';
import { isInAsmsWords } from '../absence.js';
import type { Channel, Sender } from '../http/channel.js';
import type { Account, FailedLogin, Login, LoginMethod } from '../login.js';
import type { Product } from '../product.js';
import type { Format } from '../wire/value.js';
import { BearerLogin } from './bearer.js';
import { SignedLogin } from './signed.js';

export interface LoginOptions {
  login: 'auto' | 'signed' | 'bearer';
  format: Format;
}

/** A refusal tells more than an absent login, and a plain one more than a 500. */
const weight = ({ verdict, reply }: FailedLogin) =>
  verdict === 'absent' ? 0 : reply.status < 500 ? 2 : 1;

/** Finds the kind of login that an appliance has. Each kind gets a password at most once for a try. */
export class Logins {
  /** Known once any login has worked. */
  product: Product | undefined;
  #methods: LoginMethod[];
  readonly #bearer: BearerLogin;

  constructor(
    private readonly channel: Channel,
    { login, format }: LoginOptions,
  ) {
    this.#bearer = new BearerLogin(channel);
    const methods = { signed: new SignedLogin(channel, format), bearer: this.#bearer };
    this.#methods = login === 'auto' ? Object.values(methods) : [methods[login]];
  }

  async logIn(account: Account, sender: Sender): Promise<Login> {
    let login: Login | undefined;
    try {
      login = await this.#tryEach(account, sender);
      return login;
    } finally {
      this.channel.observer.login?.(login !== undefined);
    }
  }

  close(): Promise<void> {
    return this.#bearer.close();
  }

  async #tryEach(account: Account, sender: Sender): Promise<Login> {
    let failure: FailedLogin | undefined;
    for (const method of this.#methods) {
      const outcome = await method.logIn(account, sender).catch((error) => {
        if (failure?.verdict !== 'refused' || !(error instanceof GatewayError)) throw error;
        // As a passing fault it would be repeated, and send the refused password again.
        throw isInAsmsWords(failure.reply) ? failure.error : error.final();
      });
      if (!('verdict' in outcome)) {
        this.#methods = [method, ...this.#methods.filter((other) => other !== method)];
        this.product = outcome.product;
        return outcome;
      }
      if (!failure || weight(outcome) > weight(failure)) failure = outcome;
      // Until a login has worked, a 401 may only be a web server's way of saying "no such path".
      if (outcome.verdict === 'refused' && this.product) break;
    }
    throw failure?.error;
  }
}

import { randomBytes } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import type { Appliance } from '../appliance.js';
import type { Gate } from '../http/gate.js';
import { Refusal } from '../refusal.js';
import { textOf } from '../rows.js';
import { secret } from '../secret.js';
import type { Account, SimulatorCall } from '../types.js';
import { NO_CONTENT, type Reply, valueReply } from '../wire/reply.js';
import { RequestBody } from '../wire/request-body.js';
import { typedBody } from './typed-body.js';

/** The block API's version. Dell's Go client sends its bearer token only if it is exactly this. */
const API_VERSION = '4.0';

interface Grant {
  account: Account;
  access: string;
  refresh: string;
  issuedAt: number;
}

function basicLogin({ authorization = '' }: IncomingHttpHeaders): [string, string] {
  const text = Buffer.from(/^Basic (.+)$/i.exec(authorization)?.[1] ?? '', 'base64').toString();
  const [, username = '', password = ''] = /^([^:]*):(.*)$/s.exec(text) ?? [];
  return [username, password];
}

/** PowerFlex Manager's bearer login, and the block API's login that Dell's Python client also makes. */
export class Tokens implements Gate {
  readonly prefix = /^\/api\/v1(?=\/)/i;
  readonly defaultFormat = 'json';
  readonly refusesInHtml = true;
  readonly interpret = typedBody;
  /** By access token, oldest first. */
  readonly #grants = new Map<string, Grant>();

  constructor(private readonly appliance: Appliance) {}

  answer(call: SimulatorCall, headers: IncomingHttpHeaders): Reply | undefined {
    const body = () => new RequestBody(call.body, call.contentType).row();
    switch (`${call.method} ${call.path}`) {
      case 'POST /rest/auth/login':
        return this.#tokenReply(this.#logIn(call, body().username, body().password));
      case 'POST /rest/auth/update-token':
        return this.#tokenReply(this.#issue(this.#revoke(body().refresh_token).account));
      case 'POST /rest/auth/logout':
        this.verify(call, headers);
        this.#revoke(body().refresh_token);
        return NO_CONTENT;
      case 'GET /api/login':
        return valueReply('token', this.#logIn(call, ...basicLogin(headers)).access);
      case 'GET /api/version':
        this.#verifyEitherWay(call, headers);
        return valueReply('version', API_VERSION);
      // Ansible's `info` reads this before whatever it was asked for.
      case 'GET /api/types/System/instances':
        this.#verifyEitherWay(call, headers);
        return valueReply('systems', []);
      default:
        return undefined;
    }
  }

  verify(_: SimulatorCall, { authorization = '' }: IncomingHttpHeaders): Account {
    const account = this.#holderOf(/^Bearer (.+)$/i.exec(authorization)?.[1] ?? '');
    if (!account) throw new Refusal(401, 'The token is unknown or has expired.');
    return account;
  }

  forgetAll(): void {
    this.#grants.clear();
  }

  /** The block API also takes a token as the password of a Basic login. */
  #verifyEitherWay(call: SimulatorCall, headers: IncomingHttpHeaders): void {
    if (!this.#holderOf(basicLogin(headers)[1])) this.verify(call, headers);
  }

  #holderOf(access: string): Account | undefined {
    const grant = this.#grants.get(access);
    return grant && Date.now() - grant.issuedAt < this.appliance.behaviour.tokenLifetimeMs
      ? grant.account
      : undefined;
  }

  #logIn(call: SimulatorCall, username: unknown, password: unknown): Grant {
    const account = this.appliance.accounts.find(
      (known) => known.username === username && known.password === password,
    );
    if (!account) throw new Refusal(401, 'The user name or password is wrong.');
    call.user = account.username;
    return this.#issue(account);
  }

  #issue(account: Account): Grant {
    this.#dropExpired();
    const token = () => secret(randomBytes(16).toString('hex'));
    const grant = { account, access: token(), refresh: token(), issuedAt: Date.now() };
    this.#grants.set(grant.access, grant);
    return grant;
  }

  /** A refresh token works once, and takes its access token with it. */
  #revoke(refresh: unknown): Grant {
    this.#dropExpired();
    const grant = [...this.#grants.values()].find((known) => known.refresh === textOf(refresh));
    if (!grant) throw new Refusal(400, 'The refresh token is unknown or has expired.');
    this.#grants.delete(grant.access);
    return grant;
  }

  #dropExpired(): void {
    for (const { access, issuedAt } of this.#grants.values()) {
      if (Date.now() - issuedAt < this.appliance.behaviour.refreshLifetimeMs) return;
      this.#grants.delete(access);
    }
  }

  #tokenReply({ access, refresh }: Grant): Reply {
    const { tokenLifetimeMs, refreshLifetimeMs } = this.appliance.behaviour;
    return valueReply('tokens', {
      access_token: access,
      expires_in: Math.ceil(tokenLifetimeMs / 1000),
      refresh_token: refresh,
      refresh_expires_in: Math.ceil(refreshLifetimeMs / 1000),
      token_type: 'Bearer',
      scope: 'openid',
    });
  }
}

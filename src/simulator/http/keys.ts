import { createHmac, randomBytes } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import type { Appliance } from '../appliance.js';
import { LOCAL_DOMAIN } from '../defaults.js';
import { Refusal } from '../refusal.js';
import { type Row, textOf } from '../rows.js';
import { secret } from '../secret.js';
import type { Account, SimulatorCall } from '../types.js';
import { type Reply, valueReply } from '../wire/reply.js';
import { RequestBody } from '../wire/request-body.js';
import type { Gate } from './gate.js';

const CLOCK_TOLERANCE_MS = 5 * 60_000;

interface IssuedKey {
  account: Account;
  apiSecret: string;
  issuedAt: number;
}

/** Issues API keys and checks the signatures made with them. */
export class Keys implements Gate {
  readonly prefix = /^\/Api\/V1(?=\/)/;
  readonly defaultFormat = 'xml';
  readonly refusesInHtml = false;
  readonly #issued = new Map<string, IssuedKey>();

  constructor(private readonly appliance: Appliance) {}

  answer(call: SimulatorCall): Reply | undefined {
    if (this.appliance.behaviour.bearerLoginOnly && this.prefix.test(call.path)) {
      return { status: 401, headers: { 'www-authenticate': 'Bearer' } };
    }
    if (call.method !== 'POST' || !/^\/Api\/V1\/Authenticate\/?$/.test(call.path)) return undefined;
    const login = this.#logIn(
      new RequestBody(call.body, call.contentType).row({ root: 'AuthenticateRequest' }),
    );
    call.user = textOf(login.userName);
    return valueReply('AuthenticateResponse', login);
  }

  #logIn({ userName, domain, password }: Row): Row {
    const account = this.appliance.accounts.find(
      (known) =>
        known.username === userName &&
        known.password === password &&
        (known.domain ?? LOCAL_DOMAIN) === domain,
    );
    if (!account) throw new Refusal(401, 'The user name, domain or password is wrong.');
    this.#dropExpired();
    const apiKey = randomBytes(12).toString('hex');
    const apiSecret = secret(randomBytes(14).toString('hex'));
    this.#issued.set(apiKey, { account, apiSecret, issuedAt: Date.now() });
    return { userName, domain, role: account.role, apiKey, apiSecret };
  }

  verify({ method, path }: SimulatorCall, headers: IncomingHttpHeaders): Account {
    const apiKey = textOf(headers['x-dell-auth-key']);
    const key = this.#issued.get(apiKey);
    if (!key || this.#hasExpired(key)) throw new Refusal(401, 'The key is unknown or has expired.');

    const timestamp = textOf(headers['x-dell-auth-timestamp']);
    const skew = Math.abs(Number(timestamp) * 1000 - this.appliance.now());
    if (!/^\d+$/.test(timestamp) || skew > CLOCK_TOLERANCE_MS) {
      throw new Refusal(401, 'The timestamp is too far from the time of the appliance.');
    }

    const expected = createHmac('sha256', key.apiSecret)
      .update([apiKey, method, path, headers['user-agent'] ?? '', timestamp].join(':'))
      .digest('base64');
    if (headers['x-dell-auth-signature'] !== expected) {
      throw new Refusal(401, 'The signature does not match the request.');
    }
    return key.account;
  }

  forgetAll(): void {
    this.#issued.clear();
  }

  #hasExpired(key: IssuedKey): boolean {
    return Date.now() - key.issuedAt >= this.appliance.behaviour.keyLifetimeMs;
  }

  #dropExpired(): void {
    for (const [apiKey, key] of this.#issued) {
      if (!this.#hasExpired(key)) return;
      this.#issued.delete(apiKey);
    }
  }
}

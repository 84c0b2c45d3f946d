import { isUtf8 } from 'node:buffer';
import { createHash, timingSafeEqual } from 'node:crypto';
import type { Logger } from 'pino';
import type { Account } from '../../asm/login.js';
import { GatewayError, toError } from '../../base/errors.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import { READ_RIGHTS, type Rights, WRITE_RIGHTS } from '../../schema/rights.js';
import { serviceAccount } from '../../settings/appliance.js';
import { NO_CONFIG } from '../../settings/config.js';
import type { Settings } from '../../settings/definitions.js';
import { hasTokens, isLoopback, SettingsError } from '../../settings/read.js';
import { type LoginTokens, tokenExpired } from './login-tokens.js';
import { Oidc } from './oidc.js';
import { rolesOf } from './oidc-roles.js';

export interface Caller {
  /** For logs, limits and fair queueing. It holds no secret. */
  name: string;
  address: string;
  /** Whom it acts as in ASM. Without one, all that it can do is log in. */
  account: Account | undefined;
  /** A static token's hash. Its `name` is only its position in the settings, which can change. */
  identity?: string;
  /** Set if it sent a login token. */
  tokenId?: string;
  /** Absent for a caller whom only ASM's own roles limit. */
  rights?: Rights;
  /** Tells a caller who may not write how it could. */
  writeRefusal?: string;
  /** When its token ends. */
  expiresAt?: number | undefined;
}

export const rightsOf = ({ rights, writeRefusal }: Caller): Rights =>
  rights ?? (writeRefusal ? READ_RIGHTS : WRITE_RIGHTS);

/** A caller whom the integrator's own login has let in. It acts as the service account. */
export interface Identity {
  /** Limits and the audit line go by it. */
  name: string;
  allowWrites?: boolean | undefined;
  /** In epoch milliseconds. Its subscriptions, exports and WebSockets end then. */
  expiresAt?: number | undefined;
}

/** Giving nothing leaves the request to the gateway's own rules. Throwing refuses it. */
export type Authenticate = (request: Request) => MaybePromise<Identity | null | undefined>;

interface CallersOptions {
  authenticate: Authenticate | undefined;
  isDemo: boolean;
  log: Logger;
}

export const notAuthenticated = () =>
  new GatewayError(
    'UNAUTHENTICATED',
    'Send a token as `Authorization: Bearer …`, or your ASM account by HTTP Basic. The `login` mutation gives a token.',
  );

const READ_ONLY = 'Writes need a token from GATEWAY_WRITE_TOKENS, or your own ASM login.';

const NO_SCOPE = 'Writes need a token with the scope that GATEWAY_OIDC_WRITE_SCOPE names.';

const digest = (token: string) => createHash('sha256').update(token).digest();

export const asUser = (account: Account, address: string): Caller => ({
  name: `user ${account.domain}\\${account.username}`.toLowerCase(),
  address,
  account,
});

/** Works out who a request claims to be. A password is checked later, by ASM. */
export class Callers {
  readonly #service: Account | undefined;
  readonly #tokens: { digest: Buffer; grant: Pick<Caller, 'name' | 'writeRefusal'> }[];
  readonly #oidc: Oidc | undefined;
  /** Whether the service account answers callers who show nothing. */
  readonly isOpen: boolean;

  constructor(
    private readonly settings: Settings,
    private readonly loginTokens: LoginTokens,
    private readonly options: CallersOptions,
  ) {
    this.#service = serviceAccount(settings);
    const { oidcIssuer: issuer, oidcAudience: audience = '' } = settings;
    if (options.authenticate && !this.#service)
      throw new SettingsError(
        '`authenticate` lets callers act as the service account. Set asmUsername and asmPassword.',
      );
    const onFailure = (reason: string) => options.log.warn({ reason }, 'OIDC keys not read');
    this.#oidc = issuer ? new Oidc({ issuer, audience, onFailure }) : undefined;
    this.isOpen = !!this.#service && !hasTokens(settings) && !issuer && !options.authenticate;
    this.#tokens = [
      ...settings.readTokens.map((token, index) => ({
        digest: digest(token),
        grant: { name: `read token ${index + 1}`, writeRefusal: READ_ONLY },
      })),
      ...settings.writeTokens.map((token, index) => ({
        digest: digest(token),
        grant: { name: `write token ${index + 1}` },
      })),
    ];
  }

  async identify(request: Request, address: string): Promise<Caller> {
    const known = this.options.authenticate && (await this.#askIntegrator(request));
    if (known) {
      const { name, allowWrites, expiresAt } = known;
      const grant = allowWrites === true ? {} : { writeRefusal: 'You may read, and not write.' };
      return { name: `caller ${name}`, address, account: this.#service, expiresAt, ...grant };
    }
    const authorization = request.headers.get('authorization');
    if (!authorization) {
      // The peer is checked here too, because `createGateway` cannot see where its server listens.
      const account = this.isOpen && isLoopback(address) ? this.#service : undefined;
      return {
        name: `anonymous ${address}`,
        address,
        account,
        ...(this.options.isDemo ? {} : { writeRefusal: READ_ONLY }),
      };
    }
    const [, scheme, value = ''] = /^(\w+) +(\S+)$/.exec(authorization) ?? [];
    if (scheme?.toLowerCase() === 'basic') return asUser(this.#basicAccount(value), address);
    if (scheme?.toLowerCase() !== 'bearer') throw notAuthenticated();
    const shown = digest(value);
    const [match] = this.#tokens.filter((token) => timingSafeEqual(token.digest, shown));
    if (match)
      return {
        ...match.grant,
        identity: shown.toString('base64'),
        address,
        account: this.#service,
      };
    // A signed JWT has three parts, and a login token five.
    if (this.#oidc && value.split('.').length === 3) {
      const { subject, expiresAt, claims } = await this.#oidc.verify(value);
      const roles = rolesOf(claims, NO_CONFIG.oidc, this.settings.oidcWriteScope);
      const grant = roles.includes('write') ? {} : { writeRefusal: NO_SCOPE };
      return { name: `oidc ${subject}`, address, account: this.#service, expiresAt, ...grant };
    }
    const { account, ...token } = await this.loginTokens.open(value);
    return { ...asUser(account, address), ...token };
  }

  accountOf(username: string, password: string, domain?: string | null): Account {
    // A directory may take an empty password for an anonymous bind, and succeed.
    if (username === '' || password === '')
      throw new GatewayError('UNAUTHENTICATED', 'The user name or password is empty.');
    return { username, password, domain: domain || this.settings.asmDomain, owner: 'caller' };
  }

  async #askIntegrator(request: Request): Promise<Identity | null | undefined> {
    const { authenticate, log } = this.options;
    let identity: Identity | null | undefined;
    try {
      identity = await authenticate?.(request);
    } catch (error) {
      // Its message may quote the credentials.
      log.warn({ error: toError(error).name }, '`authenticate` refused a request');
      throw new GatewayError('UNAUTHENTICATED', 'These credentials are not valid here.');
    }
    if (identity && !identity.name) throw new TypeError('`authenticate` must give a `name`.');
    if ((identity?.expiresAt ?? Infinity) <= Date.now()) throw tokenExpired();
    return identity;
  }

  #basicAccount(encoded: string): Account {
    const bytes = Buffer.from(encoded, 'base64');
    // Python's requests, for one, sends Latin-1.
    const text = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
    const [, domain, username = '', password = ''] =
      /^(?:([^\\:]+)\\)?([^:]*):(.*)$/s.exec(text) ?? [];
    return this.accountOf(username, password, domain);
  }
}

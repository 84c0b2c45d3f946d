import { isUtf8 } from 'node:buffer';
import type { JWTPayload } from 'jose';
import type { Logger } from 'pino';
import type { Account } from '../../asm/login.js';
import { DEFAULT_KEY } from '../../asm/resources/appliance.js';
import { GatewayError, toError } from '../../base/errors.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import { nearestName } from '../../base/nearest.js';
import type { Credentials } from '../../schema/context.js';
import { READ_RIGHTS, Rights, WRITE_RIGHTS } from '../../schema/rights.js';
import { serviceAccount } from '../../settings/appliance.js';
import { type ApplianceSettings, appliancesOf } from '../../settings/appliances.js';
import type { Config } from '../../settings/config.js';
import type { Settings } from '../../settings/definitions.js';
import { isLoopback, SettingsError } from '../../settings/read.js';
import { type LoginTokens, tokenExpired } from './login-tokens.js';
import { Oidc } from './oidc.js';
import { rolesOf } from './oidc-roles.js';
import { digestOf, type StaticToken, StaticTokens } from './static-tokens.js';

/** What a caller's rights follow from, so that they can be worked out again after a reload. */
type Proof =
  | { kind: 'token'; digest: Buffer }
  | { kind: 'jwt'; claims: JWTPayload }
  | { kind: 'role'; role: string }
  | { kind: 'anonymous' };

export interface Caller {
  /** For logs, limits and fair queueing. Its first word is its kind, and it holds no secret. */
  name: string;
  /** What it would call itself, if that is not `name`. Callers of two kinds may share it. */
  ownName?: string;
  address: string;
  /** Whom it acts as in ASM. Without one, all that it can do is log in. */
  account: Account | undefined;
  /** The key of the appliance that its own ASM login is for. */
  appliance?: string;
  rights: Rights;
  /** Absent if no reload can change its rights. */
  proof?: Proof;
  /** The hash of a token from the settings, whose `name` is only its position there. */
  identity?: string;
  /** Set if it sent a login token. */
  tokenId?: string;
  /** Tells a caller who may not write how it could. */
  howToWrite?: string;
  /** When its token ends. */
  expiresAt?: number | undefined;
}

/** A caller whom the integrator's own login has let in. It acts as the service account. */
export interface Identity {
  /** Limits and the audit line go by it. */
  name: string;
  /** `read`, `write` or a role of the config file. With it, `allowWrites` is not looked at. */
  role?: string | undefined;
  /** Short for the role `write`. */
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
  /** Those that a reload replaces. */
  previous?: Callers;
}

export const notAuthenticated = () =>
  new GatewayError(
    'UNAUTHENTICATED',
    'Send a token as `Authorization: Bearer …`, or your ASM account by HTTP Basic. The `login` mutation gives a token.',
  );

const READ_ONLY = 'Writes need a token from GATEWAY_WRITE_TOKENS, or your own ASM login.';

const NO_SCOPE =
  'Writes need a token with the scope that GATEWAY_OIDC_WRITE_SCOPE names, or with a role that may write.';

const withdrawn = (what: string) => new GatewayError('UNAUTHENTICATED', `${what} Connect again.`);

const hasExpired = ({ expiresAt = Infinity }: Pick<Caller, 'expiresAt'>) => expiresAt <= Date.now();

/** Only the built-in `read` is told how it could write. Any other role is told what it lacks. */
const grantOf = (rights: Rights, howToWrite: string) => ({
  rights,
  ...(rights.roles.every((role) => role === 'read') && { howToWrite }),
});

export function ownAccount(
  { username, password, domain }: Credentials,
  { asmDomain }: Settings,
): Account {
  // A directory may take an empty password for an anonymous bind, and succeed.
  if (username === '' || password === '')
    throw new GatewayError('UNAUTHENTICATED', 'The user name or password is empty.');
  return { username, password, domain: domain || asmDomain, owner: 'caller' };
}

function basicCredentials(encoded: string): Credentials {
  const bytes = Buffer.from(encoded, 'base64');
  // Python's requests, for one, sends Latin-1.
  const text = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
  const [, domain, username = '', password = ''] =
    /^(?:([^\\:]+)\\)?([^:]*):(.*)$/s.exec(text) ?? [];
  return { username, password, domain };
}

export const asUser = (account: Account, appliance: string, address: string): Caller => ({
  // The key is part of the first word, which no domain or user name can forge.
  name: `user${appliance === DEFAULT_KEY ? '' : `@${appliance}`} ${`${account.domain}\\${account.username}`.toLowerCase()}`,
  appliance,
  ownName: account.username,
  address,
  account,
  // ASM's own roles limit it.
  rights: WRITE_RIGHTS,
});

/** Works out who a request claims to be. A password is checked later, by ASM. */
export class Callers {
  /** The first one. A request acts on each appliance as that one's own. */
  readonly #service: Account | undefined;
  readonly #tokens: StaticTokens;
  readonly #oidc: Oidc | undefined;
  /** Whether the service account answers callers who show nothing. */
  readonly isOpen: boolean;

  constructor(
    private readonly settings: Settings,
    private readonly config: Config,
    private readonly loginTokens: LoginTokens,
    private readonly options: CallersOptions,
  ) {
    this.#service = appliancesOf(settings, config)
      .map((appliance) => serviceAccount(appliance.settings))
      .find((account) => account !== undefined);
    const { oidcIssuer: issuer, oidcAudience: audience = '' } = settings;
    if (options.authenticate && !this.#service)
      throw new SettingsError(
        '`authenticate` lets callers act as the service account. Set asmUsername and asmPassword.',
      );
    const { previous } = options;
    const onFailure = (reason: string) => options.log.warn({ reason }, 'OIDC keys not read');
    if (previous) this.#oidc = previous.#oidc;
    else if (issuer) this.#oidc = new Oidc({ issuer, audience, onFailure });
    this.#tokens = new StaticTokens(settings, config);
    const asksForProof = this.#tokens.count > 0 || !!issuer || !!options.authenticate;
    // Taking the last token away must not let everyone in.
    this.isOpen = !!this.#service && !asksForProof && (previous?.isOpen ?? true);
  }

  /** The callers after a reload. The issuer, and the keys read from it, stay. */
  reloaded(settings: Settings, config: Config): Callers {
    return new Callers(settings, config, this.loginTokens, { ...this.options, previous: this });
  }

  /** Why a stream must end, whose caller was identified before a reload. */
  stillHolds(caller: Caller): Error | undefined {
    const now = this.#grantNow(caller);
    if (!now) return withdrawn('What let you in is no longer valid here.');
    if (hasExpired(now)) return tokenExpired();
    if (now.rights.includes(caller.rights)) return undefined;
    return new GatewayError('FORBIDDEN', 'Your role now allows less than it did. Connect again.');
  }

  /** When its token ends, which a reload can move. */
  expiryOf(caller: Caller): number | undefined {
    return this.#grantNow(caller)?.expiresAt;
  }

  #grantNow(caller: Caller): Pick<Caller, 'rights' | 'expiresAt'> | undefined {
    const { proof, expiresAt } = caller;
    switch (proof?.kind) {
      case 'token':
        return this.#tokens.find(proof.digest);
      case 'jwt':
        return { rights: this.#rightsFrom(proof.claims), expiresAt };
      case 'role':
        return this.config.roles.has(proof.role)
          ? { rights: new Rights([proof.role], this.config.roles), expiresAt }
          : undefined;
      case 'anonymous':
        return this.isOpen ? caller : undefined;
      case undefined:
        return caller;
    }
  }

  #rightsFrom(claims: JWTPayload): Rights {
    const { oidc, roles } = this.config;
    return new Rights(rolesOf(claims, oidc, this.settings.oidcWriteScope), roles);
  }

  /** A caller for whom the embedding program vouches. */
  vouchedFor(
    { name, role: given, allowWrites, expiresAt }: Identity,
    address: string,
    howToWrite: string,
  ): Caller {
    const { roles } = this.config;
    const role = given ?? (allowWrites === true ? 'write' : 'read');
    if (!roles.has(role)) {
      const meant = nearestName(String(role), [...roles.keys()]);
      throw new GatewayError(
        'FORBIDDEN',
        `You were given the role ${JSON.stringify(role)}, which the gateway's config does not define.${meant ? ` Did you mean ${meant}?` : ''}`,
      );
    }
    const rights = new Rights([role], roles);
    const grant = given === undefined ? grantOf(rights, howToWrite) : { rights };
    const proof = { kind: 'role', role } as const;
    return { name, address, account: this.#service, expiresAt, proof, ...grant };
  }

  /** `chooseAppliance` gives the one that a password is for. */
  async identify(
    request: Request,
    address: string,
    chooseAppliance: () => Promise<ApplianceSettings>,
  ): Promise<Caller> {
    const known = this.options.authenticate && (await this.#askIntegrator(request));
    if (known) {
      const caller = this.vouchedFor(known, address, 'You may read, and not write.');
      return { ...caller, name: `caller ${known.name}`, ownName: known.name };
    }
    const authorization = request.headers.get('authorization');
    if (!authorization) {
      // The peer is checked here too, because `createGateway` cannot see where its server listens.
      const account = this.isOpen && isLoopback(address) ? this.#service : undefined;
      return {
        name: `anonymous ${address}`,
        ownName: 'anonymous',
        address,
        account,
        proof: { kind: 'anonymous' },
        ...grantOf(this.options.isDemo ? WRITE_RIGHTS : READ_RIGHTS, READ_ONLY),
      };
    }
    const [, scheme, value = ''] = /^(\w+) +(\S+)$/.exec(authorization) ?? [];
    if (scheme?.toLowerCase() === 'basic') {
      const { key, settings } = await chooseAppliance();
      return asUser(ownAccount(basicCredentials(value), settings), key, address);
    }
    if (scheme?.toLowerCase() !== 'bearer') throw notAuthenticated();
    const match = this.#tokens.find(digestOf(value));
    if (match && hasExpired(match))
      throw new GatewayError('UNAUTHENTICATED', `The token ${match.name} has expired.`);
    if (match) return this.#asToken(match, address);
    // A signed JWT has three parts, and a login token five.
    if (this.#oidc && value.split('.').length === 3) {
      const { subject, expiresAt, claims } = await this.#oidc.verify(value);
      const grant = grantOf(this.#rightsFrom(claims), NO_SCOPE);
      const proof = { kind: 'jwt', claims } as const;
      return {
        name: `oidc ${subject}`,
        ownName: subject,
        address,
        account: this.#service,
        expiresAt,
        proof,
        ...grant,
      };
    }
    const { account, appliance, ...token } = await this.loginTokens.open(value);
    return { ...asUser(account, appliance, address), ...token };
  }

  #asToken(token: StaticToken, address: string): Caller {
    const { digest, name, rights, isNamed, expiresAt } = token;
    const account = this.#service;
    const caller = { address, account, expiresAt, proof: { kind: 'token', digest } } as const;
    return isNamed
      ? { ...caller, name: `token ${name}`, ownName: name, rights }
      : { ...caller, name, identity: digest.toString('base64'), ...grantOf(rights, READ_ONLY) };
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
    if (identity && hasExpired(identity)) throw tokenExpired();
    return identity;
  }
}

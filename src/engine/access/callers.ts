import { isUtf8 } from 'node:buffer';
import { createHash, timingSafeEqual } from 'node:crypto';
import type { Account } from '../../asm/login.js';
import { GatewayError } from '../../base/errors.js';
import { serviceAccount } from '../../settings/appliance.js';
import type { Settings } from '../../settings/definitions.js';
import { hasTokens, isLoopback } from '../../settings/read.js';
import type { LoginTokens } from './login-tokens.js';

export interface Caller {
  /** For logs, limits and turns in the queue. It holds no secret. */
  name: string;
  address: string;
  /** Whom it acts as in ASM. Without one, all that it can do is log in. */
  account: Account | undefined;
  writeRefusal?: string;
  /** When its login token ends. */
  expiresAt?: number;
}

export const notAuthenticated = () =>
  new GatewayError(
    'UNAUTHENTICATED',
    'Send a token as `Authorization: Bearer …`, or your ASM account by HTTP Basic. The `login` mutation gives a token.',
  );

const READ_ONLY = 'Writes need a token from GATEWAY_WRITE_TOKENS, or your own ASM login.';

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
  /** Whether the service account answers callers who show nothing. */
  readonly isOpen: boolean;

  constructor(
    private readonly settings: Settings,
    private readonly loginTokens: LoginTokens,
    private readonly isDemo: boolean,
  ) {
    this.#service = serviceAccount(settings);
    this.isOpen = this.#service !== undefined && !hasTokens(settings);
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

  async identify(authorization: string | undefined, address: string): Promise<Caller> {
    if (!authorization) {
      // The peer is checked here too, because `createGateway` cannot see where its server listens.
      const account = this.isOpen && isLoopback(address) ? this.#service : undefined;
      return {
        name: `anonymous ${address}`,
        address,
        account,
        ...(this.isDemo ? {} : { writeRefusal: READ_ONLY }),
      };
    }
    const [, scheme, value = ''] = /^(\w+) +(\S+)$/.exec(authorization) ?? [];
    if (scheme?.toLowerCase() === 'basic') return asUser(this.#basicAccount(value), address);
    if (scheme?.toLowerCase() !== 'bearer') throw notAuthenticated();
    const shown = digest(value);
    const [match] = this.#tokens.filter((token) => timingSafeEqual(token.digest, shown));
    if (match) return { ...match.grant, address, account: this.#service };
    const { account, expiresAt } = await this.loginTokens.open(value);
    return { ...asUser(account, address), expiresAt };
  }

  accountOf(username: string, password: string, domain?: string | null): Account {
    // A directory may take an empty password for an anonymous bind, and succeed.
    if (username === '' || password === '')
      throw new GatewayError('UNAUTHENTICATED', 'The user name or password is empty.');
    return { username, password, domain: domain || this.settings.asmDomain, owner: 'caller' };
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

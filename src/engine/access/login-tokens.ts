import { createHash, hkdfSync, randomBytes } from 'node:crypto';
import { base64url, EncryptJWT, errors, jwtDecrypt } from 'jose';
import type { Account } from '../../asm/login.js';
import { DEFAULT_KEY } from '../../asm/resources/appliance.js';
import { GatewayError } from '../../base/errors.js';
import type { IssuedToken } from '../../schema/context.js';

type Sealed = Pick<Account, 'username' | 'password' | 'domain'> & {
  /** Absent for `default`, as in the tokens of earlier releases. */
  appliance?: string;
};

interface Opened {
  account: Account;
  appliance: string;
  expiresAt: number;
  tokenId: string;
}

const notValid = () => new GatewayError('UNAUTHENTICATED', 'The bearer token is not valid here.');

export const tokenExpired = () =>
  new GatewayError('UNAUTHENTICATED', 'The token has expired. Log in again, or get a new one.');

/** A token holds the whole account, encrypted, because ASM's keys expire and any replica must be able to log in again. */
export class LoginTokens {
  readonly #key: Uint8Array;

  constructor(
    secret: string | undefined,
    private readonly ttlSeconds: number,
    /** The origin of each appliance by its key. A token holds both, so it cannot carry a password to another. */
    private readonly origins: ReadonlyMap<string, string>,
  ) {
    this.#key = secret
      ? new Uint8Array(hkdfSync('sha256', secret, '', 'asm-gateway login token', 32))
      : randomBytes(32);
  }

  async seal({ username, password, domain }: Account, appliance: string): Promise<IssuedToken> {
    const expiry = Math.ceil(Date.now() / 1000) + this.ttlSeconds;
    const token = await new EncryptJWT({
      username,
      password,
      domain,
      ...(appliance !== DEFAULT_KEY && { appliance }),
    })
      .setProtectedHeader({ alg: 'dir', enc: 'A256GCM' })
      .setAudience(this.origins.get(appliance) ?? [])
      .setExpirationTime(expiry)
      .encrypt(this.#key);
    return { token, expiresAt: expiry * 1000 };
  }

  async open(token: string): Promise<Opened> {
    try {
      const { payload } = await jwtDecrypt<Sealed>(token, this.#key, {
        audience: [...this.origins.values()],
        keyManagementAlgorithms: ['dir'],
        contentEncryptionAlgorithms: ['A256GCM'],
      });
      const { username, password, domain, appliance = DEFAULT_KEY, aud, exp = 0 } = payload;
      if (aud !== this.origins.get(appliance)) throw notValid();
      // Its random IV, as bytes, since base64 has more than one spelling for a token.
      const tokenId = createHash('sha256')
        .update(base64url.decode(token.split('.')[2] ?? ''))
        .digest('base64url');
      return {
        account: { username, password, domain, owner: 'caller' },
        appliance,
        expiresAt: exp * 1000,
        tokenId,
      };
    } catch (error) {
      if (error instanceof errors.JWTExpired) throw tokenExpired();
      throw notValid();
    }
  }
}

import { createHash, hkdfSync, randomBytes } from 'node:crypto';
import { base64url, EncryptJWT, errors, jwtDecrypt } from 'jose';
import type { Account } from '../../asm/login.js';
import { GatewayError } from '../../base/errors.js';
import type { IssuedToken } from '../../schema/context.js';

type Sealed = Pick<Account, 'username' | 'password' | 'domain'>;

export const tokenExpired = () =>
  new GatewayError('UNAUTHENTICATED', 'The token has expired. Log in again, or get a new one.');

/** A token holds the whole account, encrypted, because ASM's keys expire and any replica must be able to log in again. */
export class LoginTokens {
  readonly #key: Uint8Array;

  constructor(
    secret: string | undefined,
    private readonly ttlSeconds: number,
    /** The appliance, so that a token cannot carry a password to another. */
    private readonly audience: string,
  ) {
    this.#key = secret
      ? new Uint8Array(hkdfSync('sha256', secret, '', 'asm-gateway login token', 32))
      : randomBytes(32);
  }

  async seal({ username, password, domain }: Account): Promise<IssuedToken> {
    const expiry = Math.ceil(Date.now() / 1000) + this.ttlSeconds;
    const token = await new EncryptJWT({ username, password, domain })
      .setProtectedHeader({ alg: 'dir', enc: 'A256GCM' })
      .setAudience(this.audience)
      .setExpirationTime(expiry)
      .encrypt(this.#key);
    return { token, expiresAt: expiry * 1000 };
  }

  async open(token: string): Promise<{ account: Account; expiresAt: number; tokenId: string }> {
    try {
      const { payload } = await jwtDecrypt<Sealed>(token, this.#key, {
        audience: this.audience,
        keyManagementAlgorithms: ['dir'],
        contentEncryptionAlgorithms: ['A256GCM'],
      });
      const { username, password, domain, exp = 0 } = payload;
      // Its random IV, as bytes, since base64 has more than one spelling for a token.
      const tokenId = createHash('sha256')
        .update(base64url.decode(token.split('.')[2] ?? ''))
        .digest('base64url');
      return {
        account: { username, password, domain, owner: 'caller' },
        expiresAt: exp * 1000,
        tokenId,
      };
    } catch (error) {
      if (error instanceof errors.JWTExpired) throw tokenExpired();
      throw new GatewayError('UNAUTHENTICATED', 'The bearer token is not valid here.');
    }
  }
}

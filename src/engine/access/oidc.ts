import { errors, type JWTPayload, jwtVerify } from 'jose';
import { GatewayError } from '../../base/errors.js';
import { Issuer } from './oidc-issuer.js';

interface OidcOptions {
  issuer: string;
  audience: string;
  onFailure(reason: string): void;
}

/** How far the issuer's clock may be ahead of ours. */
const CLOCK_ALLOWANCE_SECONDS = 60;

const EXPIRED = 'it has expired';

const refused = (reason: string) =>
  new GatewayError('UNAUTHENTICATED', `The bearer token is not valid here: ${reason}.`);

function reasonOf(error: unknown): string {
  if (error instanceof errors.JWTExpired) return EXPIRED;
  if (!(error instanceof errors.JWTClaimValidationFailed))
    return "it is not signed by one of the issuer's keys";
  if (error.claim === 'nbf' && error.reason === 'check_failed')
    return `its "nbf" is over a minute ahead of the gateway's clock`;
  return `its "${error.claim}" is ${error.reason === 'missing' ? 'missing' : 'wrong'}`;
}

/** Checks the JWTs of one OpenID Connect issuer. */
export class Oidc {
  readonly #issuer: Issuer;
  readonly #audience: string;

  constructor({ issuer, audience, onFailure }: OidcOptions) {
    this.#issuer = new Issuer(issuer, onFailure);
    this.#audience = audience;
  }

  async verify(token: string): Promise<{ subject: string; expiresAt: number; claims: JWTPayload }> {
    const { payload: claims } = await jwtVerify(token, this.#issuer.keyFor, {
      audience: this.#audience,
      requiredClaims: ['iss', 'exp', 'sub'],
      clockTolerance: CLOCK_ALLOWANCE_SECONDS,
    }).catch((error) => {
      throw error instanceof GatewayError ? error : refused(reasonOf(error));
    });
    const { iss, sub, exp = 0 } = claims;
    // Checked here, because the issuer's names are known only once it has been asked for a key.
    if (typeof iss !== 'string' || !this.#issuer.isCalled(iss)) throw refused('its "iss" is wrong');
    // jose gives the allowance to `exp` as well, but it is for `nbf` alone.
    if (exp * 1000 <= Date.now()) throw refused(EXPIRED);
    if (typeof sub !== 'string' || sub === '') throw refused('its "sub" is wrong');
    return { subject: sub, expiresAt: exp * 1000, claims };
  }
}

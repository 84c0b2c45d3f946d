import { createRemoteJWKSet, errors, type JWTPayload, type JWTVerifyGetKey, jwtVerify } from 'jose';
import { z } from 'zod';
import { GatewayError, toError, unavailable } from '../../base/errors.js';
import { isSafeUrl } from '../../settings/read.js';

interface OidcOptions {
  issuer: string;
  audience: string;
  onFailure(reason: string): void;
}

const TIMEOUT_MS = 5000;
/** The least time between two calls to the issuer, which any token with an unknown key can cause. */
const COOLDOWN_MS = 1000;

const discovery = z.object({ issuer: z.string(), jwks_uri: z.url() });

const refused = (reason: string) =>
  new GatewayError('UNAUTHENTICATED', `The bearer token is not valid here: ${reason}.`);

function reasonOf(error: unknown): string {
  if (error instanceof errors.JWTExpired) return 'it has expired';
  if (error instanceof errors.JWTClaimValidationFailed)
    return `its "${error.claim}" is ${error.reason === 'missing' ? 'missing' : 'wrong'}`;
  return "it is not signed by one of the issuer's keys";
}

/** Checks the JWTs of one OpenID Connect issuer, which is first asked when a token needs it. */
export class Oidc {
  #keys: Promise<JWTVerifyGetKey> | undefined;
  #failedAt = -Infinity;

  constructor(private readonly options: OidcOptions) {}

  async verify(token: string): Promise<{ subject: string; expiresAt: number; claims: JWTPayload }> {
    const { issuer, audience } = this.options;
    const { payload } = await jwtVerify(token, this.#keyFor, {
      issuer,
      audience,
      requiredClaims: ['exp', 'sub'],
    }).catch((error) => {
      throw error instanceof GatewayError ? error : refused(reasonOf(error));
    });
    const { sub, exp = 0 } = payload;
    if (typeof sub !== 'string' || sub === '') throw refused('its "sub" is wrong');
    return { subject: sub, expiresAt: exp * 1000, claims: payload };
  }

  readonly #keyFor: JWTVerifyGetKey = async (header, token) => {
    const isResting = performance.now() - this.#failedAt < COOLDOWN_MS;
    try {
      if (!isResting) this.#keys ??= this.#discover();
      if (this.#keys) return await (await this.#keys)(header, token);
    } catch (error) {
      const isTheTokens = [
        errors.JWKSNoMatchingKey,
        errors.JWKSMultipleMatchingKeys,
        errors.JOSENotSupported,
      ].some((kind) => error instanceof kind);
      if (isTheTokens) throw error;
      if (!isResting) this.options.onFailure(toError(error).message);
      this.#failedAt = performance.now();
    }
    throw unavailable(
      'ISSUER',
      'The token cannot be checked, because the keys of GATEWAY_OIDC_ISSUER cannot be read. The log has the cause.',
      { retryAfterSeconds: 1 },
    );
  };

  async #discover(): Promise<JWTVerifyGetKey> {
    const { issuer } = this.options;
    try {
      const response = await fetch(
        `${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`,
        { redirect: 'error', signal: AbortSignal.timeout(TIMEOUT_MS) },
      );
      if (!response.ok) throw new Error(`its discovery document answers HTTP ${response.status}`);
      const { data } = discovery.safeParse(await response.json());
      if (!data) throw new Error('its discovery document names no issuer and jwks_uri');
      if (data.issuer !== issuer) throw new Error(`it calls itself ${data.issuer}`);
      if (!isSafeUrl(data.jwks_uri)) throw new Error('its jwks_uri is not https');
      return createRemoteJWKSet(new URL(data.jwks_uri), {
        timeoutDuration: TIMEOUT_MS,
        cooldownDuration: COOLDOWN_MS,
      });
    } catch (error) {
      this.#keys = undefined;
      throw error;
    }
  }
}

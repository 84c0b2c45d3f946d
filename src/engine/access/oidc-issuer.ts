import { createLocalJWKSet, errors, type JSONWebKeySet, type JWTVerifyGetKey } from 'jose';
import { z } from 'zod';
import { toError, unavailable } from '../../base/errors.js';
import { isSafeUrl } from '../../settings/read.js';
import { readDocument } from './oidc-documents.js';

/** The least time between two readings, which any token with an unknown key can cause. */
const REST_MS = 1000;
const KEYS_MAX_AGE_MS = 600_000;

const discovery = z.object({
  issuer: z.string(),
  jwks_uri: z.url(),
  access_token_issuer: z.string().min(1).optional().catch(undefined),
});
const keySet = z.object({ keys: z.array(z.looseObject({})) });

const isTheTokensFault = (error: unknown) =>
  error instanceof errors.JWKSNoMatchingKey ||
  error instanceof errors.JWKSMultipleMatchingKeys ||
  error instanceof errors.JOSENotSupported;

function finderOf(keys: JSONWebKeySet): JWTVerifyGetKey {
  const find = createLocalJWKSet(keys);
  return async (header, token) => {
    const key = await find(header, token);
    // jose would refuse it later, where the token would get the blame.
    if ('modulusLength' in key.algorithm && Number(key.algorithm.modulusLength) < 2048)
      throw new Error('it has fewer than 2048 bits');
    return key;
  };
}

const keysUnread = () =>
  unavailable(
    'ISSUER',
    'The token cannot be checked, because the keys of GATEWAY_OIDC_ISSUER cannot be read. The log has the cause.',
    { retryAfterSeconds: 1 },
  );

/** What an OpenID Connect issuer says of itself. It is first asked when a token needs a key. */
export class Issuer {
  #discovered: z.infer<typeof discovery> | undefined;
  #keys: { find: JWTVerifyGetKey; until: number } | undefined;
  /** The latest reading of the keys. Until its rest is over, its outcome stands for everyone. */
  #reading: Promise<JWTVerifyGetKey | undefined> | undefined;
  #restsUntil = -Infinity;
  #isReported = false;

  constructor(
    private readonly url: string,
    private readonly onFailure: (reason: string) => void,
  ) {}

  /** AD FS has a second name, for its access tokens. */
  isCalled(name: string): boolean {
    return name === this.url || name === this.#discovered?.access_token_issuer;
  }

  readonly keyFor: JWTVerifyGetKey = async (header, token) => {
    if (this.#keys && performance.now() < this.#keys.until) {
      try {
        return await this.#keys.find(header, token);
      } catch (error) {
        // Newer keys may have one that is unknown or broken here.
        if (isTheTokensFault(error) && !(error instanceof errors.JWKSNoMatchingKey)) throw error;
      }
    }
    const find = await this.#latestKeys();
    if (!find) throw keysUnread();
    try {
      return await find(header, token);
    } catch (error) {
      if (isTheTokensFault(error)) throw error;
      this.#report(`one of its keys cannot be used: ${toError(error).message}`);
      throw keysUnread();
    }
  };

  #latestKeys(): Promise<JWTVerifyGetKey | undefined> | undefined {
    if (performance.now() < this.#restsUntil) return this.#reading;
    this.#restsUntil = Infinity;
    this.#isReported = false;
    this.#reading = this.#readKeys()
      .catch((error) => void this.#report(toError(error).message))
      .finally(() => {
        this.#restsUntil = performance.now() + REST_MS;
      });
    return this.#reading;
  }

  async #readKeys(): Promise<JWTVerifyGetKey> {
    this.#discovered ??= await this.#discover();
    const { jwks_uri: url } = this.#discovered;
    const { data } = keySet.safeParse(await readDocument(url));
    if (!data) throw new Error(`${url}: its answer has no list of keys`);
    this.#keys = { find: finderOf(data), until: performance.now() + KEYS_MAX_AGE_MS };
    return this.#keys.find;
  }

  async #discover(): Promise<z.infer<typeof discovery>> {
    const url = `${this.url.replace(/\/$/, '')}/.well-known/openid-configuration`;
    const { data } = discovery.safeParse(await readDocument(url));
    if (!data) throw new Error(`${url}: its answer names no issuer and jwks_uri`);
    if (data.issuer !== this.url)
      throw new Error(`it calls itself ${data.issuer}, and GATEWAY_OIDC_ISSUER is ${this.url}`);
    if (!isSafeUrl(data.jwks_uri)) throw new Error('its jwks_uri is not https');
    return data;
  }

  /** Once for each reading, so that callers cannot flood the log. */
  #report(reason: string): void {
    if (!this.#isReported) this.onFailure(reason);
    this.#isReported = true;
  }
}

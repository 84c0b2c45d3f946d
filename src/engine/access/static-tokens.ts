import { hash, timingSafeEqual } from 'node:crypto';
import { READ_RIGHTS, Rights, WRITE_RIGHTS } from '../../schema/rights.js';
import type { Config } from '../../settings/config.js';
import type { Settings } from '../../settings/definitions.js';

export interface StaticToken {
  digest: Buffer;
  name: string;
  rights: Rights;
  /** A token from the settings has no name but its position there, which can change. */
  isNamed: boolean;
  expiresAt?: number | undefined;
}

export const digestOf = (secret: string) => hash('sha256', secret, 'buffer');

/** The tokens of the two settings and of the config file. */
export class StaticTokens {
  readonly #all: StaticToken[];

  constructor({ readTokens, writeTokens }: Settings, { tokens, roles }: Config) {
    const numbered = (secrets: readonly string[], rights: Rights) =>
      secrets.map((secret, index) => ({
        digest: digestOf(secret),
        name: `${rights.roles} token ${index + 1}`,
        rights,
        isNamed: false,
      }));
    this.#all = [
      ...numbered(readTokens, READ_RIGHTS),
      ...numbered(writeTokens, WRITE_RIGHTS),
      ...tokens.map(({ name, role, secret, expiresAt }) => ({
        digest: digestOf(secret),
        name,
        rights: new Rights([role], roles),
        isNamed: true,
        expiresAt,
      })),
    ];
  }

  /** Those that have expired count too. */
  get count(): number {
    return this.#all.length;
  }

  /** It takes as long whichever matches. */
  find(digest: Buffer): StaticToken | undefined {
    return this.#all.filter((token) => timingSafeEqual(token.digest, digest))[0];
  }
}

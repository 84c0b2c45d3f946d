import { createHash, createHmac, scrypt } from 'node:crypto';
import { promisify } from 'node:util';
import { isRow } from '../../asm/wire/value.js';
import type { Settings } from '../../settings/definitions.js';

const slowHash = promisify<string, string, number, Buffer>(scrypt);

const inKeyOrder = (_: string, value: unknown) =>
  isRow(value)
    ? Object.fromEntries(Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1)))
    : value;

/**
 * Tells one request from another. A request may hold a password, so what goes to Redis is keyed by
 * the session secret or, without one, slow to make.
 */
export async function fingerprintOf(
  request: unknown,
  salt: string,
  { redisUrl, sessionSecret }: Settings,
): Promise<string> {
  const digest = createHash('sha256').update(JSON.stringify(request, inKeyOrder)).digest('base64');
  const bytes =
    redisUrl && !sessionSecret
      ? await slowHash(digest, salt, 32)
      : createHmac('sha256', sessionSecret ?? '')
          .update(salt)
          .update(digest)
          .digest();
  return bytes.toString('base64');
}

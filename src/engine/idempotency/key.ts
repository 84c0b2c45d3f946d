import { badInput } from '../../base/errors.js';

/** The IETF draft writes a key as a Structured Field string: in quotes, with `\"` and `\\`. */
const QUOTED = /^"((?:[^"\\]|\\["\\])*)"$/;

const unquoted = (text: string) => QUOTED.exec(text)?.[1]?.replace(/\\(.)/g, '$1') ?? text;
const quoted = (key: string) => `"${key.replace(/["\\]/g, '\\$&')}"`;

/**
 * The ways to write a key, the given one first. A record goes under the spelling that made it,
 * which is the only place where a replica of an earlier release looks.
 */
export function spellingsOf(given: unknown): [string, ...string[]] {
  const key = typeof given === 'string' && given.length < 1024 ? unquoted(given) : '';
  if (!/^[ -~]{1,255}$/.test(key))
    throw badInput('An Idempotency-Key must be 1 to 255 ASCII characters, such as a UUID.');
  const others = [key, quoted(key)].filter((text) => text !== given && unquoted(text) === key);
  return [String(given), ...others];
}

import type { z } from 'zod';
import { toError } from '../../base/errors.js';
import type { Settings } from '../definitions.js';
import { readSecretFile } from '../files.js';
import { HOW_TO_MAKE, MIN_TOKEN_LENGTH, TOKEN_CHARACTERS } from '../token.js';
import { type Fault, faultAt, pathText, valueAt } from './faults.js';
import { secretForm } from './form.js';

/** Taken as it stands, it would be a token that anyone could guess. */
const PLACEHOLDER = /^\$(\{.*\}|\(.*\)|[A-Z_][A-Z\d_]*)$/;
/** What is not like this may be the secret itself, put in the place of its variable. */
const VARIABLE = /^([A-Z]+|[A-Z\d]*_[A-Z\d_]*)$/;

export function readSecret(given: z.output<typeof secretForm>, folder: string): string {
  if (typeof given === 'string') {
    if (!PLACEHOLDER.test(given)) return given;
    throw new Error('looks like a variable, and those are not expanded. Write { env: NAME }');
  }
  const { env = '', file } = given;
  if (file !== undefined) return readSecretFile<string>(file, folder);
  const value = Object.hasOwn(process.env, env) ? process.env[env]?.trim() : undefined;
  if (value) return value;
  const variable = VARIABLE.test(env) ? `the variable ${env}` : 'a variable';
  throw new Error(`names ${variable}, which is ${value === undefined ? 'not set' : 'empty'}`);
}

function checkToken(secret: string): void {
  if (secret.length < MIN_TOKEN_LENGTH)
    throw new Error(`has under ${MIN_TOKEN_LENGTH} characters; ${HOW_TO_MAKE}`);
  if (!TOKEN_CHARACTERS.test(secret)) throw new Error('has a space or a character outside ASCII');
}

/** Reads the secret of each token, whatever else is wrong with the file, so that all faults are told at once. */
export function readTokenSecrets(data: unknown, folder: string, settings: Settings) {
  const holders = new Map([
    ...settings.readTokens.map((token) => [token, 'a token in GATEWAY_READ_TOKENS'] as const),
    ...settings.writeTokens.map((token) => [token, 'a token in GATEWAY_WRITE_TOKENS'] as const),
  ] as [string, string][]);
  const secrets: string[] = [];
  const faults: Fault[] = [];
  const tokens = valueAt(data, ['tokens']);
  for (const index of Array.isArray(tokens) ? tokens.keys() : []) {
    const path = ['tokens', index, 'secret'];
    const given = secretForm.safeParse(valueAt(data, path));
    if (!given.success) continue;
    try {
      const secret = readSecret(given.data, folder).trim();
      checkToken(secret);
      if (holders.has(secret))
        throw new Error(`is the same as ${holders.get(secret)}. A token cannot be used twice`);
      holders.set(secret, pathText(path));
      secrets[index] = secret;
    } catch (error) {
      faults.push(faultAt(path, toError(error).message));
    }
  }
  return { secrets, faults };
}

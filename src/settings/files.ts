import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parse as parseLossless } from 'lossless-json';
import { toError } from '../base/errors.js';
import { SettingsError } from './error.js';

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'it may not be read',
  ENOTDIR: 'there is no such file',
};

const codeOf = (error: Error) => ('code' in error ? String(error.code) : '');

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a byte-order mark, the zero beside a first ASCII character gives UTF-16 away.
  if (bytes[1] === 0) return 'utf-16le';
  return bytes[0] === 0 ? 'utf-16be' : 'utf-8';
}

/** Text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, and with any line ends. */
function decodeFile(bytes: Uint8Array): string {
  try {
    const text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
    if (!text.includes('\0')) return text.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n');
  } catch {
    // Which single-byte code page it is cannot be told.
  }
  throw new Error('it is neither UTF-8 nor UTF-16. Save it as UTF-8');
}

/** `what` names the file's role in the message if it cannot be used. */
export function readTextFile<Value>(
  what: string,
  path: string | 0,
  parse: (text: string) => Value,
): Value {
  try {
    return parse(decodeFile(readFileSync(path)));
  } catch (thrown) {
    const error = toError(thrown);
    const cause = FILE_FAULTS[codeOf(error)] ?? error.message;
    throw new SettingsError(`Cannot use ${what} (${path || 'standard input'}): ${cause}.`);
  }
}

/** What is not like this may be the secret itself, put in the place of its file. */
const LIKE_A_PATH = /^(?!.*(@|=|:\/\/))([/\\~.]|[A-Za-z]:\\|[a-z_-]+\/|.*\.[a-z]{2,6}$)/;

function oneLine(text: string): string {
  if (text.includes('\n')) throw new Error('it has more than one line');
  return text;
}

/** A secret without the line ends after it. An error's message follows the name of the setting. */
export function readSecretFile<Value = never>(
  path: string,
  folder = '.',
  parse: (text: string) => Value | string = oneLine,
): Value | string {
  try {
    const secret = decodeFile(readFileSync(resolve(folder, path))).replace(/\n+$/, '');
    if (secret.trim() === '') throw new Error('it is empty');
    return parse(secret);
  } catch (thrown) {
    const error = toError(thrown);
    // Node's own messages have the path in them.
    const cause = FILE_FAULTS[codeOf(error)] ?? (codeOf(error) || error.message);
    const file = LIKE_A_PATH.test(path) ? resolve(folder, path) : 'a file';
    throw new Error(`names ${file}, but ${cause}`);
  }
}

/** Node's parser does not always say where it stopped, and either one's message can quote the text. */
function faultPosition(text: string): number | undefined {
  try {
    parseLossless(text, null, { onDuplicateKey: () => undefined });
    return undefined;
  } catch (error) {
    const position = /at position (\d+)$/.exec(toError(error).message)?.[1];
    return position === undefined ? undefined : Number(position);
  }
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    if (text.trim() === '') throw new Error('it is empty');
    const position = faultPosition(text);
    if (position === undefined) throw new Error('it is not JSON');
    const line = text.slice(0, position).split('\n').length;
    const isComment = /^(\/[/*]|#)/.test(text.slice(position));
    throw new Error(`it is not JSON (line ${line}${isComment ? ' has a comment' : ''})`);
  }
}

export function readPemFile(setting: string, path: string): string {
  return readTextFile(setting, path, (text) => {
    if (text.includes('-----BEGIN ')) return text;
    throw new Error('it is not in PEM form');
  });
}

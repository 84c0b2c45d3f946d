import { hash } from 'node:crypto';
import {
  AddressMap,
  HARDWARE,
  hexOf,
  isCommonV4,
  isHardwareAddress,
  mayBeVersion,
  parseV6,
  quadsIn,
  V4_RUN,
  V6,
} from './addresses.js';
import { type OriginalKind, type Originals, WORD, wordsOf } from './originals.js';
import { isFixedWord, isProductWord } from './vocabulary.js';

/** Ids that say nothing. Dell's system UUIDs spell the service tag, and 32 digits from a 6 are a world-wide name. */
const OPAQUE = String.raw`(?<![\da-z])(?:(?!4c4c4544|44454c4c)[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|(?!6)[\da-f]{32})(?![\da-z])`;
const PLACEHOLDER = String.raw`\$\{\w+\}`;
const NOTATIONS = new RegExp(`(${OPAQUE}|${PLACEHOLDER})|(${HARDWARE})|(${V6})|(${V4_RUN})`, 'gi');
const WHOLE_OPAQUE = new RegExp(`^${OPAQUE}$`, 'i');
const BARE_HARDWARE = /^(?:0x)?(?:[\da-f]{12}|[\da-f]{16})$/i;
const ESCAPES = /((?:%[\da-f]{2})+)/i;

export const isOpaqueId = (text: string) => WHOLE_OPAQUE.test(text);

/** Counts, sizes and initials. Seven digits can be a service tag. */
const SAYS_NOTHING = /^(?:[a-z]|\d{1,6}|\d{1,4}(?:[kmgt]i?b?|g?be?)|0+|f+|9+|a+|v\d)$/;
const PRIVATE_FIRST_OCTETS = [10, 172, 192];
/** Short words have few stand-ins, so after this many draws one gets a letter more. */
const DRAWS_PER_LENGTH = 200;

const isMixed = (word: string) => /\d/.test(word) && /\D/.test(word);

function alphabetFor(mark: string, isFirst: boolean, isHex: boolean): string {
  if (mark >= '0' && mark <= '9') return isFirst && mark !== '0' ? '123456789' : '0123456789';
  return isHex ? 'abcdef' : 'abcdefghijklmnopqrstuvwxyz';
}

function inCaseOf(original: string, standIn: string): string {
  if (original === original.toLowerCase()) return standIn;
  if (original === original.toUpperCase()) return standIn.toUpperCase();
  const marks = [...original];
  return standIn.replace(/./g, (mark, at: number) =>
    marks[at] === marks[at]?.toLowerCase() ? mark : mark.toUpperCase(),
  );
}

function decoded(escapes: string): string | undefined {
  try {
    return decodeURIComponent(escapes);
  } catch {
    return undefined;
  }
}

/**
 * Replaces text word by word and address by address. A word has one stand-in wherever it stands, so
 * a tag inside an id agrees with the tag itself, whichever comes first.
 */
export class StandIns {
  readonly #key: string;
  readonly #originals: Originals;
  readonly #words = new Map<string, string>();
  readonly #addresses = new AddressMap((label) => this.#draw(label));

  constructor(key: string, originals: Originals) {
    this.#key = key;
    this.#originals = originals;
  }

  /** Replaces all but a few fixed words. With `kind`, the leak search looks for the whole text too. */
  all(text: string, kind?: OriginalKind): string {
    if (isHardwareAddress(text)) return this.#hardware(text);
    const standIn = this.#replace(text, (word) => this.#word(word));
    if (kind && standIn !== text) {
      const key = wordsOf(text).join(' ');
      this.#originals.add(key, {
        kind: /[\d@]/.test(text) ? kind : 'name',
        original: text,
        standIn,
      });
    }
    return standIn;
  }

  /** In a URL or path, four numbers that could be a version are one, unless they are the host. */
  inLocation(text: string): string {
    const [host = ''] = /^(?:\w+:)?[/\\]*[^/\\]*/.exec(text) ?? [];
    return this.#replace(
      text,
      (word) => this.#word(word),
      (quad) => !mayBeVersion(quad) || host.includes(quad),
    );
  }

  /** Each word that was replaced, in lower case. */
  get words(): ReadonlyMap<string, string> {
    return this.#words;
  }

  /** For sentences of our own: replaces addresses, words that were replaced elsewhere, and what looks like a tag. */
  inProse(text: string): string {
    return this.#replace(text, (word) => {
      const lower = word.toLowerCase();
      const isKnown = word.length > 2 && this.#words.has(lower) && !isProductWord(lower);
      return isKnown || (word.length > 5 && isMixed(word)) ? this.#word(word) : word;
    });
  }

  /** For text that stays, in which four numbers are a version unless they are known as an address. */
  inKept(text: string): string {
    const { replaced } = this.#originals;
    return this.#replace(
      text,
      (word) =>
        BARE_HARDWARE.test(word) || replaced.get(word.toLowerCase())?.kind === 'identifier'
          ? this.#word(word)
          : word,
      (address) =>
        /^(?:172|192)\./.test(address) || (!mayBeVersion(address) && replaced.has(address)),
    );
  }

  #draw(label: string): Uint8Array {
    return hash('sha256', `${this.#key} ${label}`, 'buffer');
  }

  #replace(text: string, word: (word: string) => string, isAddress = (_: string) => true): string {
    const plain = text.includes('%') && ESCAPES.test(text) ? decoded(text) : undefined;
    if (plain !== undefined) {
      const escaped = new Set(
        text.split(ESCAPES).flatMap((part, at) => (at % 2 ? [...(decoded(part) ?? '')] : [])),
      );
      return this.#replace(plain, word, isAddress).replace(/[^a-z\d]/giu, (mark) =>
        escaped.has(mark)
          ? Buffer.from(mark).toString('hex').toUpperCase().replace(/../g, '%$&')
          : mark,
      );
    }
    let [result, from] = ['', 0];
    NOTATIONS.lastIndex = 0;
    for (let match = NOTATIONS.exec(text); match; match = NOTATIONS.exec(text)) {
      const [found, opaque, hardware, v6] = match;
      const standIn =
        opaque ??
        (hardware ? this.#hardware(found) : v6 ? this.#v6(found) : this.#v4(found, isAddress));
      if (standIn === undefined) continue;
      result += text.slice(from, match.index).replace(WORD, word) + standIn;
      from = match.index + found.length;
    }
    return result + text.slice(from).replace(WORD, word);
  }

  #word(original: string, isAddress = false): string {
    if (/^0x[\da-f]{12,}$/i.test(original))
      return original.slice(0, 2) + this.#word(original.slice(2));
    const word = original.toLowerCase();
    const known = this.#words.get(word);
    if (known) return inCaseOf(original, known);
    if (SAYS_NOTHING.test(word) || isFixedWord(word)) return original;
    const standIn = this.#invent(word);
    this.#words.set(word, standIn);
    this.#originals.issued.add(standIn);
    if (word.length > 5 && isMixed(word) && !isAddress)
      this.#originals.add(word, { kind: 'name', original: word, standIn });
    return inCaseOf(original, standIn);
  }

  #invent(word: string): string {
    const isHex = /^[\da-f]{8,}$/.test(word);
    for (let attempt = 0; ; attempt++) {
      const bytes = this.#draw(`word ${attempt} ${word}`);
      const form = word + 'x'.repeat(attempt / DRAWS_PER_LENGTH);
      const codes: number[] = [];
      for (const mark of form) {
        const alphabet = alphabetFor(mark, codes.length === 0, isHex);
        codes.push(
          alphabet.charCodeAt((bytes[codes.length % bytes.length] ?? 0) % alphabet.length),
        );
      }
      const standIn = Buffer.from(codes).toString('latin1');
      const isTaken =
        standIn === word || this.#originals.issued.has(standIn) || this.#words.has(standIn);
      if (!isTaken && !SAYS_NOTHING.test(standIn) && !isProductWord(standIn)) return standIn;
    }
  }

  #hardware(original: string): string {
    const hex = hexOf(original);
    const digits = this.#word(hex, true);
    if (digits === hex) return original;
    const marks = Buffer.from(original, 'latin1');
    for (let at = 0, next = 0; at < marks.length; at++) {
      if (!':.-'.includes(original.charAt(at))) marks[at] = digits.charCodeAt(next++);
    }
    const standIn = inCaseOf(original, marks.toString('latin1'));
    this.#originals.replaced.set(hex, { kind: 'address', original, standIn });
    return standIn;
  }

  #v4(run: string, isAddress: (address: string) => boolean): string | undefined {
    const quads = quadsIn(run);
    const quad =
      quads.find(({ octets }) => PRIVATE_FIRST_OCTETS.includes(octets[0] ?? 0)) ?? quads.at(-1);
    if (!quad || isCommonV4(quad.octets)) return undefined;
    const original = quad.octets.join('.');
    if (!isAddress(original)) return undefined;
    const moved = this.#addresses.v4(quad.octets);
    this.#noteAddress(original, moved.join('.'));
    const [numbers, separator] = [run.split(/\D/), /\D/.exec(run)?.[0]];
    const spell = (numbers: string[]) => numbers.join(separator);
    const [before, after] = [numbers.slice(0, quad.at), numbers.slice(quad.at + 4)];
    // Two addresses may follow each other, as the ends of a range do.
    const rest = (part: string[]) =>
      part.length < 4 ? part : [this.#v4(spell(part), isAddress) ?? spell(part)];
    return spell([...rest(before), ...moved.map(String), ...rest(after)]);
  }

  #v6(text: string): string | undefined {
    const address = parseV6(text);
    if (!address) return undefined;
    const moved = this.#addresses.v6(address);
    if (moved.toString() === address.toString()) return text;
    this.#noteAddress(address.toString(), moved.toString());
    const spelled =
      text.length === 39
        ? moved.parts.map((part) => part.toString(16).padStart(4, '0')).join(':')
        : moved.toString();
    return /[A-F]/.test(text) ? spelled.toUpperCase() : spelled;
  }

  #noteAddress(original: string, standIn: string): void {
    this.#originals.add(original, { kind: 'address', original, standIn });
    this.#originals.issued.add(standIn);
  }
}

import { createReadStream } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { createInterface } from 'node:readline';
import { HARDWARE, hexOf, parseV6, quadsIn, V4_RUN, V6 } from './addresses.js';
import { type Original, type OriginalKind, type Originals, wordsOf } from './originals.js';
import type { Scrubber } from './scrubber.js';
import { isProductWord } from './vocabulary.js';

/** An original that is in the output, and the first place in a file where it is. */
export interface Leak {
  file: string;
  line: number;
  /** The JSON property that holds it, if there is one. */
  property?: string;
  kind: OriginalKind;
  original: string;
}

const ADDRESSES = new RegExp(`(${HARDWARE})|(${V6})|${V4_RUN}`, 'gi');
const MAY_HOLD_ADDRESS = /[\da-f:][:._-][\da-f:]/i;
/** Anything shorter turns up by chance. */
const MIN_LENGTH = 4;
const MAX_SEEN = 50_000;
const MAX_SEEN_LENGTH = 500;
/** A property with one word or one MAC address, as most of those that differ from row to row have. */
const SIMPLE_PAIR = /^([a-z]+)":"([a-z\d]+|[\da-f]{2}(?::[\da-f]{2}){5})"[\]}]*$/i;
const MAX_LEAKS = 100;

/** Undoes the escapes of JSON, URLs and XML, which would hide a word or join it to a letter. */
function unescaped(text: string): string {
  if (!/[\\%&]/.test(text)) return text;
  return text
    .replace(/\\+u([\da-f]{4})|&#x([\da-f]{1,4});/gi, (_, a, b) =>
      String.fromCharCode(Number.parseInt(a ?? b, 16)),
    )
    .replace(/(?<!\\)((?:\\\\)*)\\[nrt]|&\w{2,4};/g, '$1 ')
    .replace(/(?:%[\da-f]{2})+/gi, (escapes) =>
      Buffer.from(escapes.replaceAll('%', ''), 'hex').toString(),
    );
}

/** Looks up the words and addresses of a text, so that its cost does not grow with the number of originals. */
class Search {
  readonly #originals: Originals;
  /** For each first word, how many words the longer originals have that begin with it. */
  readonly #lengths = new Map<string, number[]>();
  readonly #ownWords: ReadonlySet<string>;

  constructor(originals: Originals, ownWords: ReadonlySet<string>) {
    this.#originals = originals;
    this.#ownWords = ownWords;
    for (const key of originals.replaced.keys()) {
      if (!key.includes(' ')) continue;
      const [first = '', ...rest] = key.split(' ');
      const lengths = this.#lengths.get(first) ?? [];
      if (!lengths.includes(rest.length + 1))
        this.#lengths.set(first, [...lengths, rest.length + 1]);
    }
  }

  /** The original with this key, unless the output may hold its words by right or by chance. */
  #sought(key: string): Original | undefined {
    const { replaced, issued, kept } = this.#originals;
    const entry = replaced.get(key);
    if (!entry) return undefined;
    const isCommon = (word: string) =>
      kept.has(word) || this.#ownWords.has(word) || isProductWord(word) || /^\d{1,6}$/.test(word);
    const telling = key
      .split(' ')
      .filter((word) => !issued.has(word) && !(entry.kind === 'name' && isCommon(word)));
    return telling.join('').length >= MIN_LENGTH ? entry : undefined;
  }

  isClearlyClean(pair: string): boolean {
    const [, name, value] = SIMPLE_PAIR.exec(pair) ?? [];
    if (!name || !value) return false;
    return !this.#sought(name.toLowerCase()) && !this.#sought(hexOf(value).replace(/^0x/, ''));
  }

  in(escaped: string, property: string | undefined): Original[] {
    const text = unescaped(escaped);
    const keys: string[] = MAY_HOLD_ADDRESS.test(text) ? this.#addressesIn(text, property) : [];
    const words = wordsOf(text);
    words.forEach((word, at) => {
      keys.push(word, ...(word.startsWith('0x') ? [word.slice(2)] : []));
      for (const length of this.#lengths.get(word) ?? [])
        keys.push(words.slice(at, at + length).join(' '));
    });
    return keys.flatMap((key) => this.#sought(key) ?? []);
  }

  #addressesIn(text: string, property: string | undefined): string[] {
    const mayBeVersion = (quad: string) =>
      this.#originals.kept.has(quad) && !/^ip|I[pP]|[aA]ddress/.test(property ?? '');
    return [...text.matchAll(ADDRESSES)].flatMap(([found, hardware, v6]) => {
      if (hardware) return hexOf(found);
      if (v6) return parseV6(found)?.toString() ?? [];
      const quads = quadsIn(found).map(({ octets }) => octets.join('.'));
      // Nines are what the shape of any address is made of.
      return quads.filter((quad) => !mayBeVersion(quad) && /[0-8]/.test(quad));
    });
  }
}

async function searchFile(path: string, file: string, search: Search): Promise<Leak[]> {
  const leaks = new Map<Original, Leak>();
  const seen = new Set<string>();
  let line = 0;
  const input = createReadStream(path, { highWaterMark: 1 << 20 });
  for await (const text of createInterface({ input })) {
    line++;
    if (seen.size > MAX_SEEN) seen.clear();
    // Most properties repeat from row to row with their values, and are searched once.
    for (const pair of text.split(',"')) {
      if (seen.has(pair) || search.isClearlyClean(pair)) continue;
      // A copy, since a slice would keep its whole line in memory.
      if (pair.length <= MAX_SEEN_LENGTH) seen.add(Buffer.from(pair).toString());
      const pieces = pair.split('"');
      pieces.forEach((piece, at) => {
        if (piece.length < MIN_LENGTH) return;
        const property = /^: ?\\*$/.test(pieces[at - 1] ?? '')
          ? pieces[at - 2]?.replace(/\\+$/, '')
          : undefined;
        for (const entry of search.in(piece, property)) {
          if (leaks.has(entry) || leaks.size >= MAX_LEAKS) continue;
          leaks.set(entry, { file, line, property, kind: entry.kind, original: entry.original });
        }
      });
    }
  }
  return [...leaks.values()];
}

/** Searches every file below `dir` for what the scrubber has replaced. `ownText` is what we wrote there ourselves. */
export async function findLeaks(dir: string, scrubber: Scrubber, ownText = ''): Promise<Leak[]> {
  const search = new Search(scrubber.originals, new Set(wordsOf(ownText)));
  const leaks: Leak[] = [];
  for (const entry of await readdir(dir, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile()) continue;
    const path = join(entry.parentPath, entry.name);
    leaks.push(...(await searchFile(path, relative(dir, path), search)));
  }
  return leaks;
}

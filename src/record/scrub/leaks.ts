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
const MAX_CLEAN = 100_000;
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
  /** For each first word, how many words the originals have that begin with it. */
  readonly #lengths = new Map<string, number[]>();
  readonly #sought = new Map<string, Original>();

  constructor(originals: Originals, ownWords: ReadonlySet<string>) {
    this.#originals = originals;
    for (const [key, entry] of originals.replaced) {
      const words = key.split(' ');
      const telling = words.filter(
        (word) =>
          !originals.issued.has(word) &&
          (entry.kind !== 'name' ||
            !(
              originals.kept.has(word) ||
              ownWords.has(word) ||
              isProductWord(word) ||
              /^\d{1,6}$/.test(word)
            )),
      );
      if (telling.join('').length < MIN_LENGTH) continue;
      this.#sought.set(key, entry);
      const [first = ''] = words;
      const lengths = this.#lengths.get(first) ?? [];
      if (!lengths.includes(words.length)) this.#lengths.set(first, [...lengths, words.length]);
    }
  }

  /** The same four numbers can be a version here and an address there. */
  dependsOnProperty(text: string): boolean {
    return this.#originals.kept.has(text) && this.#sought.has(text);
  }

  in(escaped: string, property: string | undefined): Original[] {
    const text = unescaped(escaped);
    const keys = MAY_HOLD_ADDRESS.test(text) ? this.#addressesIn(text, property) : [];
    const words = wordsOf(text);
    words.forEach((word, at) => {
      for (const length of this.#lengths.get(word) ?? [])
        keys.push(words.slice(at, at + length).join(' '));
    });
    return keys.flatMap((key) => this.#sought.get(key) ?? []);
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
    if (seen.size > MAX_CLEAN) seen.clear();
    // Most of what stands between quotes repeats from row to row, and is searched once.
    const pieces = text.split('"');
    for (let at = 0; at < pieces.length; at++) {
      const piece = pieces[at] ?? '';
      if (piece.length < MIN_LENGTH || seen.has(piece)) continue;
      // A copy, since a slice would keep its whole line in memory.
      if (!search.dependsOnProperty(piece)) seen.add(Buffer.from(piece).toString());
      const property = /^: ?\\*$/.test(pieces[at - 1] ?? '')
        ? pieces[at - 2]?.replace(/\\+$/, '')
        : undefined;
      for (const entry of search.in(piece, property)) {
        if (leaks.has(entry) || leaks.size >= MAX_LEAKS) continue;
        leaks.set(entry, { file, line, property, kind: entry.kind, original: entry.original });
      }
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

import { redactLocation, redactText } from '../../asm/secrets.js';
import { shapeOfText } from '../../base/text-shape.js';
import { isHardwareAddress, mayBeVersion, quadsIn, V4_RUN } from './addresses.js';
import { type Originals, wordsOf } from './originals.js';
import type { Kind } from './rules.js';
import { isOpaqueId, type StandIns } from './stand-ins.js';
import { isEnumValue, isProductWord, splitHumps } from './vocabulary.js';

const DATE = String.raw`\d{4}-\d\d-\d\d(?:[T ][\d:.]{5,18} ?(?:Z|UTC|GMT|[+-][\d:]{2,5})?)?`;
const plainValue = (number: string) =>
  new RegExp(String.raw`^\s*(?:true|false|N/A|null|${number}|${DATE}|)\s*$`, 'i');
const TYPED = plainValue(String.raw`[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?`);
/** XML has only text. A longer number could be a serial number. */
const HARMLESS = plainValue(String.raw`-?\d{1,6}(?:\.\d+)?`);
const RUNS = new RegExp(V4_RUN, 'g');
const PROPERTY_NAME = /^[@#_]?[a-zA-Z][a-zA-Z_:]*(?:\d{1,3}[a-zA-Z_]*)?$/;
const CAMEL_CASE = /^[a-z]+(?:[A-Z][a-zA-Z]*)+$/;
/** Plain words or a time zone, and so no host, path or address. */
const CHOICE =
  /^(?:[a-z][a-z_ ()+-]*\d{0,4}[a-z_ ]*|(?:A[a-z]+|Europe|Indian|Pacific|Etc|US)\/[\w/+-]+)$/i;
/** What follows a single colon, or looks like an id, is the owner's. */
const PARAMETER_ID =
  /^((?:\$new\$)?[a-zA-Z][a-zA-Z_]*\d{0,3}[a-zA-Z_]*(?:::\w+)*(?![a-zA-Z\d]))(.*)$/s;

/** Most values repeat from row to row, and the rest must not pile up. */
const MAX_CACHED = 50_000;
const MAX_CACHED_LENGTH = 500;

export type TextKind = Kind | 'parameterId' | 'label' | 'property' | 'key';

/** Scrubs one text of a known kind. */
export class Texts {
  readonly #standIns: StandIns;
  readonly #originals: Originals;
  readonly #caches = new Map<TextKind, Map<string, string>>();

  constructor(standIns: StandIns, originals: Originals) {
    this.#standIns = standIns;
    this.#originals = originals;
  }

  scrub(text: string, kind: TextKind): string {
    let cache = this.#caches.get(kind);
    if (!cache || cache.size > MAX_CACHED) {
      cache = new Map();
      this.#caches.set(kind, cache);
    }
    let result = cache.get(text);
    if (result === undefined) {
      result = this.#fresh(text, kind);
      if (text.length <= MAX_CACHED_LENGTH) cache.set(text, result);
    }
    return result;
  }

  #fresh(text: string, kind: TextKind): string {
    switch (kind) {
      case 'version':
        return this.#keep(redactText(text), () => true);
      case 'choice':
        return text
          .split(',')
          .map((item) => this.#fresh(item, CHOICE.test(item) ? 'kept' : 'name'))
          .join(',');
      case 'kept':
        return this.#keep(this.#standIns.inKept(redactText(text)));
      case 'label':
        return this.#keep(this.#standIns.inKept(text));
      case 'typed':
        return TYPED.test(text) ? text : shapeOfText(redactText(text));
      case 'id':
      case 'map':
        if (isOpaqueId(text)) return text;
        return this.#standIns.all(isHardwareAddress(text) ? text : redactText(text));
      case 'name':
      case 'identifier':
        return this.#standIns.all(redactText(text), kind);
      case 'location':
        return this.#noteVersions(this.#standIns.inLocation(redactLocation(text)));
      case 'free':
        return shapeOfText(redactText(text));
      case 'unknown':
        if (HARMLESS.test(text) || isOpaqueId(text)) return text;
        return text.length < 40 && /^[a-z_]+$/i.test(text) && isEnumValue(text)
          ? text
          : this.#fresh(text, 'free');
      case 'parameterId': {
        const [, own = '', rest = text] = PARAMETER_ID.exec(text) ?? [];
        return this.#keep(this.#standIns.inKept(own)) + this.#standIns.all(rest);
      }
      case 'property':
        return PROPERTY_NAME.test(text) ? this.#fresh(text, 'label') : this.#fresh(text, 'name');
      case 'key': {
        const isProperty =
          /^[@#]/.test(text) ||
          CAMEL_CASE.test(text) ||
          wordsOf(splitHumps(text)).every(isProductWord);
        return this.#fresh(text, isProperty ? 'property' : 'name');
      }
    }
  }

  #keep(text: string, isVersion = mayBeVersion): string {
    this.#originals.keep(text);
    return this.#noteVersions(text, isVersion);
  }

  #noteVersions(text: string, isVersion = mayBeVersion): string {
    for (const [run] of text.matchAll(RUNS)) {
      const quads = quadsIn(run).map(({ octets }) => octets.join('.'));
      for (const quad of quads.filter(isVersion)) this.#originals.kept.add(quad);
    }
    return text;
  }
}

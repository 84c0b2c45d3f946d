import { randomUUID } from 'node:crypto';
import { isSecretName, redactText } from '../../asm/secrets.js';
import { parseDocument, type WireDocument, writeDocument } from '../../asm/wire/document.js';
import { isAttribute, isRow, type Row } from '../../asm/wire/value.js';
import { Originals } from './originals.js';
import { DECLARED_NAMES, type Rule, ruleAt, ruleOf } from './rules.js';
import { StandIns } from './stand-ins.js';
import { Texts } from './texts.js';
import { Values } from './values.js';
import { isProductWord } from './vocabulary.js';

/** What tells a page of HTML from other text. */
const PAGE_MARKUP = /(<!doctype html|<\/?(?:html|head|title|body|h1|p|form)\b)/i;
const HOST_OR_MAILBOX = /(?<=:\/\/)[^\s"'`]+|[\w.+-]{1,64}@[\w.-]+/g;

const isDeclaredName = (text: string) => /^[a-z]+[A-Z]/.test(text) && DECLARED_NAMES.has(text);

function tryParse(text: string, contentType: string): WireDocument | undefined {
  try {
    // The text is decoded already, whatever charset it names.
    return parseDocument(Buffer.from(text), `${contentType.split(';')[0]}; charset=utf-8`, true);
  } catch {
    return undefined;
  }
}

/** Takes out of an appliance's replies what tells whose it is. One value always gets one stand-in. */
export class Scrubber {
  readonly originals = new Originals();
  readonly #standIns: StandIns;
  readonly #texts: Texts;
  readonly #values: Values;

  /** Whoever has the key can test guesses at the originals, so it is random and never written. */
  constructor({ key = randomUUID() }: { key?: string } = {}) {
    this.#standIns = new StandIns(key, this.originals);
    this.#texts = new Texts(this.#standIns, this.originals);
    this.#values = new Values(this.#texts);
  }

  /** A copy of a row of the list at `path`. */
  row(path: string, row: Row): Row {
    return this.#values.scrub(row, ruleAt(path)) as Row;
  }

  /** A reply from `path`. One that cannot be parsed keeps only its shape. */
  body(path: string, contentType: string, text: string): string {
    const document = tryParse(text, contentType);
    if (!document) {
      const parts = text.split(PAGE_MARKUP);
      return parts.map((part, at) => (at % 2 ? part : this.#texts.scrub(part, 'unknown'))).join('');
    }
    this.originals.keep(document.root);
    return writeDocument({ ...document, value: this.#unwrap(document.value, ruleAt(path)) });
  }

  /** A path, a query, an id or the value of a header. */
  path(text: string): string {
    if (!/^\/|[,=]/.test(text)) return isDeclaredName(text) ? text : this.#texts.scrub(text, 'id');
    return redactText(text).replace(/[^/?&=,]+/g, (step) =>
      isProductWord(step.replace(/^-/, '').toLowerCase()) ? step : this.#texts.scrub(step, 'id'),
    );
  }

  /** The gateway's own words, such as a finding, in which it replaces what it has met so far. */
  text(text: string): string {
    if (/^\/\S*$|^\S+=\S*$/.test(text)) return this.path(text);
    return redactText(text)
      .split(new RegExp(`(${HOST_OR_MAILBOX.source})`))
      .map((part, at) => (at % 2 ? this.#standIns.all(part) : this.#standIns.inProse(part)))
      .join('');
  }

  /** Each original with its stand-in. No secret is among them. */
  map(): Record<string, string> {
    const entries = [...this.originals.replaced.values()];
    return Object.fromEntries([
      ...this.#standIns.words,
      ...entries.map(({ original, standIn }) => [original, standIn]),
    ]);
  }

  /** A list may come inside an object, under a name that is not established. */
  #unwrap(value: unknown, rule: Rule): unknown {
    if (!isRow(value)) return this.#values.scrub(value, rule);
    const filled = Object.keys(value).filter(
      (key) => !isAttribute(key) && !/^total|^paging$/.test(key),
    );
    const [name] = filled;
    const isWrapper = filled.length === 1 && name !== undefined && wraps(name, rule);
    if (!isWrapper) return this.#values.scrub(value, rule);
    const { [name]: rows, ...rest } = value;
    this.originals.keep(name);
    return { ...(this.#values.scrub(rest, rule) as Row), [name]: this.#values.scrub(rows, rule) };
  }
}

function wraps(name: string, { shape }: Rule): boolean {
  const inner = shape && ruleOf(shape, name);
  return (
    /^[a-z]+$/i.test(name) &&
    !isSecretName(name) &&
    (!inner || (inner.shape !== undefined && name !== 'messages'))
  );
}

import { Refusal } from '../refusal.js';
import { isRow, type Row } from '../rows.js';
import { parseXml } from './xml-parser.js';
import { toRow } from './xml-values.js';

export type Format = 'json' | 'xml';

/** The first of the two formats that an Accept or Content-Type header names. */
export function formatNamedBy(header: string | undefined): Format | undefined {
  const named = /(?:application|text)\/(json|xml)\b/i.exec(header ?? '')?.[1];
  return named?.toLowerCase() as Format | undefined;
}

interface Expectation {
  /** The XML root, where its name is established. */
  root?: string;
  /** The stored object that this one is based on. */
  like?: Row;
}

/** A request body, parsed only when an operation asks for it. */
export class RequestBody {
  constructor(
    private readonly text: string,
    private readonly contentType: string | undefined,
  ) {}

  get format(): Format {
    const format = formatNamedBy(this.contentType);
    if (!format) throw new Refusal(415, 'Send the body as application/json or application/xml.');
    return format;
  }

  row({ root, like = {} }: Expectation = {}): Row {
    if (this.format === 'json') {
      const value = this.#json();
      if (!isRow(value)) throw new Refusal(400, 'The body must be an object.');
      return value;
    }
    const element = parseXml(this.text);
    if (root && element.name !== root) throw new Refusal(400, `The root element must be ${root}.`);
    return toRow(element, like);
  }

  rows(): Row[] {
    if (this.format === 'xml') return parseXml(this.text).children.map((item) => toRow(item, {}));
    const value = this.#json();
    if (Array.isArray(value) && value.every(isRow)) return value;
    throw new Refusal(400, 'The body must be a list of objects.');
  }

  #json(): unknown {
    try {
      return JSON.parse(this.text);
    } catch {
      throw new Refusal(400, 'The body is not well-formed JSON.');
    }
  }
}

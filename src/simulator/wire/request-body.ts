import { Refusal } from '../refusal.js';
import { isRow, type Row } from '../rows.js';
import { parseJson } from './json.js';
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
    /** What the product makes of an object, given the stored one that it is based on. */
    private readonly interpret: (sent: Row, like: Row) => Row = (sent) => sent,
  ) {}

  get format(): Format {
    const format = formatNamedBy(this.contentType);
    if (!format) throw new Refusal(415, 'Send the body as application/json or application/xml.');
    return format;
  }

  row(expectation: Expectation = {}): Row {
    return this.interpret(this.rowAsSent(expectation), expectation.like ?? {});
  }

  rows(): Row[] {
    return this.#rowsAsSent().map((row) => this.interpret(row, {}));
  }

  /** For an object whose properties are the sender's own, or to find the stored one that it is like. */
  rowAsSent({ root, like = {} }: Expectation = {}): Row {
    if (this.format === 'json') {
      const value = this.#json();
      if (!isRow(value)) throw new Refusal(400, 'The body must be an object.');
      return value;
    }
    const element = parseXml(this.text);
    if (root && element.name !== root) throw new Refusal(400, `The root element must be ${root}.`);
    return toRow(element, like);
  }

  #rowsAsSent(): Row[] {
    if (this.format === 'xml') return parseXml(this.text).children.map((item) => toRow(item, {}));
    const value = this.#json();
    if (Array.isArray(value) && value.every(isRow)) return value;
    throw new Refusal(400, 'The body must be a list of objects.');
  }

  #json(): unknown {
    try {
      return parseJson(this.text);
    } catch {
      throw new Refusal(400, 'The body is not well-formed JSON.');
    }
  }
}

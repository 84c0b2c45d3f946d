import { Memo } from '../memo.js';
import { omit, type Row } from '../rows.js';
import { jsonText } from './json.js';
import type { Format } from './request-body.js';
import { xmlElement } from './xml-writer.js';

/** A way to present a stored row. Its name identifies it in the cache. */
export interface View {
  name: string;
  of(row: Row): Row;
}

const LONG_TEXT = 8192;

/** Encoded rows, in pieces, so that a long text that many rows share is held only once. */
export class RowCache {
  readonly #rows = new Memo<WeakMap<Row, Buffer[]>>();
  readonly #longTexts = new Map<string, Map<unknown, Buffer>>();

  encoder(format: Format, element: string, view: View | undefined): (row: Row) => Buffer[] {
    const known = this.#rows.get(`${format} ${element} ${view?.name}`, () => new WeakMap());
    return (row) => {
      let pieces = known.get(row);
      if (!pieces) {
        pieces = this.#encode(format, element, view ? view.of(row) : row);
        known.set(row, pieces);
      }
      return pieces;
    };
  }

  #encode(format: Format, element: string, row: Row): Buffer[] {
    const keys = Object.keys(row);
    // The first property stays in place, so that each piece can begin with a comma.
    const long = keys.slice(1).filter((key) => isLongText(row[key]));
    const rest = long.length > 0 ? omit(row, ...long) : row;
    const text = format === 'json' ? jsonText(rest) : xmlElement(element, rest);
    if (long.length === 0) return [Buffer.from(text)];
    const closing = format === 'json' ? '}' : `</${element}>`;
    return [
      Buffer.from(text.slice(0, -closing.length)),
      ...long.map((key) => this.#longProperty(format, key, row[key])),
      Buffer.from(closing),
    ];
  }

  #longProperty(format: Format, key: string, value: unknown): Buffer {
    const known = this.#longTexts.get(`${format} ${key}`) ?? new Map<unknown, Buffer>();
    this.#longTexts.set(`${format} ${key}`, known);
    const piece =
      known.get(value) ??
      Buffer.from(
        format === 'json' ? `,${jsonText(key)}:${jsonText(value)}` : xmlElement(key, value),
      );
    known.set(value, piece);
    return piece;
  }
}

const isLongText = (value: unknown): boolean =>
  typeof value === 'string' && value.length > LONG_TEXT;

import { badInput } from '../base/errors.js';
import { type Column, valueAt } from './columns.js';
import type { Encoder, ExportFormat } from './encoder.js';
import type { Slice } from './rows.js';

type Cell = string | number | boolean | Date | null;

/** Excel's limits. The header takes one of its 2 ** 20 rows. */
const MAX_ROWS = 2 ** 20 - 1;
const MAX_COLUMNS = 2 ** 14;
const MAX_CHARACTERS = 2 ** 15 - 1;

/** Spreadsheets disagree on the days before March 1900. */
const FIRST_DATE = Date.UTC(1900, 2, 1);
const LAST_DATE = Date.UTC(9999, 11, 31, 23, 59, 59);
const DATE_FORMAT = 'yyyy-mm-dd hh:mm:ss';
/** A date that is wider than its column shows as ####. */
const MIN_WIDTH = 20;
const MAX_WIDTH = 60;

/**
 * A spreadsheet reads `_x0041_` as `A`. The library writes control characters that way, but leaves
 * text that only looks like such an escape, and the other characters that XML cannot hold.
 */
const UNESCAPED = /_(?=x[\da-fA-F]{4})|[\uD800-\uDFFF\uFFFE\uFFFF]/gu;

const escaped = (character: string) =>
  `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;

const holdsDates = ({ type, depth }: Column) => type === 'DateTime' && depth === 0;

const tooLarge = (limit: number, what: string, advice: string) =>
  badInput(`An xlsx sheet holds at most ${limit.toLocaleString('en-US')} ${what}. ${advice}`);

function cellOf(value: unknown, column: Column, rowNumber: number): Cell {
  if (value === null || value === undefined) return null;
  if (typeof value === 'number' || typeof value === 'boolean') return value;
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  if (holdsDates(column)) {
    const time = Date.parse(text);
    if (time >= FIRST_DATE && time <= LAST_DATE) return new Date(time);
  }
  if (text.length > MAX_CHARACTERS) {
    throw tooLarge(
      MAX_CHARACTERS,
      'characters in a cell',
      `\`${column.name}\` has more in row ${rowNumber}. Leave it out, spread a list with \`rows\`, or use another format.`,
    );
  }
  return text.replace(UNESCAPED, escaped);
}

/**
 * The library pulls its rows from a stream. It is given one slice at a time, and so cannot run ahead
 * of a slow reader, as its compression would let it.
 */
class XlsxEncoder implements Encoder {
  readonly #slices = new TransformStream<Cell[][], Cell[][]>();
  readonly #input = this.#slices.writable.getWriter();
  readonly #output: Uint8Array[] = [];
  readonly #written: Promise<void>;
  #rowCount = 0;

  constructor(private readonly columns: Column[]) {
    this.#written = this.#writeWorkbook();
    // The next `write` or `end` reports the failure.
    this.#written.catch(() => undefined);
  }

  async write({ rows }: Slice): Promise<Uint8Array> {
    if (this.#rowCount + rows.length > MAX_ROWS)
      throw tooLarge(MAX_ROWS, 'rows below its header', 'Filter the rows, or use another format.');
    const cells = rows.map((row) => {
      const rowNumber = ++this.#rowCount;
      return this.columns.map((column) => cellOf(valueAt(row, column.path), column, rowNumber));
    });
    return this.#outputAfter(Promise.race([this.#input.write(cells), this.#written]));
  }

  end(): Promise<Uint8Array> {
    return this.#outputAfter(Promise.all([this.#input.close(), this.#written]));
  }

  async #outputAfter(step: Promise<unknown>): Promise<Uint8Array> {
    await step;
    return Buffer.concat(this.#output.splice(0));
  }

  async *#rows(): AsyncGenerator<Cell[]> {
    for await (const rows of this.#slices.readable.values({ preventCancel: true })) yield* rows;
  }

  async #writeWorkbook(): Promise<void> {
    const { writeXlsxStream } = await import('hucre/xlsx');
    const file = writeXlsxStream(this.#rows(), {
      name: 'Export',
      freezePane: { rows: 1 },
      columns: this.columns.map((column) => ({
        header: column.name.replace(UNESCAPED, escaped),
        width: Math.min(Math.max(column.name.length, MIN_WIDTH), MAX_WIDTH),
        ...(holdsDates(column) && { numFmt: DATE_FORMAT }),
      })),
    });
    for await (const bytes of file) this.#output.push(bytes);
  }
}

export const xlsx: ExportFormat = {
  mediaType: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  isBinary: true,
  // The list of sheets and the archive's directory come last, and only `end` writes them.
  cutMark: 'EXPORT INCOMPLETE',
  open({ columns }) {
    if (columns.length > MAX_COLUMNS)
      throw tooLarge(MAX_COLUMNS, 'columns', 'Select fewer fields, or use another format.');
    return new XlsxEncoder(columns);
  },
};

import type { Row } from '../asm/wire/value.js';
import type { Column } from './columns.js';
import type { Slice } from './rows.js';

export type Content = string | Uint8Array;

export interface Layout {
  /** The name or alias of the query's root field. */
  rootKey: string;
  columns: Column[];
  /** Whether text begins with a byte-order mark. */
  bom: boolean;
}

/** Turns the rows of one export into the pieces of its file. */
export interface Encoder {
  /** The first piece begins with the file's header. A piece is empty while rows are held back. */
  write(slice: Slice): Content | Promise<Content>;
  end?(): Content | Promise<Content>;
}

interface Format {
  mediaType: string;
  /** Of a downloaded file, where that is not the format's name. */
  ending?: string;
  isBinary?: boolean;
}

/** Is sent as its rows are read. */
export interface StreamedFormat extends Format {
  open(layout: Layout): Encoder;
  /** Ends an export that failed, with text that no reader of the format takes for a whole file. */
  cutMark: string;
}

/** A file in the making, which may refuse a row. */
export interface Draft {
  /** Returns roughly how much text it keeps for the row. */
  add(row: Row): number;
  finish(): string;
}

/** Is sent whole or not at all, since its readers take a missing row for one that was removed. */
export interface WholeFormat extends Format {
  draft(layout: Layout): Draft;
}

export type ExportFormat = StreamedFormat | WholeFormat;

export const isWhole = (format: ExportFormat): format is WholeFormat => 'draft' in format;

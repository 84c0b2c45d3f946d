import type { Column } from './columns.js';
import type { Slice } from './rows.js';

export type Content = string | Uint8Array;

export interface Layout {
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

export interface ExportFormat {
  mediaType: string;
  isBinary?: boolean;
  open(layout: Layout): Encoder;
  /** Ends an export that failed, with text that no reader of the format takes for a whole file. */
  cutMark: string;
}

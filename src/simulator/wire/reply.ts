import type { Row } from '../rows.js';
import { jsonText } from './json.js';
import type { Format } from './request-body.js';
import type { RowCache, View } from './row-cache.js';
import { XML_DECLARATION, XSI_NAMESPACE, xmlDocument, xmlElement } from './xml-writer.js';

interface ListContent {
  element: string;
  rows: Row[];
  view?: View;
}

interface ValueContent {
  root: string;
  value: unknown;
  /** For the few bodies whose XML is laid out differently from their JSON. */
  xmlValue?: unknown;
}

/** What an operation answers, before a format is chosen. */
export interface Reply {
  status: number;
  headers?: Record<string, string>;
  content?: ListContent | ValueContent;
}

/** A reply as bytes. */
export interface EncodedReply {
  status: number;
  headers: Record<string, string>;
  pieces: Buffer[];
}

export const NO_CONTENT: Reply = { status: 204 };

export const valueReply = (root: string, value: unknown, status = 200): Reply => ({
  status,
  content: { root, value },
});

export const listReply = (element: string, rows: Row[], view?: View): Reply => ({
  status: 200,
  content: { element, rows, view },
});

const COMMA = Buffer.from(',');

export function encodeReply(reply: Reply, format: Format, cache?: RowCache): EncodedReply {
  const { status, content } = reply;
  if (!content) return { status, headers: { ...reply.headers }, pieces: [] };
  return {
    status,
    headers: { ...reply.headers, 'content-type': `application/${format}` },
    pieces: 'rows' in content ? encodeList(content, format, cache) : [encodeValue(content, format)],
  };
}

const encodeValue = ({ root, value, xmlValue = value }: ValueContent, format: Format): Buffer =>
  Buffer.from(format === 'json' ? jsonText(value) : xmlDocument(root, xmlValue));

function encodeList({ element, rows, view }: ListContent, format: Format, cache?: RowCache) {
  const encode =
    cache?.encoder(format, element, view) ??
    ((row: Row) => {
      const shown = view ? view.of(row) : row;
      return [Buffer.from(format === 'json' ? jsonText(shown) : xmlElement(element, shown))];
    });
  const root = element.endsWith('s') ? `${element}List` : `${element.replace(/y$/, 'ie')}s`;
  const [opening, closing] =
    format === 'json' ? ['[', ']'] : [`${XML_DECLARATION}<${root}${XSI_NAMESPACE}>`, `</${root}>`];
  const pieces: Buffer[] = [Buffer.from(opening)];
  for (const row of rows) {
    if (format === 'json' && pieces.length > 1) pieces.push(COMMA);
    for (const piece of encode(row)) pieces.push(piece);
  }
  pieces.push(Buffer.from(closing));
  return pieces;
}

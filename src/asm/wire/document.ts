import { parse as parseLossless, stringify as stringifyLossless } from 'lossless-json';
import { badResponse } from '../../base/errors.js';
import { asRows, type Format, isRow } from './value.js';
import { parseXml } from './xml-read.js';
import { writeXml } from './xml-write.js';

/** A body with what it takes to write it back as it came. An empty body has no `value`. */
export interface WireDocument<Value = unknown> {
  format: Format;
  /** The name of the XML root element; empty for a JSON reply. */
  root: string;
  value: Value;
}

/**
 * How much of a reply is needed: `all`, to send it back; its `data`, without bulk; or a `summary`, which
 * may also lack the parameters of components.
 */
export type Keeping = 'all' | 'data' | 'summary';

export const jsonBody = (value: unknown): WireDocument => ({ format: 'json', root: '', value });

export const MEDIA_TYPES = { json: 'application/json', xml: 'application/xml' } as const;

function charsetOf(bytes: Uint8Array, contentType: string): string {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = String.fromCharCode(...bytes.subarray(0, 100));
  const declared =
    /charset="?([\w-]+)/i.exec(contentType) ?? /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(head);
  return declared?.[1] ?? 'utf-8';
}

export function decodeText(bytes: Uint8Array, contentType: string): string {
  const charset = charsetOf(bytes, contentType);
  try {
    return new TextDecoder(charset).decode(bytes);
  } catch {
    throw badResponse(`ASM sent a body in the unknown charset ${charset}.`);
  }
}

function parseJson(text: string, exact: boolean): unknown {
  try {
    return exact ? parseLossless(text) : JSON.parse(text);
  } catch {
    throw badResponse('ASM sent JSON that is malformed or cut short.');
  }
}

/** With `exact`, numbers keep their digits, so that the document can be sent back unchanged. */
export function parseDocument(
  bytes: Uint8Array,
  contentType: string,
  exact: boolean,
): WireDocument {
  const text = decodeText(bytes, contentType).trimStart();
  if (text === '') return { format: 'json', root: '', value: undefined };
  if (/html/i.test(contentType) || /^(<\?xml[^>]*>\s*)?<(!doctype\s+)?html/i.test(text)) {
    throw badResponse(
      'ASM sent an HTML page in place of data. Check that ASM_URL names the appliance, and that no login page or proxy is in the way.',
    );
  }
  const isXml = /xml/i.test(contentType) || (!/json/i.test(contentType) && text.startsWith('<'));
  if (isXml) return { format: 'xml', ...parseXml(text) };
  return { format: 'json', root: '', value: parseJson(text, exact) };
}

export function writeDocument({ format, root, value }: WireDocument): string {
  return format === 'xml' ? writeXml(root, value) : (stringifyLossless(value) ?? '');
}

/** Raw device configurations: most of a row's bytes, full of secrets, and never exposed. */
export const BULK_PROPERTIES = ['facts', 'parsedFacts', 'config', 'bios'];

/** Drops bulk from an item, or from the rows of a bare or wrapped list. */
export function dropBulk(value: unknown): void {
  const rows = isRow(value) ? [value, ...Object.values(value).flatMap(asRows)] : asRows(value);
  for (const row of rows) {
    // Assigning keeps the object's fast layout, which `delete` would give up.
    for (const key of BULK_PROPERTIES) if (row[key] !== undefined) row[key] = undefined;
  }
}

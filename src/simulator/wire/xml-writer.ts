import { isRow, type Row } from '../rows.js';
import { MAP_PROPERTIES } from './shapes.js';

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>';
export const XSI_NAMESPACE = ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

const ELEMENT_NAME = /^[A-Za-z_][\w.-]*$/;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
// A parser would turn a literal CR into LF, and UTF-8 cannot carry half a surrogate pair.
const NEEDS_ESCAPE = /[&<>\u2028\ufffe\uffff\p{Cs}]|[^\P{Cc}\t\n]/gu;

const escapeText = (text: string): string =>
  text.replace(NEEDS_ESCAPE, (char) => ENTITIES[char] ?? `&#${char.charCodeAt(0)};`);

export function xmlElement(name: string, value: unknown, attributes = '', inMap = false): string {
  if (value === undefined) return '';
  if (value === null) return `<${name}${attributes} xsi:nil="true"/>`;
  if (Array.isArray(value)) return value.map((item) => xmlElement(name, item)).join('');
  const content = isRow(value)
    ? xmlContent(value, inMap || MAP_PROPERTIES.has(name))
    : escapeText(String(value));
  return `<${name}${attributes}>${content}</${name}>`;
}

function xmlContent(row: Row, isMap: boolean): string {
  const keys = Object.keys(row);
  const alreadyEntries = keys.length === 1 && keys[0] === 'entry';
  const asEntries = isMap ? !alreadyEntries : !keys.every((key) => ELEMENT_NAME.test(key));
  let content = '';
  for (const key of keys) {
    content += asEntries
      ? `<entry>${xmlElement('key', key)}${xmlElement('value', row[key], '', isMap)}</entry>`
      : xmlElement(key, row[key]);
  }
  return content;
}

export const xmlDocument = (root: string, value: unknown): string =>
  XML_DECLARATION + xmlElement(root, value, XSI_NAMESPACE);

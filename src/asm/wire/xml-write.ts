import { badInput } from '../../base/errors.js';
import { isAttribute, isRow, TEXT_KEY } from './value.js';

const XSI_NAMESPACE = 'http://www.w3.org/2001/XMLSchema-instance';
const XML_NAME = /^[\p{L}_][\p{L}\p{N}_.:-]*$/u;
const NOT_IN_XML = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;

function escapeText(value: unknown, where: string): string {
  const text = String(value);
  if (NOT_IN_XML.test(text)) {
    throw badInput(`The value of ${where} holds a control character that XML cannot carry.`);
  }
  // A literal tab or line break would be normalised by the parser that reads it.
  return text.replace(/[&<>"\t\n\r]/g, (character) => ESCAPES[character] ?? character);
}

const ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

function checkedName(name: string): string {
  if (XML_NAME.test(name)) return name;
  throw badInput(`The property ${JSON.stringify(name)} cannot be the name of an XML element.`);
}

function element(name: string, value: unknown): string {
  if (value === undefined) return '';
  if (Array.isArray(value)) return value.map((item) => element(name, item)).join('');
  checkedName(name);
  if (value === null) return `<${name} xmlns:xsi="${XSI_NAMESPACE}" xsi:nil="true"/>`;
  if (!isRow(value)) return `<${name}>${escapeText(value, name)}</${name}>`;
  let attributes = '';
  let content = '';
  for (const [key, child] of Object.entries(value)) {
    if (isAttribute(key))
      attributes += ` ${checkedName(key.slice(1))}="${escapeText(child, name)}"`;
    else content += key === TEXT_KEY ? escapeText(child, name) : element(key, child);
  }
  return `<${name}${attributes}>${content}</${name}>`;
}

/** The inverse of `parseXml`. */
export function writeXml(root: string, value: unknown): string {
  return `<?xml version="1.0" encoding="UTF-8"?>${element(root, value)}`;
}

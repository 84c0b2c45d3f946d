import { XMLParser } from 'fast-xml-parser';
import { badResponse } from '../../base/errors.js';
import { isAttribute, isRow, type Row, TEXT_KEY } from './value.js';

const CDATA_KEY = '#cdata';
const ATTRIBUTES_KEY = ':@';

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '@',
  cdataPropName: CDATA_KEY,
  ignoreDeclaration: true,
  ignorePiTags: true,
  // Guessing types would turn the service tag 1234E12 into a number, and trimming alters passwords.
  parseTagValue: false,
  trimValues: false,
  // The parser decodes numeric references only along with HTML's names, and caps their count.
  processEntities: false,
  jPath: false,
});

const NAMED_REFERENCES: Record<string, string> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
};

function decodeReferences(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(
    /&(?:#x([\da-fA-F]+)|#(\d+)|(amp|lt|gt|quot|apos));/g,
    (all, hex, dec, name) =>
      name
        ? (NAMED_REFERENCES[name] ?? all)
        : String.fromCodePoint(hex ? Number.parseInt(hex, 16) : Number(dec)),
  );
}

function nameOf(node: Row): string {
  for (const key in node) if (key !== ATTRIBUTES_KEY) return key;
  return '';
}

const childrenOf = (node: Row, name: string) => node[name] as Row[];

function elementValue(node: Row, name: string): unknown {
  let row: Row | undefined;
  let text = '';
  for (const child of childrenOf(node, name)) {
    const key = nameOf(child);
    if (key === TEXT_KEY) {
      text += decodeReferences(String(child[key]));
    } else if (key === CDATA_KEY) {
      text += String(childrenOf(child, key)[0]?.[TEXT_KEY] ?? '');
    } else {
      row ??= {};
      const value = elementValue(child, key);
      const earlier = row[key];
      if (!Object.hasOwn(row, key)) row[key] = value;
      else if (Array.isArray(earlier)) earlier.push(value);
      else row[key] = [earlier, value];
    }
  }
  const attributes = node[ATTRIBUTES_KEY];
  if (!isRow(attributes)) return row ?? text;
  row ??= text.trim() === '' ? {} : { [TEXT_KEY]: text };
  for (const [key, value] of Object.entries(attributes)) {
    if (key.endsWith(':nil') && (value === 'true' || value === '1')) return null;
    row[key] = decodeReferences(String(value));
  }
  if (Object.keys(row).every(isAttribute)) row[TEXT_KEY] = text;
  return row;
}

export function parseXml(text: string): { root: string; value: unknown } {
  // CDATA and comments may quote a DOCTYPE; a server's `config` is itself an XML document.
  if (/<!DOCTYPE/i.test(text.replace(/<!\[CDATA\[.*?]]>|<!--.*?-->/gs, ''))) {
    throw badResponse('ASM sent XML with a DOCTYPE, which the gateway refuses.');
  }
  try {
    // Without validation, a truncated document parses as a shorter list.
    const nodes: Row[] = parser.parse(text, true);
    const [root, ...others] = nodes.filter((node) => nameOf(node) !== TEXT_KEY);
    if (root && others.length === 0) {
      return { root: nameOf(root), value: elementValue(root, nameOf(root)) };
    }
  } catch {
    // The parser's own message quotes the body, which may hold secrets.
  }
  throw badResponse('ASM sent XML that is malformed or cut short.');
}

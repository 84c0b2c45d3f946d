import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { Refusal } from '../refusal.js';
import { type Row, rowOf, rowsOf, textOf } from '../rows.js';

export interface XmlElement {
  name: string;
  nil: boolean;
  text: string;
  children: XmlElement[];
}

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  ignoreDeclaration: true,
  ignorePiTags: true,
  parseTagValue: false,
  trimValues: false,
  processEntities: false,
  cdataPropName: '#cdata',
});

const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

const resolveReferences = (text: string): string =>
  text.replace(/&(?:#x([\da-fA-F]+)|#(\d+)|(\w+));/g, (_, hex, decimal, entity) => {
    if (!entity) return String.fromCodePoint(hex ? Number.parseInt(hex, 16) : Number(decimal));
    const char = ENTITIES.get(entity);
    if (char === undefined) throw new SyntaxError('Undeclared entity');
    return char;
  });

function toElement(name: string, nodes: Row[], attributes: Row): XmlElement {
  const nil = attributes['xsi:nil'] === 'true';
  const element: XmlElement = { name, nil, text: '', children: [] };
  for (const node of nodes) {
    const tag = Object.keys(node).find((key) => key !== ':@') ?? '';
    if (tag === '#text') element.text += resolveReferences(textOf(node[tag]));
    else if (tag === '#cdata') element.text += textOf(rowsOf(node[tag])[0]?.['#text']);
    else element.children.push(toElement(tag, rowsOf(node[tag]), rowOf(node[':@'])));
  }
  return element;
}

export function parseXml(source: string): XmlElement {
  // Line ends are normalised as XML prescribes, so a client that does not escape CR loses it.
  const text = source.replace(/\r\n?/g, '\n');
  try {
    const prefixIsBound = !/<[^<>]*\sxsi:nil=/.test(text) || text.includes('xmlns:xsi=');
    if (XMLValidator.validate(text) === true && prefixIsBound) {
      const [root, secondRoot] = toElement('', rowsOf(parser.parse(text)), {}).children;
      if (root && !secondRoot) return root;
    }
  } catch {
    // Refused below, like any other malformed document.
  }
  throw new Refusal(400, 'The body is not well-formed XML.');
}

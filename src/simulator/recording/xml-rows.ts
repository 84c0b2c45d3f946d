import { CREDENTIAL_KINDS } from '../estate/credentials.js';
import { isRow, omit, type Row, rowOf, textOf } from '../rows.js';
import type { XmlElement } from '../wire/xml-parser.js';
import { toRow } from '../wire/xml-values.js';

// In a row recorded from XML, scalars are text, a list of one is its item, attributes begin with
// `@`, and the text beside attributes is `#text`.

function elementOf(name: string, value: unknown): XmlElement {
  const text = isRow(value) && '#text' in value ? value['#text'] : value;
  const children = Object.entries(rowOf(value))
    .filter(([key]) => !/^(#text$|@xmlns|@.*:)/.test(key) && textOf(text) === '')
    .flatMap(([key, items]) =>
      [items].flat().map((item) => elementOf(key.replace(/^@/, ''), item)),
    );
  return { name, nil: value === null, text: textOf(text), children };
}

/** The row as JSON would have carried it, which is how the estate holds it. */
export function fromXml(recorded: Row): Row {
  const row = toRow(elementOf('row', recorded), {});
  const kind = CREDENTIAL_KINDS.find((name) => isRow(row[name]));
  return kind ? { credential: { type: kind, ...rowOf(row[kind]) }, ...omit(row, kind) } : row;
}

import { OTHER } from '../asm/model/choices.js';
import { propertiesOf } from '../asm/model/extra.js';
import type { Shape } from '../asm/model/fields.js';
import { UnreadableValue } from '../asm/model/unreadable.js';
import { isSecretName } from '../asm/secrets.js';
import { asRows, isAttribute, type Row } from '../asm/wire/value.js';
import type { Report } from './report.js';

const MAX_VALUE_LENGTH = 40;
const MAX_SHAPES_PER_FIELD = 3;

/** Reports what the rows hold that the gateway has no field or enum value for, or cannot read. */
export function checkPayloads(
  shape: Shape,
  otherProperties: readonly string[],
  rows: Row[],
  report: Report,
): void {
  const known = new Set([...propertiesOf(shape.fields), ...otherProperties]);
  const properties = new Set(
    rows
      .flatMap(Object.keys)
      .filter((name) => !known.has(name) && !isAttribute(name) && !isSecretName(name)),
  );
  const values = new Set<string>();
  const unreadable = new Map<string, Set<string>>();

  function inspect({ name: owner, fields }: Shape, row: Row): void {
    for (const [name, field] of Object.entries(fields)) {
      if (field.kind === 'json') continue;
      try {
        const value = field.read(row);
        if (field.kind === 'choice' && value === OTHER)
          values.add(`${owner}.${name} "${field.raw.read(row)?.slice(0, MAX_VALUE_LENGTH)}"`);
        if (field.kind === 'one' || field.kind === 'many')
          for (const part of asRows(value)) inspect(field.shape, part);
      } catch (error) {
        const shapes = unreadable.get(`${owner}.${name}`) ?? new Set();
        unreadable.set(`${owner}.${name}`, shapes);
        if (error instanceof UnreadableValue && shapes.size < MAX_SHAPES_PER_FIELD)
          shapes.add(error.mismatch);
      }
    }
  }
  for (const row of rows) inspect(shape, row);

  report.list(
    'note',
    'extra' in shape.fields ? 'Unknown properties, shown in `extra`' : 'Unknown properties',
    properties,
  );
  report.list(
    'warning',
    'Unknown enum values, which read as OTHER',
    values,
    "The sibling fields, such as rawHealth, have ASM's text.",
  );
  report.list(
    'warning',
    'Values that cannot be read',
    [...unreadable].map(([field, shapes]) =>
      shapes.size > 0 ? `${field} (${[...shapes].join('; ')})` : field,
    ),
    'Selecting these fields gives an error for the rows concerned.',
  );
}

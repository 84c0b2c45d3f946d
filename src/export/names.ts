import { badInput } from '../base/errors.js';
import type { Column } from './columns.js';

/** `chassis.serviceTag` gives `chassis_service_tag`. Prometheus keeps leading underscores for itself. */
export const snakeCase = (name: string): string =>
  name
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .replaceAll('.', '_')
    .replace(/^_+(\d?)/, (_, digit) => (digit ? `_${digit}` : ''))
    .toLowerCase() || '_';

/** Columns by the names that another tool knows them by. No two may get the same. */
export function byName(columns: Column[], nameOf: (column: Column) => string): [string, Column][] {
  const named = new Map<string, Column>();
  for (const column of columns) {
    const name = nameOf(column);
    const other = named.get(name);
    if (other)
      throw badInput(
        `The columns \`${other.name}\` and \`${column.name}\` would both be named ${name}. Give one another alias.`,
      );
    named.set(name, column);
  }
  return [...named];
}

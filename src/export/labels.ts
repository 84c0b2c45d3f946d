import type { Row } from '../asm/wire/value.js';
import { badInput } from '../base/errors.js';
import { type Column, valueAt } from './columns.js';

/** Null is empty. A list has a comma at each end too, so that `.*,a,.*` finds any element. */
export function textOf(value: unknown): string {
  if (value === null || value === undefined) return '';
  // Half a character cannot be sent as UTF-8, so two texts that differ in one would arrive equal.
  if (typeof value === 'string') return value.replace(/\p{Surrogate}/gu, '\uFFFD');
  if (!Array.isArray(value)) return JSON.stringify(value);
  const texts = elementsOf(value);
  return texts.length > 0 ? `,${texts.join(',')},` : '';
}

/** The texts in a value, however deep its lists, without the empty ones. */
export const elementsOf = (value: unknown): string[] =>
  Array.isArray(value) ? value.flatMap(elementsOf) : [textOf(value)].filter(Boolean);

/** To Prometheus, an empty label and none are the same. */
export const labelsOf = (row: Row, columns: [string, Column][]): [string, string][] =>
  columns
    .map(([name, { path }]): [string, string] => [name, textOf(valueAt(row, path))])
    .filter(([, text]) => text !== '');

export const sameLabels = (labels: string) =>
  badInput(
    `Two rows have the same labels: ${labels.slice(0, 300)}. Add a column that tells them apart, such as \`refId\`, \`appliance { key }\` with several appliances, or a field of the list in \`rows\`.`,
  );

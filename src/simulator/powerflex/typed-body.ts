import { wireDate } from '../dates.js';
import { ExactNumber } from '../exact-number.js';
import { Refusal } from '../refusal.js';
import { isRow, omit, type Row, rowOf, rowsOf, textOf } from '../rows.js';
import { BOOLEAN_PROPERTIES, NUMBER_PROPERTIES } from '../wire/shapes.js';

// Dell's Python client sends booleans and numbers as text, such as "True". They are stored in their own types.

const WANTED = { boolean: 'true or false', number: 'a number' };
type Type = keyof typeof WANTED;

/** What is stored in the same place knows better than the tables. A parameter's value is text. */
function typeOf(name: string, stored: unknown): Type | undefined {
  if (name === 'value' || name.endsWith('Date')) return undefined;
  if (typeof stored === 'boolean') return 'boolean';
  if (typeof stored === 'number') return 'number';
  if (BOOLEAN_PROPERTIES.has(name)) return 'boolean';
  return NUMBER_PROPERTIES.has(name) && typeof stored !== 'string' ? 'number' : undefined;
}

function parse(type: Type, text: string): boolean | number | undefined {
  if (type === 'number') return /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : undefined;
  return /^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : undefined;
}

function typedValue(name: string, value: unknown, stored: unknown): unknown {
  if (value === stored) return value;
  if (value instanceof ExactNumber && String(value) === textOf(stored)) return stored;
  if (isRow(value)) return typedRow(value, rowOf(stored));
  if (Array.isArray(value)) {
    const earlier = rowsOf(stored);
    const counterpart = ({ id }: Row, index: number) =>
      (id ? earlier.find((row) => row.id === id) : earlier[index]) ?? {};
    return value.map((item, index) =>
      isRow(item) ? typedRow(item, counterpart(item, index)) : item,
    );
  }
  if (typeof value === 'number' && name.endsWith('Date')) {
    if (Number.isNaN(new Date(value).getTime())) throw new Refusal(400, `${name} must be a date.`);
    return wireDate(value);
  }
  const type = typeOf(name, stored);
  return (type && parse(type, textOf(value))) ?? value;
}

const typedRow = (row: Row, stored: Row): Row =>
  Object.fromEntries(
    Object.entries(row).map(([name, value]) => [name, typedValue(name, value, stored[name])]),
  );

/** Such a property would be stored, and the write would seem to succeed with nothing done. */
function refuseMisread(body: Row, stored: Row): void {
  const known = [...Object.keys(stored), ...BOOLEAN_PROPERTIES, ...NUMBER_PROPERTIES];
  for (const [name, value] of Object.entries(body)) {
    if (value === null || JSON.stringify(value) === JSON.stringify(stored[name])) continue;
    const type = typeOf(name, stored[name]);
    if (type && typeof value !== type) throw new Refusal(400, `${name} must be ${WANTED[type]}.`);
    const meant = known.find((other) => other.toLowerCase() === name.toLowerCase());
    if (meant && !known.includes(name)) throw new Refusal(400, `${name} is spelled ${meant}.`);
  }
}

/** A body as it is to be stored. `stored` is the object that it is based on. */
export function typedBody(sent: Row, stored: Row): Row {
  // Ansible adds `scaleup` beside the `scaleUp` that it read.
  const spelled = 'scaleup' in sent ? { ...omit(sent, 'scaleup'), scaleUp: sent.scaleup } : sent;
  const body = typedRow(spelled, stored);
  refuseMisread(body, stored);
  return body;
}

import {
  holdsSecretValue,
  isSecret,
  redactEmbeddedJson,
  redactLocation,
  redactText,
} from '../secrets.js';
import { checkStored } from '../wire/stored.js';
import { asEntries, isRow, type Row, unwrapScalar } from '../wire/value.js';
import { type Fields, json, type Shape } from './fields.js';

/** Links name the appliance's inner hosts. */
export const LINK_PROPERTIES = new Set(['link', 'detailLink', 'href']);
const LOCATION_NAME = /url$|uri$|path$|location$|proxy|authority/i;

/** Nothing is known of these properties, so even a `hostkey` is withheld. */
export const namesKey = (name: string) => /key$/i.test(name) && name !== 'key';

export const namesLocation = (name: string) => LOCATION_NAME.test(name);

/**
 * A value of unknown structure, without secrets, in the one form that JSON and XML both give:
 * scalars are text, a list of one is its item, and what is empty is left out.
 */
export function portableJson(wire: unknown, name = ''): unknown {
  const value = unwrapScalar(wire);
  if (Array.isArray(value)) {
    const items = value
      .map((item) => portableJson(item, name))
      .filter((item) => item !== undefined);
    return items.length > 1 ? items : items[0];
  }
  if (isRow(value)) {
    const entries = publicEntries(value);
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  }
  if (value === undefined || value === null || String(value).trim() === '') return undefined;
  checkStored(value);
  const redact = namesLocation(name) ? redactLocation : redactText;
  return redact(redactEmbeddedJson(String(value)));
}

function publicEntries(row: Row): [string, unknown][] {
  const holdsSecret = holdsSecretValue(row);
  return asEntries(row).flatMap(([name, wire]): [string, unknown][] => {
    if (isSecret(name, wire) || namesKey(name) || LINK_PROPERTIES.has(name)) return [];
    const value = holdsSecret && name === 'value' ? undefined : portableJson(wire, name);
    return value === undefined ? [] : [[redactText(name), value]];
  });
}

export const propertiesOf = (fields: Fields) =>
  new Set(Object.values(fields).flatMap((field) => field.properties));

/** For a model whose properties are not all established: adds `extra`, which holds the rest. */
export function openShape<F extends Fields>(
  name: string,
  description: string,
  fields: F,
  linked: readonly string[] = [],
): Shape<F> {
  const known = new Set([...propertiesOf(fields), ...linked]);
  const rest = (row: Row) =>
    portableJson(Object.fromEntries(Object.entries(row).filter(([key]) => !known.has(key)))) ?? {};
  const extra = json(
    rest,
    'The properties that have no field here, without secrets. So that JSON and XML agree, scalars are text, a list of one is its item, and empty values are left out.',
  );
  return { name, description, fields: { ...fields, extra } };
}

/** Adds fields for properties that stay in `extra` too, where programs already read them. */
export const alsoTyped = <F extends Fields, More extends Fields>(
  open: Shape<F>,
  more: More,
): Shape<F & More> => ({
  ...open,
  fields: { ...open.fields, ...more },
});

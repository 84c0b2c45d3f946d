import { redactLocation, redactText } from '../secrets.js';
import { checkStored, NeverStored } from '../wire/stored.js';
import { asList, isRow, type Row, unwrapScalar } from '../wire/value.js';
import type { Choices } from './choices.js';
import { parseWireDate } from './dates.js';
import { UnreadableValue } from './unreadable.js';

/** Where a value stands: a property, the first of several spellings, or what a function finds. */
export type Source = string | readonly string[] | ((row: Row) => unknown);

export interface Readable<Kind extends string, Value> {
  kind: Kind;
  description: string;
  /** The ASM properties behind it; none for a derived value. */
  properties: readonly string[];
  /** Decodes on demand, so that a value which cannot be read fails nothing else. */
  read(row: Row): Value;
  /** What it does to ASM's text before it shows it. */
  redact?(text: string): string;
  isVolatile?: boolean;
}

/** A kind of text that is compared by what it means. */
export type Notation = 'version' | 'ipAddress' | 'hardwareAddress';

export type TextField = Readable<'text', string | null> & { notation?: Notation };
export type NumberField = Readable<'int' | 'float', number | null> & { zeroIsUnknown?: boolean };
export type BooleanField = Readable<'boolean', boolean | null>;
/** Reads as epoch milliseconds. */
export type DateField = Readable<'date', number | null>;
export type ChoiceField = Readable<'choice', string | null> & { choices: Choices; raw: TextField };
export type ScalarField = TextField | NumberField | BooleanField | DateField | ChoiceField;
export type TextsField = Readable<'texts', string[]>;
export type OneField = Readable<'one', Row | null> & { shape: Shape };
export type ManyField = Readable<'many', Row[]> & { shape: Shape };
export type JsonField = Readable<'json', unknown>;
export type Field = ScalarField | TextsField | OneField | ManyField | JsonField;
export type Fields = Readonly<Record<string, Field>>;

/** A kind of object in ASM's payloads, under our names. */
export interface Shape<F extends Fields = Fields> {
  name: string;
  description: string;
  fields: F;
  /** The fields that tell it from the others in a list. The first with a value counts. */
  key?: readonly string[];
}

export const shape = <F extends Fields>(
  name: string,
  description: string,
  fields: F,
): Shape<F> => ({
  name,
  description,
  fields,
});

export const keyedBy = <F extends Fields>(
  key: readonly NoInfer<keyof F & string>[],
  part: Shape<F>,
): Shape<F> => ({ ...part, key });

export const isScalar = (field: Field): field is ScalarField =>
  !['texts', 'one', 'many', 'json'].includes(field.kind);

/** Returned by a decoder for a value of the wrong kind. */
const UNREADABLE = Symbol('unreadable');
type Decoder<Value> = (value: unknown) => Value | typeof UNREADABLE;

function finder(source: Source): (row: Row) => unknown {
  if (typeof source === 'function') return source;
  if (typeof source === 'string') return (row) => row[source];
  return (row) => {
    for (const name of source) if (row[name] !== undefined && row[name] !== null) return row[name];
    return undefined;
  };
}

function fieldOf<Kind extends string, Value>(kind: Kind, expected: string, decode: Decoder<Value>) {
  return (source: Source, description: string): Readable<Kind, Value> => {
    const find = finder(source);
    const properties = typeof source === 'function' ? [] : [source].flat();
    const read = (row: Row) => {
      const wire = find(row);
      const value = decode(wire);
      if (value !== UNREADABLE) return value;
      throw new UnreadableValue(row, properties, wire, expected);
    };
    return { kind, description, properties, read };
  };
}

const decodeText: Decoder<string | null> = (wire) => {
  if (typeof wire === 'string') return wire;
  const value = unwrapScalar(wire);
  if (value === undefined || value === null) return null;
  return typeof value === 'object' ? UNREADABLE : String(value);
};

function mapText<Value>(
  convert: (text: string) => Value | typeof UNREADABLE,
): Decoder<Value | null> {
  return (wire) => {
    const value = decodeText(wire);
    return typeof value === 'string' ? convert(value) : value;
  };
}

/** For values other than text, where an empty string and `N/A` both mean that there is none. */
function parseText<Value>(parse: (text: string) => Value | typeof UNREADABLE) {
  return mapText((value) => {
    const trimmed = value.trim();
    return trimmed === '' || trimmed === 'N/A' ? null : parse(trimmed);
  });
}

function decodeNumber(isValid: (value: number) => boolean): Decoder<number | null> {
  const check = (value: number) => (isValid(value) ? value : UNREADABLE);
  const parse = parseText((value) =>
    /^[\d.eE+-]+$/.test(value) ? check(Number(value)) : UNREADABLE,
  );
  return (wire) => (typeof wire === 'number' ? check(wire) : parse(wire));
}

const BOOLEANS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

const decodeRow: Decoder<Row | null> = (wire) => {
  if (wire === undefined || wire === null) return null;
  if (isRow(wire)) return wire;
  // XML writes an object without properties as an empty element.
  return typeof wire === 'string' && wire.trim() === '' ? {} : UNREADABLE;
};

function listOf<Item>(decode: Decoder<Item | null>): Decoder<Item[]> {
  return (wire) => {
    const list: Item[] = [];
    for (const entry of asList(wire)) {
      const item = decode(entry);
      if (item === UNREADABLE) return UNREADABLE;
      if (item !== null) list.push(item);
    }
    return list;
  };
}

function redactedBy(redact: (text: string) => string) {
  const field = fieldOf('text', 'text', mapText(redact));
  return (source: Source, description: string): TextField => ({
    ...field(source, description),
    redact,
  });
}

export const text = redactedBy(redactText);
const textIn =
  (notation: Notation) =>
  (source: Source, description: string): TextField => ({ ...text(source, description), notation });
export const versionText = textIn('version');
export const ipText = textIn('ipAddress');
/** A MAC address or a world-wide name. */
export const hardwareAddressText = textIn('hardwareAddress');
/** An id or a value to compare: as it stands, with nothing redacted. */
export const verbatim = redactedBy((value) => value);
/** A URL or share path, without any credentials in it. */
export const location = redactedBy(redactLocation);
const textList = fieldOf('texts', 'a list of text', listOf(mapText(redactText)));
export const texts = (source: Source, description: string): TextsField => ({
  ...textList(source, description),
  redact: redactText,
});
export const int = fieldOf(
  'int',
  'a 32-bit whole number',
  decodeNumber((n) => (n | 0) === n),
);
export const float = fieldOf('float', 'a number', decodeNumber(Number.isFinite));
/** For a number that ASM gives as 0 when it does not know it. Sums and means leave that out. */
export const unknownAtZero = (field: NumberField): NumberField => ({
  ...field,
  zeroIsUnknown: true,
});
export const json = fieldOf('json', 'JSON', (wire): unknown => wire ?? null);

export const flag = fieldOf(
  'boolean',
  'true or false',
  parseText((value) => BOOLEANS.get(value.toLowerCase()) ?? UNREADABLE),
);

export const date = fieldOf(
  'date',
  'a date and time with a zone',
  parseText((value) => {
    if (value === '0') return null;
    checkStored(value);
    const instant = parseWireDate(value);
    return Number.isNaN(instant) ? UNREADABLE : instant;
  }),
);

/** For a date that ASM rewrites whenever it looks at the hardware. */
export const volatile = (field: DateField): DateField => ({
  ...field,
  description: `${field.description} Volatile: history keeps no record of its changes.`,
  isVolatile: true,
});

export const one = (item: Shape, source: Source, description: string): OneField => ({
  ...fieldOf('one', 'an object', decodeRow)(source, description),
  shape: item,
});

export const many = (item: Shape, source: Source, description: string): ManyField => ({
  ...fieldOf('many', 'a list of objects', listOf(decodeRow))(source, description),
  shape: item,
});

export function choice(choices: Choices, source: Source, description: string): ChoiceField {
  const decode = mapText((value) => (value === '' ? null : choices.decode(value)));
  const raw = text(source, "ASM's own text for this value.");
  return {
    ...fieldOf('choice', 'text', decode)(source, description),
    choices,
    raw,
    redact: redactText,
  };
}

/** An enum field with the sibling that keeps ASM's text: `health` and `rawHealth`. */
export function choiceWithRaw<Name extends string>(
  name: Name,
  choices: Choices,
  source: Source,
  description: string,
) {
  const field = choice(choices, source, description);
  const rawName = `raw${name.charAt(0).toUpperCase()}${name.slice(1)}`;
  const raw = { ...field.raw, description: `\`${name}\` as ASM wrote it.` };
  return { [name]: field, [rawName]: raw } as Record<Name, ChoiceField> &
    Record<`raw${Capitalize<Name>}`, TextField>;
}

/** For filters, order and joins: an unreadable value counts as null. One that history lacks still fails. */
export function readOrNull<Value>(field: { read(row: Row): Value }, row: Row): Value | null {
  try {
    return field.read(row);
  } catch (error) {
    if (error instanceof NeverStored) throw error;
    return null;
  }
}

/** The value at a path of properties, if every step is there. */
export function at(row: unknown, ...path: string[]): unknown {
  return path.reduce((value, name) => (isRow(value) ? value[name] : undefined), row);
}

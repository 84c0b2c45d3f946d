import type { InputFieldMap } from '@pothos/core';
import { OTHER } from '../../../asm/model/choices.js';
import { isScalar, readOrNull, type Shape, text } from '../../../asm/model/fields.js';
import { asRows, isRow, type Row } from '../../../asm/wire/value.js';
import { compareWithShown, HOLDS_MASK } from '../../../asm/workflows/masked-text.js';
import { type Problem, Refusal, refusal, refuseIfAny } from '../../../asm/workflows/problems.js';
import type { MaybePromise } from '../../../base/maybe-promise.js';
import type { InputBuilder } from '../../builder.js';
import { scalarTypeOf } from '../../derive/scalars.js';
import type { Tools } from './mutation.js';

/** An input field, and how it changes ASM's object. It is not applied if it was left out. */
export interface Setter {
  field(t: InputBuilder, required: boolean): InputFieldMap[string];
  set(row: Row, value: unknown, tools: Tools): MaybePromise<void>;
}

export type Setters = Record<string, Setter>;

/** The object under a property, made if it is not there. */
export function objectAt(row: Row, name: string): Row {
  const known = row[name];
  if (isRow(known)) return known;
  const made = {};
  row[name] = made;
  return made;
}

/** Writes a value, unless it equals `shown`, the stored value with its secrets masked. */
export function assign(row: Row, property: string, value: unknown, shown: unknown): void {
  const standing = compareWithShown(value, row[property], shown);
  if (standing === 'damaged') throw refusal('INVALID_VALUE', `The text ${HOLDS_MASK}.`);
  if (standing === 'new') row[property] = value;
}

/** Setters for fields of a shape, each of which writes the property that the field reads. */
export function settersFor<Of extends Shape>(
  shape: Of,
  ...names: (keyof Of['fields'] & string)[]
): Setters {
  return Object.fromEntries(
    names.map((name): [string, Setter] => {
      const field = shape.fields[name];
      const [property] = field?.properties ?? [];
      if (!field || !property || !isScalar(field))
        throw new Error(`${shape.name}.${name} cannot be written.`);
      const type = scalarTypeOf(field);
      const setter: Setter = {
        field: (t, required) =>
          t.field({
            type,
            required,
            description: field.description.replace(', without credentials', ''),
          }),
        set: (row, value) => {
          if (field.kind === 'choice' && value === OTHER)
            throw refusal('INVALID_VALUE', 'OTHER names no value that ASM knows.');
          assign(row, property, value, readOrNull<unknown>(field, row));
        },
      };
      return [name, setter];
    }),
  );
}

/** For a text property that no output field reads, such as a password. */
export const textSetter = (
  property: string,
  description: string,
  holder = (row: Row) => row,
): Setter => ({
  field: (t, required) => t.string({ required, description }),
  set: (row, value) => {
    assign(holder(row), property, value, readOrNull(text(property, ''), holder(row)));
  },
});

/** Writes `scheduleDate`, spelled as PowerFlex Manager spells its own dates. */
export const scheduleSetter = (description: string): Setter => ({
  field: (t) => t.field({ type: 'DateTime', description }),
  set: (row, instant) => {
    if (typeof instant !== 'number') return;
    if (instant <= Date.now())
      throw refusal('OUT_OF_RANGE', '`scheduledAt` must lie ahead. Leave it out to begin at once.');
    row.scheduleDate = new Date(instant).toISOString().replace('Z', '+00:00');
  },
});

export const inputFields = (t: InputBuilder, setters: Setters, required: readonly string[] = []) =>
  Object.fromEntries(
    Object.entries(setters).map(([name, setter]) => [
      name,
      setter.field(t, required.includes(name)),
    ]),
  );

export async function setterProblems(
  row: Row,
  input: Row,
  setters: Setters,
  required: readonly string[],
  tools: Tools,
): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const [name, setter] of Object.entries(setters)) {
    const value = input[name];
    if (value === undefined) continue;
    try {
      const isBlank = value === null || (typeof value === 'string' && value.trim() === '');
      if (isBlank && required.includes(name))
        throw refusal('REQUIRED', `\`${name}\` cannot be null or empty.`);
      await setter.set(row, value, tools);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const below = (path: string[] = []) => (path[0] === name ? path : [name, ...path]);
      problems.push(
        ...error.problems.map((problem) => ({ ...problem, path: below(problem.path) })),
      );
    }
  }
  return problems;
}

/** Applies what was given, and reports all that is wrong with it at once. */
export async function applySetters(...args: Parameters<typeof setterProblems>): Promise<void> {
  refuseIfAny(await setterProblems(...args));
}

/** Makes a row of each entry in a list input, and reports all that is wrong with any of them. */
export async function rowsFrom(
  input: Row,
  name: string,
  setters: Setters,
  required: readonly string[],
  tools: Tools,
): Promise<Row[]> {
  const entries = asRows(input[name]).map((given) => ({ given, row: {} }));
  if (entries.length === 0)
    throw refusal('REQUIRED', `\`${name}\` needs at least one entry.`, name);
  const found = await Promise.all(
    entries.map(({ given, row }) => setterProblems(row, given, setters, required, tools)),
  );
  refuseIfAny(
    found.flatMap((problems, index) =>
      problems.map((problem) => ({
        ...problem,
        path: [name, String(index), ...(problem.path ?? [])],
      })),
    ),
  );
  return entries.map(({ row }) => row);
}

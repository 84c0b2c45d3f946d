import type { Capabilities } from '../asm/capabilities.js';
import { OTHER } from '../asm/model/choices.js';
import type { ScalarField } from '../asm/model/fields.js';
import type { Resource } from '../asm/model/resource.js';
import type { QueryParameters } from '../asm/paths.js';
import type { FilterProof } from '../asm/profile.js';
import { ipAddresses } from './addresses.js';
import { type Condition, conjuncts, type FieldCondition } from './filter.js';
import { notationOf } from './notations.js';
import { type Scalar, setOf } from './operators.js';

/** One `filter` parameter. It only narrows what ASM sends: the rows are checked again. */
export interface Term {
  operator: 'eq' | 'co';
  column: string;
  /** As ASM is to read them. */
  spellings: string[];
  field: ScalarField;
  values: Scalar[];
  /** How ASM could drop matching rows without an error, which its reply must then rule out. */
  doubt?: 'spelling' | 'severalValues';
}

/** With the rest of a URL, this stays under the 4 KB that common proxies allow at the least. */
const MAX_TERM_LENGTH = 3500;

/**
 * ASM's syntax has no escapes, and how it reads outer spaces and other alphabets is unknown. Text
 * with `*`, `=`, `:`, `>` or `/` may match what we redacted, which ASM compares unredacted.
 */
export const isWritable = (value: string) =>
  /^[\x20-\x7e]+$/.test(value) && !/[,\\*=/:>]|^ | $/.test(value);

const encodedLength = (value: string) => encodeURIComponent(value).length + 1;

export function equalsTerm(
  field: ScalarField,
  proof: FilterProof,
  given: Scalar[],
): Term | undefined {
  const distinct = setOf(given);
  if (distinct.size > MAX_TERM_LENGTH) return undefined;
  const values = [...distinct];
  if (values.some((value) => String(value).length > MAX_TERM_LENGTH)) return undefined;
  const spellings = values.map((value) => proof.spellings?.[String(value)] ?? String(value));
  if (!proof.operators.includes('eq') || values.length === 0) return undefined;
  if (!spellings.every(isWritable)) return undefined;
  if (spellings.reduce((sum, text) => sum + encodedLength(text), 0) > MAX_TERM_LENGTH)
    return undefined;
  const term: Term = { operator: 'eq', column: proof.column, spellings, field, values };
  if (field.kind === 'choice') {
    if (field.choices.grouped || values.includes(OTHER)) return undefined;
    const isProven = values.every((value) => proof.spellings?.[String(value)] !== undefined);
    if (!isProven) return { ...term, doubt: 'spelling' };
  }
  return values.length > 1 && !proof.severalValues ? { ...term, doubt: 'severalValues' } : term;
}

/** ASM compares text, so of addresses it is sent only plain IPv4, which has one spelling there. */
function hasOtherSpellings(field: ScalarField, operand: Scalar): boolean {
  const [notation, text] = [notationOf(field), String(operand)];
  if (notation === 'hardwareAddress') return true;
  return notation === 'ipAddress' && ipAddresses.parts(text).some((part) => part !== text);
}

function termFor({ field, operators }: FieldCondition, proof: FilterProof): Term | undefined {
  // ASM matches a date by its day, in a zone that we do not know.
  if (field.kind === 'date') return undefined;
  const values = operators.eq === undefined ? operators.in : [operators.eq];
  if (values) return equalsTerm(field, proof, values);
  const part = operators.contains ?? operators.startsWith ?? operators.endsWith;
  if (part === undefined || !proof.operators.includes('co')) return undefined;
  if (part.length > MAX_TERM_LENGTH || !isWritable(part)) return undefined;
  if (encodedLength(part) > MAX_TERM_LENGTH) return undefined;
  return { operator: 'co', column: proof.column, spellings: [part], field, values: [part] };
}

/** The part of a filter that ASM can apply. */
export function termsOf(resource: Resource, filter: Condition, capabilities: Capabilities): Term[] {
  const terms = new Map<string, Term>();
  for (const condition of conjuncts(filter)) {
    if (condition.kind !== 'field') continue;
    const proof = capabilities.filterColumn(resource, condition.name);
    const term = proof && termFor(condition, proof);
    if (term?.values.some((value) => hasOtherSpellings(term.field, value))) continue;
    // Of two terms on one column, ASM might keep either; one is enough to narrow the list.
    if (term && !terms.has(term.column)) terms.set(term.column, term);
  }
  // One reply can settle only one doubt.
  const doubtful = [...terms.values()].find((term) => term.doubt);
  return [...terms.values()].filter((term) => !term.doubt || term === doubtful);
}

export const filterParameters = (terms: readonly Term[]): QueryParameters =>
  terms.map(({ operator, column, spellings }) => [
    'filter',
    [operator, column, ...spellings].join(','),
  ]);

/** Splits values into groups that each fit one term. */
export function valueBatches(values: readonly string[], maxCount: number): string[][] {
  const batches: string[][] = [];
  let length = 0;
  for (const value of values) {
    const batch = batches.at(-1);
    length += encodedLength(value);
    if (batch && batch.length < maxCount && length <= MAX_TERM_LENGTH) {
      batch.push(value);
    } else {
      batches.push([value]);
      length = encodedLength(value);
    }
  }
  return batches;
}

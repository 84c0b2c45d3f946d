import { OTHER } from '../asm/model/choices.js';
import { type ChoiceField, readOrNull, type ScalarField } from '../asm/model/fields.js';
import type { FilterProof } from '../asm/profile.js';
import type { Row } from '../asm/wire/value.js';
import { readScalar } from '../query/filter.js';
import { isWritable } from '../query/terms.js';
import { groupRows } from '../store/row-list.js';
import type { Report } from './report.js';
import type { Trial, Verdict } from './trial.js';

const SAMPLES = 3;

/** A value as ASM took it, with the rows that have it. */
interface Sample {
  value: string;
  spelling: string;
  rows: Row[];
}

interface Proven {
  name: string;
  proof: FilterProof;
  samples: Sample[];
}

const textOf = (field: ScalarField, row: Row) => String(readScalar(field, row) ?? '');

function spellingsOf(field: ChoiceField, value: string, rows: Row[]): string[] {
  return [
    ...new Set([
      ...rows.map((row) => readOrNull(field.raw, row) ?? value),
      value,
      value.toLowerCase(),
    ]),
  ].filter(isWritable);
}

/** Every value of an enum is tried, since each has a spelling of its own. Of other values, a few. */
async function tryEquals(
  trial: Trial,
  field: ScalarField,
  column: string,
): Promise<Sample[] | Verdict> {
  const groups = [...groupRows(trial.rows, (row) => [textOf(field, row)])]
    .filter(([value]) => isWritable(value) && !(field.kind === 'choice' && value === OTHER))
    .sort(([, a], [, b]) => a.length - b.length);
  const step = field.kind === 'choice' ? 1 : Math.ceil(groups.length / SAMPLES);
  const samples: Sample[] = [];
  for (const [value, rows] of groups.filter((_, index) => index % step === 0)) {
    // An appliance that ignores case sends more rows, which does no harm.
    const tolerated = trial.rows.filter(
      (row) => textOf(field, row).toLowerCase() === value.toLowerCase(),
    );
    let verdict: Verdict = 'not proven';
    for (const spelling of field.kind === 'choice' ? spellingsOf(field, value, rows) : [value]) {
      verdict = await trial.filter([`eq,${column},${spelling}`], rows, tolerated);
      if (verdict === 'proven') samples.push({ value, spelling, rows });
      if (verdict !== 'wrong' && verdict !== 'refused') break;
    }
    if (verdict !== 'proven' && verdict !== 'not proven') return verdict;
  }
  return samples.length > 0 ? samples : 'not proven';
}

async function tryContains(
  trial: Trial,
  field: ScalarField,
  column: string,
  samples: Sample[],
): Promise<Verdict> {
  const part = samples.map(({ value }) => value.slice(1, -1)).find(isWritable);
  if (field.kind !== 'text' || part === undefined) return 'not proven';
  const holding = (fold: (text: string) => string) =>
    trial.rows.filter((row) => fold(textOf(field, row)).includes(fold(part)));
  return trial.filter(
    [`co,${column},${part}`],
    holding(String),
    holding((text) => text.toLowerCase()),
  );
}

async function prove(
  trial: Trial,
  name: string,
  field: ScalarField,
  column: string,
  samples: Sample[],
): Promise<Proven> {
  const pair = samples.slice(0, 2);
  const several =
    pair.length === 2 &&
    (await trial.filter(
      [`eq,${column},${pair.map(({ spelling }) => spelling)}`],
      pair.flatMap(({ rows }) => rows),
    )) === 'proven';
  const contains = (await tryContains(trial, field, column, samples)) === 'proven';
  const spellings = field.kind === 'choice' && {
    spellings: Object.fromEntries(samples.map(({ value, spelling }) => [value, spelling])),
  };
  return {
    name,
    samples,
    proof: {
      column,
      operators: contains ? ['eq', 'co'] : ['eq'],
      severalValues: several,
      ...spellings,
    },
  };
}

/** Needs two conditions that overlap, and of which the first alone lets more rows through. */
async function tryTwoFilters(trial: Trial, proven: Proven[]): Promise<Verdict> {
  const conditions = proven.flatMap(({ proof, samples }) =>
    samples.map(({ spelling, rows }) => ({
      column: proof.column,
      text: `eq,${proof.column},${spelling}`,
      rows: new Set(rows),
    })),
  );
  for (const first of conditions) {
    for (const second of conditions.filter(({ column }) => column !== first.column)) {
      const both = [...first.rows].filter((row) => second.rows.has(row));
      if (both.length > 0 && both.length < first.rows.size)
        return trial.filter([first.text, second.text], both);
    }
  }
  return 'not proven';
}

function describe({ name, proof }: Proven): string {
  const spellings = Object.entries(proof.spellings ?? {}).map(
    ([value, text]) => `${value} as ${text}`,
  );
  const several = proof.severalValues ? 'several values' : 'several values not proven';
  return `Filter ${name}: column ${proof.column}; ${[...proof.operators, several, ...spellings].join(', ')}`;
}

export async function proveFilters(
  trial: Trial,
  report: Report,
): Promise<Record<string, FilterProof>> {
  const filterColumns = trial.list.capabilities.attested(trial.list.resource, 'filterColumns');
  const proofs: Record<string, FilterProof> = {};
  const proven: Proven[] = [];
  const others = new Map<Verdict, string[]>();
  for (const { name, field, columns } of trial.candidates(filterColumns)) {
    if (field.kind === 'date') continue;
    let verdict: Verdict | undefined;
    for (const column of columns) {
      const result = await tryEquals(trial, field, column);
      if (typeof result === 'string') {
        verdict ??= result;
        continue;
      }
      verdict = 'proven';
      proven.push(await prove(trial, name, field, column, result));
      break;
    }
    if (verdict !== 'proven')
      others.set(verdict ?? 'not proven', [...(others.get(verdict ?? 'not proven') ?? []), name]);
    // The profile also withdraws an attested column that this appliance gets wrong.
    const attested = filterColumns[name];
    if (attested && verdict === 'wrong')
      proofs[name] = { column: attested, operators: [], severalValues: false };
  }
  for (const entry of proven) {
    proofs[entry.name] = entry.proof;
    report.add('ok', describe(entry));
  }
  for (const [verdict, names] of others)
    report.list(verdict === 'wrong' ? 'warning' : 'note', `Filters ${verdict}`, names);
  if (proven.length > 1)
    report.add('note', `Several filters combine with AND: ${await tryTwoFilters(trial, proven)}`);
  return proofs;
}

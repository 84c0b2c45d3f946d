import type { ScalarField } from '../asm/model/fields.js';
import { readScalar } from '../query/filter.js';
import { compareValues, sortParameter } from '../query/order.js';
import type { Report } from './report.js';
import type { Trial, Verdict } from './trial.js';

/** Fewer values could come out in our order by chance, under another collation. */
const MIN_DISTINCT_VALUES = 3;
const FIRST_PAGE_ROWS = 20;

/** Compares the whole sorted list with our own order, and stops at the first difference. */
async function tryDirection(
  trial: Trial,
  field: ScalarField,
  column: string,
  descending: boolean,
): Promise<Verdict> {
  const unsorted = trial.rows.map((row) => readScalar(field, row));
  const expected = unsorted.toSorted((a, b) => compareValues(a, b, descending));
  for (let offset = 0; offset < expected.length; ) {
    const limit = offset === 0 ? FIRST_PAGE_ROWS : trial.list.chunkRows(false);
    const page = await trial.page([sortParameter(column, descending)], offset, limit);
    if (page === 'refused') return page;
    const values = page.rows.map((row) => readScalar(field, row));
    const follows = (order: typeof values) =>
      values.length > 0 && values.every((value, index) => value === order[offset + index]);
    if (!follows(expected)) return follows(unsorted) ? 'ignored' : 'wrong';
    offset += values.length;
  }
  return 'proven';
}

export async function proveSorts(
  trial: Trial,
  report: Report,
): Promise<Record<string, { column: string }>> {
  const proofs: Record<string, { column: string }> = {};
  const names = new Map<Verdict, string[]>();
  for (const { name, field, columns } of trial.candidates(
    trial.list.capabilities.attested(trial.list.resource, 'sortColumns'),
  )) {
    const values = new Set(trial.rows.map((row) => readScalar(field, row)));
    values.delete(null);
    const verdicts: Verdict[] = [];
    for (const column of values.size < MIN_DISTINCT_VALUES ? [] : columns) {
      const ascending = await tryDirection(trial, field, column, false);
      verdicts.push(
        ascending === 'proven' ? await tryDirection(trial, field, column, true) : ascending,
      );
      if (verdicts.at(-1) !== 'proven') continue;
      proofs[name] = { column };
      break;
    }
    const verdict = proofs[name] ? 'proven' : (verdicts[0] ?? 'not proven');
    names.set(verdict, [...(names.get(verdict) ?? []), name]);
  }
  for (const [verdict, list] of names) {
    report.list(
      verdict === 'proven' ? 'ok' : 'note',
      `Sorts ${verdict === 'wrong' ? "in an order other than the gateway's" : verdict}`,
      list,
    );
  }
  return proofs;
}

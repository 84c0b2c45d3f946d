import { at } from '../asm/model/fields.js';
import { asRows } from '../asm/wire/value.js';
import { runInBatches } from '../engine/batches.js';
import type { Executor } from '../engine/executor.js';
import type { Visit } from '../engine/visit.js';
import type { ExportFormat } from './formats.js';
import type { ExportPlan } from './plan.js';

export interface ExportChunk {
  text: string;
  rows: number;
}

/** Any error ends an export: a cell has no room for one, and an empty cell would be a wrong answer. */
export async function* runExport(
  plan: ExportPlan,
  format: ExportFormat,
  visit: Visit,
  executor: Executor,
): AsyncGenerator<ExportChunk> {
  let hasBegun = false;
  for await (const { data, errors } of runInBatches(plan, visit, executor)) {
    if (errors?.[0]) {
      if (hasBegun) yield { text: format.cutMark, rows: 0 };
      throw errors[0];
    }
    const rows = asRows(at(data, plan.rootKey, 'nodes'));
    const header = hasBegun ? '' : format.header(plan.columns);
    yield { text: header + format.rows(rows, plan.columns), rows: rows.length };
    if (rows.length === 0) return;
    hasBegun = true;
  }
}

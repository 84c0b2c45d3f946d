import { at } from '../asm/model/fields.js';
import { asRows, type Row } from '../asm/wire/value.js';
import type { Executor } from '../engine/executor.js';
import type { Visit } from '../engine/visit.js';
import { schema } from '../schema/index.js';
import type { ExportFormat } from './formats.js';
import type { ExportPlan } from './plan.js';

export interface ExportChunk {
  text: string;
  rows: number;
}

/** Evens chunks out into batches, so that links are fetched in as few calls as may be. */
async function* inBatches(
  chunks: AsyncIterable<Row[]>,
  size: number,
  onChunk: () => void,
): AsyncGenerator<Row[]> {
  let pending: Row[] = [];
  for await (const chunk of chunks) {
    onChunk();
    pending = pending.concat(chunk);
    while (pending.length >= size) yield pending.splice(0, size);
  }
  if (pending.length > 0) yield pending;
}

/**
 * Reads the root list once, and runs the query on each batch of its rows. Any error ends it: a
 * cell has no room for one, and an empty cell would be a wrong answer.
 */
export async function* runExport(
  plan: ExportPlan,
  format: ExportFormat,
  visit: Visit,
  executor: Executor,
): AsyncGenerator<ExportChunk> {
  const { lists } = visit.loaders;
  const renew = () => {
    visit.renewBudgets();
    visit.startDeadline();
  };
  let batches: AsyncGenerator<Row[]> | undefined;
  visit.feed = async (listing, size) => {
    batches ??= inBatches(listing.stream(), size, renew);
    return (await batches.next()).value ?? [];
  };
  for (let hasBegun = false; ; hasBegun = true) {
    renew();
    visit.refresh(lists);
    const { data, errors } = await executor.execute({
      schema,
      document: plan.document,
      variableValues: plan.variables,
      contextValue: visit,
    });
    visit.stopDeadline();
    if (errors?.[0]) {
      if (hasBegun) yield { text: format.cutMark, rows: 0 };
      throw errors[0];
    }
    const rows = asRows(at(data, plan.rootKey, 'nodes'));
    const header = hasBegun ? '' : format.header(plan.columns);
    yield { text: header + format.rows(rows, plan.columns), rows: rows.length };
    if (rows.length === 0) return;
  }
}

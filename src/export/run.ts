import { setImmediate as nextRound } from 'node:timers/promises';
import { at } from '../asm/model/fields.js';
import { asRows, type Row } from '../asm/wire/value.js';
import { runInBatches } from '../engine/operation/batches.js';
import type { RequestState } from '../engine/request/state.js';
import { type Content, type Encoder, type ExportFormat, isWhole } from './encoder.js';
import { withRow } from './failed-row.js';
import type { ExportPlan } from './plan.js';
import { slicesOf } from './rows.js';
import { heldBack } from './whole.js';

export interface ExportChunk {
  /** May be empty. */
  text: Content;
  rows: number;
}

const WEIGHT_PER_WORK = 64;

/** Any error ends an export: a cell has no room for one, and an empty cell would be a wrong answer. */
async function* batchesOf(plan: ExportPlan, state: RequestState): AsyncGenerator<Row[]> {
  let done = 0;
  for await (const { data, errors, batch } of runInBatches(plan, state, state.runtime.executor)) {
    if (errors?.[0]) throw withRow(errors[0], plan, batch, done);
    done += batch.length;
    const nodes = asRows(at(data, plan.rootKey, plan.source));
    yield nodes;
    // Groups are counted over the whole list at once.
    if (nodes.length === 0 || plan.source === 'counts') return;
  }
}

async function* encode(
  plan: ExportPlan,
  encoder: Encoder,
  state: RequestState,
): AsyncGenerator<ExportChunk> {
  let left = plan.limit;
  for await (const nodes of batchesOf(plan, state)) {
    for (const slice of slicesOf(nodes, plan.rowsPath, left)) {
      yield { text: await encoder.write(slice), rows: slice.rows.length };
      left -= slice.rows.length;
      // A reader that keeps up never makes us wait, so yield to other requests here.
      await nextRound();
      // Many exports, each encoding one slice, would together block the event loop.
      await state.pace.spend(slice.weight / WEIGHT_PER_WORK);
      state.signal.throwIfAborted();
    }
    if (left === 0) break;
  }
  if (encoder.end) yield { text: await encoder.end(), rows: 0 };
}

/**
 * The pieces of an export's file. The first comes only when the first batch has succeeded. A format
 * that must be whole has a single piece, which comes when all have.
 */
export async function* runExport(
  plan: ExportPlan,
  format: ExportFormat,
  state: RequestState,
): AsyncGenerator<ExportChunk> {
  if (isWhole(format)) {
    let file: ExportChunk = { text: '', rows: 0 };
    for await (const { text, rows } of encode(plan, heldBack(format.draft(plan), state), state))
      file = { text, rows: file.rows + rows };
    return yield file;
  }
  let hasBegun = false;
  try {
    for await (const chunk of encode(plan, format.open(plan), state)) {
      yield chunk;
      hasBegun = true;
    }
  } catch (error) {
    if (hasBegun) yield { text: format.cutMark, rows: 0 };
    throw error;
  }
}

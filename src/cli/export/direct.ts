import { formatError } from '../../engine/answers/errors.js';
import type { GivenScope } from '../../engine/request/scope.js';
import { RequestState } from '../../engine/request/state.js';
import type { Runtime } from '../../engine/runtime.js';
import { FORMATS, type FormatName } from '../../export/formats.js';
import { type ExportQuery, planExport } from '../../export/plan.js';
import { type ExportChunk, runExport } from '../../export/run.js';
import { READ_RIGHTS } from '../../schema/rights.js';
import { SettingsError } from '../../settings/read.js';
import { describeError } from './failure.js';

/** Exports in this process, as the service account. */
export async function* exportDirectly(
  runtime: Runtime,
  query: ExportQuery,
  format: FormatName,
  scope: GivenScope = {},
): AsyncGenerator<ExportChunk> {
  const account = runtime.estates.find((estate) => estate.account)?.account;
  if (!account) {
    await runtime.close();
    throw new SettingsError(
      'Set ASM_USERNAME and ASM_PASSWORD, or export through a gateway with --gateway.',
    );
  }
  const state = new RequestState(runtime, 'export', {
    name: 'export',
    address: 'local',
    account,
    rights: READ_RIGHTS,
  });
  try {
    await state.enter(scope);
    yield* runExport(planExport(query, runtime.settings), FORMATS[format], state);
  } catch (error) {
    throw new Error(describeError(formatError(error, state)));
  } finally {
    state.lifetime.end();
    await runtime.close();
  }
}

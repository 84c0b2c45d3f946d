import { hash } from 'node:crypto';
import type { DocumentNode, ExecutionArgs, ExecutionResult } from 'graphql';
import { andThen, type MaybePromise } from '../../base/maybe-promise.js';
import { onceFor } from '../../base/remember.js';
import { EncodedData, resultFrom } from '../answers/encoded-data.js';
import { missingFrom } from '../answers/errors.js';
import type { EstateAccess } from '../request/estate-access.js';
import type { RequestState } from '../request/state.js';

let documents = 0;
/** The same text parses to the same object. The text itself would miss a plugin's changes. */
const idOf = onceFor((_: DocumentNode) => documents++);

/** Whether JSON tells a value from every other. It writes Infinity as null, and a Date as text. */
function isPlain(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return true;
  if (Array.isArray(value)) return value.every(isPlain);
  return (
    typeof value === 'object' &&
    [Object.prototype, null].includes(Object.getPrototypeOf(value)) &&
    Object.values(value).every(isPlain)
  );
}

/** All that a query's answer depends on, but for the rows. */
function keyOf(
  { document, operationName, variableValues }: ExecutionArgs,
  { caller }: RequestState,
  accesses: readonly EstateAccess[],
): string | undefined {
  if (!isPlain(variableValues ?? null)) return undefined;
  const scope = accesses.map(({ estate, past }) => [
    estate.key,
    estate.appliance.sessions.product?.id,
    past && [...past.lists].map(([type, { revision }]) => [type, revision]),
  ]);
  const parts = [idOf(document), operationName, variableValues, caller.rights.key, scope];
  return hash('sha256', JSON.stringify(parts), 'base64');
}

/**
 * Gives a query's kept answer, if the mirrors still hold what that was made from. Otherwise it runs
 * the query, and keeps a whole answer that has no error and came from mirrors or the past alone.
 */
export function keptOrRun(
  args: ExecutionArgs,
  request: RequestState,
  run: () => MaybePromise<ExecutionResult>,
): MaybePromise<ExecutionResult> {
  const { keptAnswers, metrics } = request.runtime;
  const { estates, caller, signal } = request;
  const mayShare =
    caller.account?.owner === 'service' &&
    !signal.aborted &&
    estates.every(({ account }) => account);
  if (!keptAnswers || !mayShare) return run();
  const accesses = estates.map((estate) => request.accessTo(estate));
  const key = keyOf(args, request, accesses);
  if (!key) return run();
  const sources = accesses.map(({ loaders }) => loaders.lists.source);
  const kept = keptAnswers.find(key);
  const isHit = kept?.versions.every((versions, index) => sources[index]?.pinVersions(versions));
  metrics.keptAnswers.inc({ outcome: isHit ? 'hit' : 'miss' });
  if (kept && isHit) return resultFrom(kept.data);
  return andThen(run(), (result) => {
    const isWhole = !result.errors && !missingFrom(result);
    const isStored = request.at !== undefined || request.freshness.asOf !== undefined;
    if (!isWhole || !isStored || request.isPersonal || request.readsLog) return result;
    const versions = sources.map((source) => source.versionsRead());
    if (!versions.every((read) => read !== undefined)) return result;
    // It is encoded before any plugin sees it, since one may change it for this caller alone.
    return andThen(EncodedData.of(result.data), (data) =>
      resultFrom(keptAnswers.keep(key, data, versions)),
    );
  });
}

import { hash } from 'node:crypto';
import type { DocumentNode, ExecutionArgs, ExecutionResult } from 'graphql';
import { andThen, type MaybePromise } from '../../base/maybe-promise.js';
import { onceFor } from '../../base/remember.js';
import { EncodedData, resultFrom } from '../answers/encoded-data.js';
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
  { estate, past }: EstateAccess,
): string | undefined {
  if (!isPlain(variableValues ?? null)) return undefined;
  const product = estate.appliance.sessions.product?.id;
  const revisions = past && [...past.lists].map(([type, { revision }]) => [type, revision]);
  const parts = [
    idOf(document),
    operationName,
    variableValues,
    caller.rights.key,
    estate.key,
    product,
    revisions,
  ];
  return hash('sha256', JSON.stringify(parts), 'base64');
}

/**
 * Gives a query's kept answer, if the mirror still holds what that was made from. Otherwise it runs
 * the query, and keeps an answer that has no error and came from the mirror or the past alone.
 */
export function keptOrRun(
  args: ExecutionArgs,
  request: RequestState,
  run: () => MaybePromise<ExecutionResult>,
): MaybePromise<ExecutionResult> {
  const { keptAnswers, metrics } = request.runtime;
  const mayShare = request.caller.account?.owner === 'service' && !request.signal.aborted;
  const access = request.estates.length === 1 && request.accessTo(request.estate());
  const key = keptAnswers && mayShare && access && keyOf(args, request, access);
  if (!key) return run();
  const { source } = access.loaders.lists;
  const kept = keptAnswers.find(key);
  const isHit = kept && source.pinVersions(kept.versions);
  metrics.keptAnswers.inc({ outcome: isHit ? 'hit' : 'miss' });
  if (isHit) return resultFrom(kept.data);
  return andThen(run(), (result) => {
    const isStored = !result.errors && (access.past || request.freshness.asOf !== undefined);
    const versions =
      isStored && !request.isPersonal && !request.readsLog ? source.versionsRead() : undefined;
    if (!versions) return result;
    // It is encoded before any plugin sees it, since one may change it for this caller alone.
    return andThen(EncodedData.of(result.data), (data) =>
      resultFrom(keptAnswers.keep(key, data, versions)),
    );
  });
}

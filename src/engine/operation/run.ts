import { isAsyncIterable } from '@graphql-tools/utils';
import {
  type ExecutionArgs,
  type ExecutionResult,
  getOperationAST,
  type OperationDefinitionNode,
} from 'graphql';
import { untilAborted } from '../../base/abort.js';
import { badInput, codeOf, type GatewayError } from '../../base/errors.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import { planWrites, refusalOf } from '../access/write-rights.js';
import { asksForParts, type Results } from '../executor/executor.js';
import { type Keyed, runOnce } from '../idempotency/run-once.js';
import { checkOperation } from '../limits/operation.js';
import type { GivenScope } from '../request/scope.js';
import type { RequestState } from '../request/state.js';
import { openSubscription, partsWithToken, sliceToOpen } from '../request/streams.js';
import { audit } from '../telemetry/audit.js';
import type { Place } from './batch-order.js';
import { OperationContext } from './context.js';
import { keptOrRun } from './keeping.js';
import { MutationRun } from './mutation-run.js';
import { type Attempt, leavingOutFailures, mayLeaveOut } from './partial.js';

/** Before its first call, a query works out the arguments and selections of its root fields. */
const WORK_PER_TOKEN = 4;

/** Refuses a valid operation that this request may not run, before any call to ASM. */
export function admitOperation(
  { schema, document, operationName, variableValues }: ExecutionArgs,
  request: RequestState,
  scope: GivenScope,
): Promise<void> | undefined {
  const operation = getOperationAST(document, operationName);
  if (!operation) return undefined;
  if (scope.at !== undefined && operation.operation !== 'query')
    throw badInput(
      `A ${operation.operation} cannot have \`at\`. Only a query can ask about the past.`,
    );
  const { runtime, budget } = request;
  request.operationName ??= operation.name?.value;
  request.trace.operation(operation);
  checkOperation(schema, document, operation, variableValues ?? {}, runtime.settings, budget.spent);
  if (operation.operation === 'subscription') {
    refuseConditionalRoot(operation);
    openSubscription(request);
  }
  try {
    return request.enter(scope);
  } catch (error) {
    if (operation.operation === 'mutation')
      audit(request, { operation: 'mutation', target: null, outcome: codeOf(error) });
    throw error;
  }
}

/** The library fails on a subscription whose one field is skipped. */
function refuseConditionalRoot({ selectionSet }: OperationDefinitionNode): void {
  if (selectionSet.selections.some((node) => node.directives?.length))
    throw badInput('The root field of a subscription cannot have @skip or @include.');
}

async function* events(
  results: AsyncIterable<ExecutionResult>,
  context: OperationContext,
  request: RequestState,
): AsyncGenerator<ExecutionResult> {
  for await (const result of results) {
    // An idle stream holds no rows.
    request.discardReads();
    request.renewBudgets();
    context.stream.lastEventFailed = result.errors !== undefined;
    const cursor = context.stream.eventCursor;
    yield cursor ? { ...result, extensions: { ...result.extensions, cursor } } : result;
  }
}

const contextFor = (
  { variableValues }: ExecutionArgs,
  request: RequestState,
  mutation?: MutationRun,
  attempt?: Attempt,
) => new OperationContext(request, Object.keys(variableValues ?? {}), mutation, attempt);

async function subscribe(args: ExecutionArgs, request: RequestState): Promise<Results> {
  await sliceToOpen(request);
  const open = async (attempt?: Attempt) => {
    const contextValue = contextFor(args, request, undefined, attempt);
    const results = await request.runtime.executor.subscribe({ ...args, contextValue });
    return isAsyncIterable(results) ? events(results, contextValue, request) : results;
  };
  return mayLeaveOut(request) ? leavingOutFailures(request, open) : open();
}

async function mutate(
  args: ExecutionArgs,
  request: RequestState,
  { keyed, place }: RunOptions,
  appliances: readonly string[],
  refusal: GatewayError | undefined,
): Promise<ExecutionResult> {
  const { executor } = request.runtime;
  const execute = async (run: MutationRun) =>
    executor.execute({ ...args, contextValue: contextFor(args, request, run) });
  // Each field then fails by itself, and leaves its own audit line.
  if (refusal) return MutationRun.refused(request, refusal).through(execute);
  if (!keyed) return new MutationRun(request).through(execute);
  const result = await runOnce(args, appliances, keyed, request, execute);
  if (place && result.extensions?.replayed) {
    // The first request may have written after this one read, and the rest of the batch must see it.
    await request.catchUp();
    request.discardReads();
  }
  return result;
}

/** All the writes of a request, a whole batch included, are allowed and have an appliance, or none is sent. */
async function mutateInTurn(
  args: ExecutionArgs,
  request: RequestState,
  options: RunOptions,
): Promise<ExecutionResult> {
  const { caller } = request;
  const { place } = options;
  const { appliances, obstacles } = planWrites(args, contextFor(args, request));
  // Waiting for the rest of a batch is needless where nothing can stand in a write's way.
  const isLimited = caller.rights.mayWrite && caller.rights.mutations !== 'all';
  const isPooled = place && (isLimited || request.runtime.estates.length > 1);
  const all = isPooled ? await untilAborted(place.pool(obstacles), request.signal) : obstacles;
  await place?.turn(true);
  return mutate(args, request, options, appliances, refusalOf(caller, all));
}

interface RunOptions {
  /** Whether `@defer` and `@stream` may split the answer. */
  inParts: boolean;
  /** Set in a batch. */
  place: Place | undefined;
  keyed: Keyed | undefined;
}

function query(
  args: ExecutionArgs,
  request: RequestState,
  { inParts, place }: RunOptions,
): MaybePromise<Results> {
  const { executor } = request.runtime;
  function paced<Result>(
    execute: (ready: ExecutionArgs) => MaybePromise<Result>,
    attempt?: Attempt,
  ) {
    const begin = () =>
      execute({ ...args, contextValue: contextFor(args, request, undefined, attempt) });
    const work = (args.document.tokenCount ?? 0) * WORK_PER_TOKEN;
    const slice = request.caller.account && request.pace.spend(work);
    // If the request has ended meanwhile, its fields say why.
    return slice ? slice.then(begin, begin) : begin();
  }
  const isPartial = mayLeaveOut(request);
  // A part that has been sent could not be taken back, so a partial answer comes in one piece.
  if (inParts && !isPartial && asksForParts(args.document))
    return paced(async (ready) => partsWithToken(await executor.executeInParts(ready), request));
  const once = (attempt?: Attempt) => paced((ready) => executor.execute(ready), attempt);
  const run = () => (isPartial ? leavingOutFailures(request, once) : once());
  // The operations of a batch share their reads and their budget, so none has an answer of its own.
  return place ? run() : keptOrRun(args, request, run);
}

/** Runs an operation that has been admitted. */
export function runOperation(
  args: ExecutionArgs,
  request: RequestState,
  options: RunOptions,
): MaybePromise<Results> {
  const kind = getOperationAST(args.document, args.operationName)?.operation;
  if (kind === 'subscription') return subscribe(args, request);
  if (kind === 'mutation') return mutateInTurn(args, request, options);
  const run = () => query(args, request, options);
  return options.place ? options.place.turn(false).then(run) : run();
}

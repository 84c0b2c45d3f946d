import { isAsyncIterable } from '@graphql-tools/utils';
import {
  type ExecutionArgs,
  type ExecutionResult,
  getOperationAST,
  type OperationDefinitionNode,
} from 'graphql';
import { badInput } from '../../base/errors.js';
import type { Maybe } from '../../base/maybe.js';
import { type Keyed, runOnce } from '../idempotency/run-once.js';
import { checkOperation } from '../limits/operation.js';
import type { Visit } from '../request/state.js';
import { openSubscription, turnToOpen } from '../request/streams.js';
import { OperationContext } from './context.js';
import { MutationRun } from './mutation-run.js';

export type Results = ExecutionResult | AsyncIterable<ExecutionResult>;

/** Before its first call, a query works out the arguments and selections of its root fields. */
const VALUES_TO_A_TOKEN = 4;

/** Refuses a valid operation that this request may not run, before any call to ASM. */
export function admitOperation(
  { schema, document, operationName, variableValues }: ExecutionArgs,
  visit: Visit,
): void {
  const operation = getOperationAST(document, operationName);
  if (!operation) return;
  const { runtime, budget } = visit;
  visit.operationName ??= operation.name?.value;
  visit.trace.operation(operation);
  checkOperation(schema, document, operation, variableValues ?? {}, runtime.settings, budget.spent);
  if (operation.operation !== 'subscription') return;
  refuseConditionalRoot(operation);
  openSubscription(visit);
}

/** The library fails on a subscription whose one field is skipped. */
function refuseConditionalRoot({ selectionSet }: OperationDefinitionNode): void {
  if (selectionSet.selections.some((node) => node.directives?.length))
    throw badInput('The root field of a subscription cannot have @skip or @include.');
}

async function* events(
  results: AsyncIterable<ExecutionResult>,
  context: OperationContext,
  visit: Visit,
): AsyncGenerator<ExecutionResult> {
  for await (const result of results) {
    // An idle stream holds no rows.
    visit.refresh();
    visit.renewBudgets();
    context.lastEventFailed = result.errors !== undefined;
    yield result;
  }
}

const contextFor = ({ variableValues }: ExecutionArgs, visit: Visit, mutation?: MutationRun) =>
  new OperationContext(visit, Object.keys(variableValues ?? {}), mutation);

async function subscribe(args: ExecutionArgs, visit: Visit): Promise<Results> {
  await turnToOpen(visit);
  const contextValue = contextFor(args, visit);
  const results = await visit.runtime.executor.subscribe({ ...args, contextValue });
  return isAsyncIterable(results) ? events(results, contextValue, visit) : results;
}

function mutate(
  args: ExecutionArgs,
  visit: Visit,
  keyed: Keyed | undefined,
): Promise<ExecutionResult> {
  const { executor } = visit.runtime;
  const execute = async (run: MutationRun) =>
    executor.execute({ ...args, contextValue: contextFor(args, visit, run) });
  return keyed ? runOnce(args, keyed, visit, execute) : new MutationRun(visit).through(execute);
}

function query(args: ExecutionArgs, visit: Visit, inParts: boolean): Maybe<Results> {
  const { executor } = visit.runtime;
  const ready = { ...args, contextValue: contextFor(args, visit) };
  const begin = () => (inParts ? executor.executeInParts(ready) : executor.execute(ready));
  const values = (args.document.tokenCount ?? 0) * VALUES_TO_A_TOKEN;
  const turn = visit.caller.account && visit.loaders.pace.spend(values);
  // If the request has ended meanwhile, its fields say why.
  return turn ? turn.then(begin, begin) : begin();
}

export interface RunOptions {
  /** Whether `@defer` and `@stream` may split the answer. */
  inParts: boolean;
  keyed: Keyed | undefined;
}

/** Runs an operation that has been admitted. */
export function runOperation(
  args: ExecutionArgs,
  visit: Visit,
  { inParts, keyed }: RunOptions,
): Maybe<Results> {
  const kind = getOperationAST(args.document, args.operationName)?.operation;
  if (kind === 'subscription') return subscribe(args, visit);
  const run = () =>
    kind === 'mutation' ? mutate(args, visit, keyed) : query(args, visit, inParts);
  // In a batch, each operation sees the writes before it.
  const result = visit.lastMutation ? visit.lastMutation.then(run) : run();
  if (kind === 'mutation') visit.lastMutation = Promise.allSettled([result]);
  return result;
}

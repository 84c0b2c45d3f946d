import { setImmediate as nextRound } from 'node:timers/promises';
import { normalizedExecutor } from '@graphql-tools/executor';
import { isAsyncIterable, mapAsyncIterator } from '@graphql-tools/utils';
import {
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  execute,
  type GraphQLError,
  getOperationAST,
  type OperationDefinitionNode,
  subscribe,
  visit,
} from 'graphql';
import { andThen, type MaybePromise } from '../../base/maybe-promise.js';
import { onceFor, remember } from '../../base/remember.js';
import { Parts, splitsAnswer } from '../../schema/derive/parts.js';
import type { Settings } from '../../settings/definitions.js';
import { Compiler } from './compiler.js';
import { PreparedOperation, relocate } from './prepare.js';

export type Results = ExecutionResult | AsyncIterable<ExecutionResult>;

export interface Part {
  errors?: readonly GraphQLError[];
  incremental?: readonly Part[];
}

function located<Result extends Part>(result: Result): Result {
  result.errors?.forEach(relocate);
  result.incremental?.forEach(located);
  return result;
}

const allLocated = (results: Results): Results =>
  isAsyncIterable(results) ? mapAsyncIterator(results, located) : located(results);

/** Lets all parts that are ready go in one message, where each would have the executor look at all. */
const gathered = (results: Results): Results =>
  isAsyncIterable(results) ? mapAsyncIterator(results, (part) => nextRound(part)) : results;

export const asksForParts = onceFor((document: DocumentNode) => {
  let asks = false;
  visit(document, {
    Directive(node) {
      asks ||= splitsAnswer(node);
    },
  });
  return asks;
});

/** Runs operations, and compiles the queries that come again. Writes are never compiled. */
export class Executor {
  readonly compiler: Compiler;
  readonly #prepared = new WeakMap<OperationDefinitionNode, PreparedOperation>();

  constructor(mode: Settings['compile']) {
    this.compiler = new Compiler(mode);
  }

  /** A single answer, in which `@defer` and `@stream` have no effect. */
  execute(args: ExecutionArgs): MaybePromise<ExecutionResult> {
    return this.#run(args, (ready, kind) => {
      const code = kind === 'query' && this.compiler.codeFor(ready.schema, ready.document);
      return andThen(
        code ? code(undefined, ready.contextValue, ready.variableValues) : execute(ready),
        located,
      );
    });
  }

  /** An answer in the parts that `@defer` and `@stream` ask for. */
  executeInParts(args: ExecutionArgs): MaybePromise<Results> {
    return this.#run(args, async (ready) => {
      const { document } = new Parts(ready.document, ready.variableValues ?? {});
      return allLocated(gathered(await normalizedExecutor({ ...ready, document })));
    });
  }

  subscribe(args: ExecutionArgs): MaybePromise<Results> {
    return this.#run(args, async (ready) => allLocated(await subscribe(ready)));
  }

  #run<Result>(
    args: ExecutionArgs,
    run: (ready: ExecutionArgs, kind: OperationDefinitionNode['operation']) => MaybePromise<Result>,
  ): MaybePromise<Result | ExecutionResult> {
    const { schema, document, operationName, variableValues } = args;
    const operation = getOperationAST(document, operationName);
    // graphql-js reports a missing operation.
    if (!operation) return execute(args);
    const prepared = remember(
      this.#prepared,
      operation,
      () => new PreparedOperation(schema, document, operation),
    );
    const values = prepared.variablesFor(variableValues ?? {});
    if ('errors' in values) return values;
    const ready = { ...args, document: prepared.document, variableValues: values.variables };
    return run(ready, operation.operation);
  }
}

import {
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  execute,
  getOperationAST,
  getVariableValues,
  Kind,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from 'graphql';
import { type CompiledQuery, compileQuery, isCompiledQuery } from 'graphql-jit';
import type { Maybe } from '../loaders/loaders.js';
import { fragmentsIn } from './limits/operation.js';
import type { Settings } from './settings/definitions.js';

/** Compiling blocks the process, for a time that grows with the fields once fragments are opened. */
const MAX_COMPILED_FIELDS = 150;

function isSmall(document: DocumentNode, operation: OperationDefinitionNode): boolean {
  const fragments = fragmentsIn(document);
  let fields = 0;
  const fits = (set: SelectionSetNode | undefined): boolean =>
    (set?.selections ?? []).every((node) => {
      fields += 1;
      const inner = node.kind === Kind.FRAGMENT_SPREAD ? fragments.get(node.name.value) : node;
      return fields <= MAX_COMPILED_FIELDS && fits(inner?.selectionSet);
    });
  return fits(operation.selectionSet);
}

/** Runs operations, and compiles the queries that come again. Writes are never compiled. */
export class Executor {
  readonly #plans = new WeakMap<OperationDefinitionNode, CompiledQuery | 'seen' | 'interpreted'>();

  constructor(private readonly mode: Settings['compile']) {}

  execute(args: ExecutionArgs): Maybe<ExecutionResult> {
    const { schema, document, operationName, contextValue, variableValues } = args;
    const operation = getOperationAST(document, operationName);
    const compiled = operation?.operation === 'query' && this.#compiled(args, operation);
    // The compiler words its refusals of variables differently, so it gets only good ones.
    if (
      !compiled ||
      getVariableValues(schema, operation.variableDefinitions ?? [], variableValues ?? {}).errors
    ) {
      return execute(args);
    }
    return compiled.query(undefined, contextValue, variableValues);
  }

  #compiled(
    { schema, document, operationName }: ExecutionArgs,
    operation: OperationDefinitionNode,
  ): CompiledQuery | undefined {
    if (this.mode === 'never') return undefined;
    let plan = this.#plans.get(operation);
    if (plan === 'seen' || (plan === undefined && this.mode === 'always')) {
      const result =
        isSmall(document, operation) && compileQuery(schema, document, operationName ?? undefined);
      plan = result && isCompiledQuery(result) ? result : 'interpreted';
    }
    this.#plans.set(operation, plan ?? 'seen');
    return typeof plan === 'object' ? plan : undefined;
  }
}

import {
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  execute,
  getOperationAST,
  getVariableValues,
  Kind,
  type OperationDefinitionNode,
  parseType,
  print,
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

const ANY = parseType('JSON');

/**
 * The compiler unrolls the type of each variable, and filters refer to each other without end. So it
 * is given values that are already coerced, and told nothing of their types but what `@skip` needs.
 */
function withUntypedVariables(
  document: DocumentNode,
  operation: OperationDefinitionNode,
): DocumentNode {
  const variableDefinitions = operation.variableDefinitions?.map((node) =>
    /^Boolean!?$/.test(print(node.type))
      ? node
      : { kind: node.kind, variable: node.variable, type: ANY },
  );
  return {
    ...document,
    definitions: [{ ...operation, variableDefinitions }, ...fragmentsIn(document).values()],
  };
}

/** Runs operations, and compiles the queries that come again. Writes are never compiled. */
export class Executor {
  readonly #plans = new WeakMap<OperationDefinitionNode, CompiledQuery | 'seen' | 'interpreted'>();

  constructor(private readonly mode: Settings['compile']) {}

  execute(args: ExecutionArgs): Maybe<ExecutionResult> {
    const { schema, document, operationName, contextValue, variableValues } = args;
    const operation = getOperationAST(document, operationName);
    const compiled = operation?.operation === 'query' && this.#compiled(args, operation);
    if (!compiled) return execute(args);
    const { errors, coerced } = getVariableValues(
      schema,
      operation.variableDefinitions ?? [],
      variableValues ?? {},
    );
    return errors ? { errors } : compiled.query(undefined, contextValue, coerced);
  }

  #compiled(
    { schema, document }: ExecutionArgs,
    operation: OperationDefinitionNode,
  ): CompiledQuery | undefined {
    if (this.mode === 'never') return undefined;
    let plan = this.#plans.get(operation);
    if (plan === 'seen' || (plan === undefined && this.mode === 'always')) {
      const result =
        isSmall(document, operation) &&
        compileQuery(schema, withUntypedVariables(document, operation));
      plan = result && isCompiledQuery(result) ? result : 'interpreted';
    }
    this.#plans.set(operation, plan ?? 'seen');
    return typeof plan === 'object' ? plan : undefined;
  }
}

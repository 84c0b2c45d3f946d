import {
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  execute,
  type GraphQLSchema,
  getOperationAST,
  getVariableValues,
  Kind,
  type OperationDefinitionNode,
  parseType,
  type SelectionSetNode,
  visit,
} from 'graphql';
import { type CompiledQuery, compileQuery, isCompiledQuery } from 'graphql-jit';
import type { Maybe } from '../base/maybe.js';
import type { Settings } from '../settings/definitions.js';
import { fragmentsIn } from './limits/operation.js';

interface Compiled {
  query: CompiledQuery['query'];
  /** Variables inside literals. The compiler would turn one that is left out into null. */
  needs: string[];
}

/** Compiling blocks the process, for a time that grows with the fields once fragments are opened. */
const MAX_COMPILED_FIELDS = 150;

/** Small, and free of `@skip` and `@include`, under which the compiler can drop fields. */
function isPlain(document: DocumentNode, operation: OperationDefinitionNode): boolean {
  const fragments = fragmentsIn(document);
  let fields = 0;
  const fits = (set: SelectionSetNode | undefined): boolean =>
    (set?.selections ?? []).every((node) => {
      fields += 1;
      const inner = node.kind === Kind.FRAGMENT_SPREAD ? fragments.get(node.name.value) : node;
      return fields <= MAX_COMPILED_FIELDS && !node.directives?.length && fits(inner?.selectionSet);
    });
  return fits(operation.selectionSet);
}

function compile(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
): Compiled | undefined {
  if (!isPlain(document, operation)) return undefined;
  // The compiler unrolls the type of each variable, and filters refer to each other without end.
  // So it is told nothing of their types, and given values that are already coerced.
  const variableDefinitions = operation.variableDefinitions?.map(({ kind, variable }) => ({
    kind,
    variable,
    type: parseType('JSON'),
  }));
  const untyped = {
    ...document,
    definitions: [{ ...operation, variableDefinitions }, ...fragmentsIn(document).values()],
  };
  const needs: string[] = [];
  visit(untyped, {
    Variable(node, _key, parent) {
      if (parent && (!('kind' in parent) || parent.kind === Kind.OBJECT_FIELD))
        needs.push(node.name.value);
    },
  });
  const result = compileQuery(schema, untyped);
  return isCompiledQuery(result) ? { query: result.query, needs } : undefined;
}

/** Runs operations, and compiles the queries that come again. Writes are never compiled. */
export class Executor {
  readonly #plans = new WeakMap<OperationDefinitionNode, Compiled | 'seen' | 'interpreted'>();

  constructor(private readonly mode: Settings['compile']) {}

  execute(args: ExecutionArgs): Maybe<ExecutionResult> {
    const { schema, document, operationName, contextValue, variableValues } = args;
    const operation = getOperationAST(document, operationName);
    const compiled = operation?.operation === 'query' && this.#compiled(args, operation);
    if (!compiled) return execute(args);
    const { coerced } = getVariableValues(
      schema,
      operation.variableDefinitions ?? [],
      variableValues ?? {},
    );
    if (!coerced || compiled.needs.some((name) => !Object.hasOwn(coerced, name)))
      return execute(args);
    return compiled.query(undefined, contextValue, coerced);
  }

  #compiled(
    { schema, document }: ExecutionArgs,
    operation: OperationDefinitionNode,
  ): Compiled | undefined {
    if (this.mode === 'never') return undefined;
    let plan = this.#plans.get(operation);
    if (plan === 'seen' || (plan === undefined && this.mode === 'always')) {
      plan = compile(schema, document, operation) ?? 'interpreted';
    }
    this.#plans.set(operation, plan ?? 'seen');
    return typeof plan === 'object' ? plan : undefined;
  }
}

import {
  type DocumentNode,
  type ExecutionArgs,
  type FieldNode,
  GraphQLError,
  GraphQLIncludeDirective,
  GraphQLSkipDirective,
  getArgumentValues,
  getDirectiveValues,
  getOperationAST,
  getVariableValues,
  Kind,
  type SelectionSetNode,
} from 'graphql';
import { isRow, type Row } from '../../asm/wire/value.js';
import { type Need, needsOf } from '../../schema/mutations/declare/needs.js';
import type { Rights } from '../../schema/rights.js';
import { fragmentsIn } from '../limits/operation.js';
import type { Caller } from './callers.js';

/** A request that cannot be coerced runs nothing there, and the executor says why. */
function unlessInvalid<Value>(coerce: () => Value): Value | undefined {
  try {
    return coerce();
  } catch (error) {
    if (error instanceof GraphQLError) return undefined;
    throw error;
  }
}

/** The root fields that will run. */
function fieldsIn(root: SelectionSetNode, document: DocumentNode, variables: Row): FieldNode[] {
  const fragments = fragmentsIn(document);
  const fields: FieldNode[] = [];
  // A set grows while it is read, and takes each fragment once.
  const sets = new Set([root]);
  for (const { selections } of sets) {
    for (const node of selections) {
      if (getDirectiveValues(GraphQLSkipDirective, node, variables)?.if === true) continue;
      if (getDirectiveValues(GraphQLIncludeDirective, node, variables)?.if === false) continue;
      const part = node.kind === Kind.FRAGMENT_SPREAD ? fragments.get(node.name.value) : node;
      if (part?.kind === Kind.FIELD) fields.push(part);
      else if (part) sets.add(part.selectionSet);
    }
  }
  return fields;
}

/** What a mutation would need that these rights lack. A field that is skipped needs nothing. */
export function lackedBy(
  rights: Rights,
  { schema, document, operationName, variableValues }: ExecutionArgs,
): Need[] {
  const operation = getOperationAST(document, operationName);
  const root = schema.getMutationType();
  if (!operation || !root) return [];
  const declared = operation.variableDefinitions ?? [];
  const { coerced } = getVariableValues(schema, declared, variableValues ?? {}, { maxErrors: 1 });
  if (!coerced) return [];
  const nodes = unlessInvalid(() => fieldsIn(operation.selectionSet, document, coerced)) ?? [];
  return nodes
    .flatMap((node) => {
      const field = root.getFields()[node.name.value];
      if (!field) return [];
      const input = unlessInvalid(() => getArgumentValues(field, node, coerced).input);
      return needsOf(field.name, isRow(input) ? input : {});
    })
    .filter(({ mutation }) => !rights.mayRun(mutation));
}

/** Why none of a request's writes is sent. Undefined if they all may be. */
export function refusalOf(
  { rights, howToWrite }: Caller,
  lacked: readonly Need[],
): string | undefined {
  const whose = `Your ${rights.roles.length > 1 ? 'roles' : 'role'} (${rights.roles.join(', ')})`;
  if (!rights.mayWrite) return howToWrite ?? `${whose} may run no mutation.`;
  if (lacked.length === 0) return undefined;
  const names = lacked.map(
    ({ mutation, through }) => `\`${mutation}\`${through ? ` (as \`${through}\` asks)` : ''}`,
  );
  return `${whose} may not run ${[...new Set(names)].join(' or ')}, so none of this request's writes was sent.`;
}

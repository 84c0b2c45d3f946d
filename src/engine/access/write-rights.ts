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
import { GatewayError } from '../../base/errors.js';
import type { Context } from '../../schema/context.js';
import { destinationOf } from '../../schema/mutations/declare/destination.js';
import { NEED_NO_ROLE, type Need, needsOf } from '../../schema/mutations/declare/needs.js';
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

/** Why a write may not be sent: its caller may not run the mutation, or its appliance is unclear. */
export type Obstacle = (Need & { appliance?: string }) | GatewayError;

export interface WritePlan {
  /** The key of each write's appliance. */
  appliances: string[];
  obstacles: Obstacle[];
}

/** The writes that a mutation would make, with their arguments. A field that is skipped makes none. */
function writesIn({ schema, document, operationName, variableValues }: ExecutionArgs) {
  const operation = getOperationAST(document, operationName);
  const root = schema.getMutationType();
  if (!operation || !root) return [];
  const declared = operation.variableDefinitions ?? [];
  const { coerced } = getVariableValues(schema, declared, variableValues ?? {}, { maxErrors: 1 });
  if (!coerced) return [];
  const nodes = unlessInvalid(() => fieldsIn(operation.selectionSet, document, coerced)) ?? [];
  return nodes.flatMap((node) => {
    const field = root.getFields()[node.name.value];
    if (!field || NEED_NO_ROLE.includes(field.name)) return [];
    return { field, args: unlessInvalid(() => getArgumentValues(field, node, coerced)) };
  });
}

/** Where a mutation's writes would go, and what stands in their way. It makes no call. */
export function planWrites(mutation: ExecutionArgs, context: Context): WritePlan {
  const { rights } = context;
  const plan: WritePlan = { appliances: [], obstacles: [] };
  for (const { field, args } of writesIn(mutation)) {
    const needs = needsOf(field.name, isRow(args?.input) ? args.input : {});
    plan.obstacles.push(...needs.filter((need) => !rights.mayRun(need.mutation)));
    if (!args) continue;
    try {
      const { appliance } = destinationOf(field, args, context);
      plan.appliances.push(appliance);
      for (const need of needs)
        if (rights.mayRun(need.mutation) && !rights.mayRun(need.mutation, appliance))
          plan.obstacles.push({ ...need, appliance });
    } catch (error) {
      if (!(error instanceof GatewayError)) throw error;
      plan.obstacles.push(error);
    }
  }
  return plan;
}

/** Why none of a request's writes is sent. Undefined if they all may be. */
export function refusalOf(
  { rights, howToWrite }: Caller,
  obstacles: readonly Obstacle[],
): GatewayError | undefined {
  const whose = `Your ${rights.roles.length > 1 ? 'roles' : 'role'} (${rights.roles.join(', ')})`;
  if (!rights.mayWrite)
    return new GatewayError('FORBIDDEN', howToWrite ?? `${whose} may run no mutation.`);
  const names = obstacles.flatMap((obstacle) => {
    if (obstacle instanceof GatewayError) return [];
    const { mutation, through, appliance } = obstacle;
    return `\`${mutation}\`${through ? ` (as \`${through}\` asks)` : ''}${appliance ? ` on ${appliance}` : ''}`;
  });
  if (names.length > 0)
    return new GatewayError(
      'FORBIDDEN',
      `${whose} may not run ${[...new Set(names)].join(' or ')}, so none of this request's writes was sent.`,
    );
  const unclear = obstacles.find((obstacle) => obstacle instanceof GatewayError);
  return unclear?.final(`${unclear.message} None of this request's writes was sent.`);
}

import {
  type DocumentNode,
  type ExecutionArgs,
  getOperationAST,
  Kind,
  type OperationDefinitionNode,
} from 'graphql';
import { badInput } from '../../base/errors.js';
import { notAuthenticated } from '../../engine/access/callers.js';
import { parseWithinLimits } from '../../engine/limits/document.js';
import { checkOperation } from '../../engine/limits/operation.js';
import type { Runtime } from '../../engine/runtime.js';
import type { Visit } from '../../engine/visit.js';
import type { GatewayPlugin } from './types.js';

const onlyLogsIn = ({ operation, selectionSet }: OperationDefinitionNode) =>
  operation === 'mutation' &&
  selectionSet.selections.every(
    (node) => node.kind === Kind.FIELD && ['login', '__typename'].includes(node.name.value),
  );

/** Comes before validation, whose errors would tell a stranger about the schema. */
function refuseStranger({ definitions }: DocumentNode, visit: Visit): void {
  const operations = definitions.filter((node) => node.kind === Kind.OPERATION_DEFINITION);
  if (visit.caller.account || (operations.length > 0 && operations.every(onlyLogsIn))) return;
  if (operations.some(({ operation }) => operation === 'mutation')) {
    visit.audit({ operation: 'mutation', target: null, outcome: 'UNAUTHENTICATED' });
  }
  throw notAuthenticated();
}

/** The library fails on a subscription whose one field is skipped. */
function refuseConditionalRoot({ document, operationName }: ExecutionArgs): void {
  const { selections = [] } = getOperationAST(document, operationName)?.selectionSet ?? {};
  if (selections.some((node) => node.directives?.length)) {
    throw badInput('The root field of a subscription cannot have @skip or @include.');
  }
}

function guard(
  { schema, document, operationName, variableValues }: ExecutionArgs,
  visit: Visit,
): void {
  const operation = getOperationAST(document, operationName);
  if (!operation) return;
  visit.operationName = operation.name?.value;
  visit.givenVariables = Object.keys(variableValues ?? {});
  checkOperation(schema, document, operation, variableValues ?? {}, visit.runtime.settings);
}

/** Refuses strangers, unlisted operations and those over a limit, before anything runs. */
export function useGuards({ settings, persisted }: Runtime): GatewayPlugin {
  return {
    onParams({ params, setParams }) {
      if (!persisted) return;
      const { variables, operationName } = params;
      setParams({ query: persisted.textFor(params), variables, operationName });
    },
    onParse: ({ setParseFn }) => setParseFn((source) => parseWithinLimits(source, settings)),
    onValidate: ({ params, context }) => refuseStranger(params.documentAST, context.visit),
    onExecute: ({ args }) => guard(args, args.contextValue.visit),
    onSubscribe({ args }) {
      refuseConditionalRoot(args);
      guard(args, args.contextValue.visit);
      args.contextValue.visit.openStream('subscription');
    },
  };
}

import { type ExecutionArgs, getOperationAST, Kind, type OperationDefinitionNode } from 'graphql';
import { notAuthenticated } from '../access/callers.js';
import { parseWithinLimits } from '../limits/document.js';
import { checkOperation } from '../limits/operation.js';
import type { Runtime } from '../runtime.js';
import type { Visit } from '../visit.js';
import type { GatewayPlugin } from './types.js';

const onlyLogsIn = ({ operation, selectionSet }: OperationDefinitionNode) =>
  operation === 'mutation' &&
  selectionSet.selections.every(
    (node) => node.kind === Kind.FIELD && ['login', '__typename'].includes(node.name.value),
  );

function guard(
  { schema, document, operationName, variableValues }: ExecutionArgs,
  visit: Visit,
): void {
  const operation = getOperationAST(document, operationName);
  if (!operation) return;
  visit.operationName = operation.name?.value;
  if (!visit.caller.account && !onlyLogsIn(operation)) throw notAuthenticated();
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
    onExecute: ({ args }) => guard(args, args.contextValue.visit),
    onSubscribe({ args }) {
      guard(args, args.contextValue.visit);
      args.contextValue.visit.openStream('subscription');
    },
  };
}

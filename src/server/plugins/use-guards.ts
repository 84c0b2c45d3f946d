import { type DocumentNode, Kind, type OperationDefinitionNode } from 'graphql';
import { notAuthenticated } from '../../engine/access/callers.js';
import { audit } from '../../engine/audit.js';
import { parseWithinLimits } from '../../engine/limits/document.js';
import { admitOperation } from '../../engine/operations.js';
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
    audit(visit, { operation: 'mutation', target: null, outcome: 'UNAUTHENTICATED' });
  }
  throw notAuthenticated();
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
    onExecute: ({ args }) => admitOperation(args, args.contextValue.visit),
    onSubscribe: ({ args }) => admitOperation(args, args.contextValue.visit),
  };
}

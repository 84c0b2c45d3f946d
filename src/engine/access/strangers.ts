import { type DocumentNode, Kind, type OperationDefinitionNode, visit as walk } from 'graphql';
import type { RequestState } from '../request/state.js';
import { audit } from '../telemetry/audit.js';
import { notAuthenticated } from './callers.js';

const LOGIN_TYPES = ['LoginInput', 'LoginPayload', 'String', 'Boolean'];

export const onlyLogsIn = ({ operation, selectionSet }: OperationDefinitionNode) =>
  operation === 'mutation' &&
  selectionSet.selections.every(
    (node) => node.kind === Kind.FIELD && ['login', '__typename'].includes(node.name.value),
  );

/** Whether a document names nothing of the schema but `login` and its types. */
function staysWithinLogin(document: DocumentNode): boolean {
  let stays = document.definitions.every((node) =>
    node.kind === Kind.OPERATION_DEFINITION
      ? onlyLogsIn(node)
      : node.kind === Kind.FRAGMENT_DEFINITION,
  );
  walk(document, {
    NamedType({ name }) {
      stays &&= LOGIN_TYPES.includes(name.value);
    },
  });
  return stays;
}

/** Comes before validation, whose errors would tell a stranger about the schema. */
export function refuseStranger(document: DocumentNode, request: RequestState): void {
  if (request.caller.account) return;
  const operations = document.definitions.filter((node) => node.kind === Kind.OPERATION_DEFINITION);
  if (operations.length > 0 && staysWithinLogin(document)) return;
  if (operations.some(({ operation }) => operation === 'mutation'))
    audit(request, { operation: 'mutation', target: null, outcome: 'UNAUTHENTICATED' });
  throw notAuthenticated();
}

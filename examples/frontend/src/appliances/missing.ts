import { ApolloLink, makeVar } from '@apollo/client';
import { tap } from 'rxjs';

/** For each query by name, the appliances that its last answer left out. */
export const missingByQuery = makeVar<Record<string, string[]>>({});

/** Lets a query answer without the appliances that are down, and notes which those were. */
export const partialLink = new ApolloLink((operation, forward) => {
  if (operation.operationType !== 'query') return forward(operation);
  operation.extensions.partial = true;
  return forward(operation).pipe(
    tap(({ extensions }) => {
      const { missing = [] } = (extensions?.asm ?? {}) as { missing?: string[] };
      missingByQuery({ ...missingByQuery(), [operation.operationName ?? '']: missing });
    }),
  );
});

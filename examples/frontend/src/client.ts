import { ApolloClient, ApolloLink, HttpLink, InMemoryCache } from '@apollo/client';
import { print } from 'graphql';
import { createClient } from 'graphql-sse';
import { Observable } from 'rxjs';

const url = '/graphql';

// A subscription begins with the current state, so reconnecting loses nothing.
const sse = createClient({ url, retryAttempts: 2 });

const sseLink = new ApolloLink(
  ({ query, variables, operationName }) =>
    new Observable((observer) =>
      sse.subscribe<Record<string, unknown>, Record<string, unknown>>(
        { query: print(query), variables, operationName },
        observer,
      ),
    ),
);

export const client = new ApolloClient({
  link: ApolloLink.split(
    ({ operationType }) => operationType === 'subscription',
    sseLink,
    new HttpLink({ uri: url }),
  ),
  // Every `id` is global, so the cache needs no type policies.
  cache: new InMemoryCache(),
});

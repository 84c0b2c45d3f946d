import { ApolloClient, ApolloLink, HttpLink, InMemoryCache } from '@apollo/client';
import { print } from 'graphql';
import { createClient } from 'graphql-sse';
import { Observable } from 'rxjs';
import { partialLink } from './appliances/missing';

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
    partialLink.concat(new HttpLink({ uri: url, includeExtensions: true })),
  ),
  // Every `id` is global, so the cache needs no type policies.
  cache: new InMemoryCache(),
});

import { readdirSync, readFileSync } from 'node:fs';
import type { GraphiQLOptions } from 'graphql-yoga';

const OPERATIONS = new URL('../../schema/operations/', import.meta.url);

/** The example queries, which need no variables and change nothing. */
function examples(): string[] {
  const files = readdirSync(new URL('queries/', OPERATIONS)).sort();
  return files.map((file) => readFileSync(new URL(`queries/${file}`, OPERATIONS), 'utf8'));
}

export function graphiqlOptions(isDemo: boolean): GraphiQLOptions {
  const queries = examples();
  return {
    title: isDemo ? 'asm-gateway demo (simulated data)' : 'asm-gateway',
    defaultQuery: queries[0],
    defaultTabs: queries.map((query) => ({ query })),
    subscriptionsProtocol: 'SSE',
    // Tokens stay out of the browser's storage.
    shouldPersistHeaders: false,
  };
}

/** This build needs no internet. It is 9 MB, so it is loaded when first asked for. */
export async function renderGraphiQL(options?: GraphiQLOptions): Promise<string> {
  return (await import('@graphql-yoga/render-graphiql')).renderGraphiQL(options);
}

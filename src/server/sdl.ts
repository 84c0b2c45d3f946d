import { readFileSync } from 'node:fs';

/** The schema in GraphQL's own language. */
export const sdl: string = readFileSync(
  new URL('../../schema/schema.graphql', import.meta.url),
  'utf8',
);

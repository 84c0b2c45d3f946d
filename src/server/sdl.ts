import { lexicographicSortSchema, printSchema } from 'graphql';
import { schema } from '../schema/index.js';

/** The schema in GraphQL's own language. It is not read from its file, which a bundle would lack. */
export const sdl: string = `${printSchema(lexicographicSortSchema(schema))}\n`;

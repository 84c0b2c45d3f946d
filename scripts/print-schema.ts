// Writes schema/schema.graphql from the Pothos schema, or with --check fails if it is out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import { sdl } from '../src/server/sdl.js';

const file = new URL('../schema/schema.graphql', import.meta.url);

if (!process.argv.includes('--check')) {
  writeFileSync(file, sdl);
} else if (readFileSync(file, 'utf8') !== sdl) {
  console.error('schema/schema.graphql is out of date. Run `npm run generate`.');
  process.exitCode = 1;
}

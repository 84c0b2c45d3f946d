// Fails if the schema would break a program written against the last release.
// Usage: check-breaking.ts [released.graphql] [current.graphql]
import { readFileSync } from 'node:fs';
import { CriticalityLevel, diff } from '@graphql-inspector/core';
import { buildSchema } from 'graphql';

const [released = 'schema/released.graphql', current = 'schema/schema.graphql'] =
  process.argv.slice(2);
const load = (path: string) => buildSchema(readFileSync(path, 'utf8'));

const changes = await diff(load(released), load(current));
const breaking = changes.filter(
  ({ criticality }) => criticality.level === CriticalityLevel.Breaking,
);
for (const { message } of breaking) console.error(`Breaking: ${message}`);
if (breaking.length > 0) process.exitCode = 1;
else console.log(`No breaking change among ${changes.length} since the last release.`);

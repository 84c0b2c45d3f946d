// Writes the GraphQL schema, the config file's schema and the manual's tables of settings.
// With --check, it fails if one is out of date.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { z } from 'zod';
import { MUTATION_NAMES } from '../src/engine/config.js';
import { sdl } from '../src/server/sdl.js';
import { configForm } from '../src/settings/config/form.js';
import { withSettingsTables } from './settings-tables.js';

const fileAt = (path: string) => new URL(`../${path}`, import.meta.url);

// Draft 7 is the one that every editor reads.
const config = z.toJSONSchema(configForm(MUTATION_NAMES), {
  io: 'input',
  target: 'draft-7',
  // That a list is readonly in TypeScript is nothing to an editor.
  override: ({ jsonSchema }) => delete jsonSchema.readOnly,
});

for (const [path, text] of [
  ['schema/schema.graphql', sdl],
  ['schema/config.schema.json', `${JSON.stringify(config, null, 2)}\n`],
  ['docs/settings.md', withSettingsTables(readFileSync(fileAt('docs/settings.md'), 'utf8'))],
] as const) {
  const file = fileAt(path);
  if (!process.argv.includes('--check')) {
    writeFileSync(file, text);
  } else if (!existsSync(file) || readFileSync(file, 'utf8') !== text) {
    console.error(`${path} is out of date. Run \`npm run generate\`.`);
    process.exitCode = 1;
  }
}

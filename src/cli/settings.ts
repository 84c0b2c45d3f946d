import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import type { SettingName } from '../settings/definitions.js';
import { readTextFile } from '../settings/files.js';
import { definitions } from '../settings/read.js';
import { parseDotenv } from './dotenv.js';
import { valueName } from './help.js';

export type GivenSettings = Partial<Record<SettingName, unknown>>;

const flagOf = (name: string) => `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;

export const isAsmSetting = (name: string) => name.startsWith('asm');

/** Adds a flag for each setting that is not secret: a command line is visible to other users. */
export function withSettings(
  command: Command,
  includes: (name: SettingName) => boolean = () => true,
): Command {
  command.option('--dotenv <file>', 'read settings from this file (default: .env, if it exists)');
  const secrets: string[] = [];
  for (const [name, { env, description, schema, secret }] of definitions) {
    if (!includes(name)) continue;
    if (secret) {
      secrets.push(`  ${env.padEnd(24)}${description}`);
      continue;
    }
    const fallback = schema.parse(undefined);
    const note = String(fallback ?? '') === '' ? env : `${env}, default ${fallback}`;
    command.addOption(
      new Option(`${flagOf(name)} ${valueName(name, fallback)}`, `${description} (${note})`),
    );
  }
  return command.addHelpText('after', `\nOnly in the environment or .env:\n${secrets.join('\n')}`);
}

/** The one setting that is the client's, and not the server's. */
const TOKEN = 'GATEWAY_TOKEN';

function readDotenv(path: string | undefined): Map<string, string> {
  if (path === undefined && !existsSync('.env')) return new Map();
  const secrets = new Set([
    TOKEN,
    ...definitions.flatMap(([, { env, secret }]) => (secret ? env : [])),
  ]);
  const values = readTextFile('the settings file', path ?? '.env', (text) =>
    parseDotenv(text, secrets),
  );
  for (const name of values.keys()) {
    if (name !== TOKEN && !definitions.some(([, { env }]) => env === name))
      console.error(`Warning: ${name} in ${path ?? '.env'} is not a setting, and is ignored.`);
  }
  return values;
}

/** A flag wins over the environment, and that over the file. */
export function givenSettings(flags: GivenSettings & { dotenv?: string }): GivenSettings {
  const file = readDotenv(flags.dotenv);
  return Object.fromEntries(
    definitions.map(([name, { env }]) => [name, flags[name] ?? process.env[env] ?? file.get(env)]),
  );
}

export const gatewayToken = (flags: { dotenv?: string }) =>
  process.env[TOKEN] ?? readDotenv(flags.dotenv).get(TOKEN);

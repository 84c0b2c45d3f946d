import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import type { SettingName } from '../settings/definitions.js';
import { readTextFile } from '../settings/files.js';
import { definitions, type GivenSettings, secretFrom } from '../settings/read.js';
import { SECRET_FILES } from '../settings/secret-files.js';
import { assignedNames, parseDotenv, unreadLines } from './dotenv.js';
import { valueName } from './help.js';
import { isServiceLink, strayNames, TOKEN } from './stray-names.js';

export type { GivenSettings };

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
  return command.addHelpText(
    'after',
    `\nOnly in the environment or .env, or in a file that NAME_FILE names:\n${secrets.join('\n')}`,
  );
}

function warn(warnings: Iterable<string>): void {
  for (const warning of warnings) console.error(`Warning: ${warning}`);
}

function readDotenv(given: string | undefined): Map<string, string> {
  if (given === undefined && !existsSync('.env')) return new Map();
  const path = given ?? '.env';
  const secrets = new Set([
    TOKEN,
    ...definitions.flatMap(([, { env, secret }]) => (secret ? env : [])),
  ]);
  return readTextFile('the settings file', path, (text) => {
    const values = parseDotenv(text, secrets);
    warn(strayNames(assignedNames(text), path));
    warn(unreadLines(text, path));
    return values;
  });
}

function readEnvironment(): Map<string, string | undefined> {
  const own = Object.entries(process.env).flatMap(([name, value]) => {
    // Windows ignores the case of a name.
    const known = process.platform === 'win32' ? name.toUpperCase() : name;
    return isServiceLink(known, value) ? [] : [[known, value] as const];
  });
  const values = new Map(own);
  warn(strayNames(values.keys(), 'the environment'));
  return values;
}

type Place = Map<string, string | undefined>;

/** A secret and its file are one setting, so both come from the first place that has either. */
function secretIn(places: Place[], env: string) {
  const place = places.find((values) => values.has(env) || values.get(`${env}_FILE`));
  return [place?.get(env), place?.get(`${env}_FILE`)];
}

/** A flag wins over the environment, and that over the file. */
export function givenSettings(flags: GivenSettings & { dotenv?: string }): GivenSettings {
  const [environment, file] = [readEnvironment(), readDotenv(flags.dotenv)];
  return Object.fromEntries(
    definitions.flatMap(([name, { env }]): [string, unknown][] => {
      const option = SECRET_FILES.get(name)?.option;
      if (!option) return [[name, flags[name] ?? environment.get(env) ?? file.get(env)]];
      const [value, path] = secretIn([environment, file], env);
      return [
        [name, value],
        [option, path],
      ];
    }),
  );
}

export function gatewayToken(flags: { dotenv?: string }): string | undefined {
  const environment = readEnvironment();
  // A .env that is not needed is not read, and so cannot be in the way.
  const isSet = environment.has(TOKEN) || environment.get(`${TOKEN}_FILE`);
  const [value, path] = secretIn([isSet ? environment : readDotenv(flags.dotenv)], TOKEN);
  return secretFrom({ env: TOKEN }, value, path)?.toString();
}

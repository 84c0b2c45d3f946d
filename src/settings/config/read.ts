import { dirname } from 'node:path';
import type { z } from 'zod';
import { isRow } from '../../asm/wire/value.js';
import { BUILT_IN_ROLES, type Config, NO_CONFIG, type Role } from '../config.js';
import type { Settings } from '../definitions.js';
import { SettingsError } from '../error.js';
import { readTextFile } from '../files.js';
import { applianceKeys, readAppliances } from './appliances.js';
import { type Fault, faultAt, faultsOf, reservedKeys, valueAt } from './faults.js';
import { CONFIG_VERSION, configForm, TYPES } from './form.js';
import { readTokenSecrets } from './secrets.js';
import { type RecordedGraph, readWebhooks } from './webhooks.js';
import { parseYaml } from './yaml.js';

/** What the file is checked against. */
export interface Graph extends RecordedGraph {
  mutations: readonly string[];
}

function toConfig(
  file: z.output<ReturnType<typeof configForm>>,
  secrets: string[],
  sections: Pick<Config, 'appliances' | 'webhooks'>,
): Config {
  const roles = Object.entries(file.roles ?? {}).map(
    ([name, { mutations = [], hide = [], appliances }]): [string, Role] => [
      name,
      {
        mutations,
        hide: hide.flatMap((type) => TYPES.get(type) ?? []),
        ...(appliances && { appliances }),
      },
    ],
  );
  const claimed = Object.entries(file.oidc?.roles ?? {});
  return {
    roles: new Map([...BUILT_IN_ROLES, ...roles]),
    tokens: (file.tokens ?? []).map((token, index) => ({ ...token, secret: secrets[index] ?? '' })),
    oidc: {
      rolesClaim: file.oidc?.rolesClaim ?? NO_CONFIG.oidc.rolesClaim,
      roles: new Map(claimed.map(([theirs, ours]) => [theirs, [ours].flat()])),
      defaultRole: file.oidc?.defaultRole ?? NO_CONFIG.oidc.defaultRole,
    },
    ...sections,
  };
}

function check(data: unknown, folder: string, settings: Settings, graph: Graph): Config | Fault[] {
  const version = valueAt(data, ['version']);
  // The rest of such a file cannot be judged.
  if (typeof version === 'number' && Number.isInteger(version) && version > CONFIG_VERSION) {
    const problem = `is ${version}, so the file is for a newer gateway: this one reads version ${CONFIG_VERSION}. Upgrade the gateway`;
    return [faultAt(['version'], problem)];
  }
  const own = valueAt(data, ['roles']);
  const roles = new Set([...BUILT_IN_ROLES.keys(), ...Object.keys(isRow(own) ? own : {})]);
  const file = configForm(graph.mutations, [...roles], applianceKeys(data, settings)).safeParse(
    data,
  );
  const { secrets, faults } = readTokenSecrets(data, folder, settings);
  faults.push(...reservedKeys(data), ...faultsOf(file.error?.issues ?? [], data));
  const webhooks = readWebhooks(data, folder, graph, applianceKeys(data, settings), faults);
  const appliances = readAppliances(data, folder, settings, faults);
  const hasDefault = settings.asmUrl || !(appliances[0] ?? valueAt(data, ['appliances', 0]));
  if (secrets.length > 0 && hasDefault && !settings.asmUsername) {
    const problem = 'act through the service account. Set ASM_USERNAME and ASM_PASSWORD';
    faults.push(faultAt(['tokens'], problem));
  }
  return file.success && faults.length === 0
    ? toConfig(file.data, secrets, { appliances, webhooks })
    : faults;
}

/** The config before it is checked. */
interface Source {
  data: unknown;
  /** Where its relative paths start. */
  folder: string;
  refusal(faults: Fault[]): SettingsError;
}

function openFile(path: string): Source {
  const { data, faults, lineOf } = readTextFile('GATEWAY_CONFIG', path, (text) => {
    const parsed = parseYaml(text);
    // More likely half written than meant, and without tokens loopback needs none.
    if (parsed.data === null) throw new Error('it is empty. It needs at least `version: 1`');
    return parsed;
  });
  const refusal = (found: typeof faults) => {
    const lines = found
      .sort((one, other) => one.line - other.line)
      .map(({ line, message }) => `  line ${line}: ${message}`);
    return new SettingsError([`Cannot use GATEWAY_CONFIG (${path}):`, ...lines].join('\n'));
  };
  if (faults.length > 0) throw refusal(faults);
  return {
    data,
    folder: dirname(path),
    refusal: (found) =>
      refusal(found.map(({ path, message }) => ({ line: lineOf(path), message }))),
  };
}

function open(config: NonNullable<Settings['config']>): Source {
  if (typeof config === 'string') return openFile(config);
  const refusal = (faults: Fault[]) => {
    const lines = faults.map(({ message }) => `  ${message}`);
    return new SettingsError(['Cannot use config (GATEWAY_CONFIG):', ...lines].join('\n'));
  };
  return { data: config, folder: '.', refusal };
}

/** Reads the config and its secrets anew, and reports every fault at once. */
export function readConfig(settings: Settings, graph: Graph): Config {
  if (settings.config === undefined) return NO_CONFIG;
  const { data, folder, refusal } = open(settings.config);
  const checked = check(data, folder, settings, graph);
  if (Array.isArray(checked)) throw refusal(checked);
  return checked;
}

/**
 * For a command that serves nobody, and so may lack the other sections' secrets. With `ASM_URL` it
 * can even do without the file.
 */
export function readAppliancesSection(
  settings: Settings,
  warn: (message: string) => void,
): Config['appliances'] {
  if (settings.config === undefined) return [];
  let source: Source;
  try {
    source = open(settings.config);
  } catch (error) {
    if (!settings.asmUrl || !(error instanceof SettingsError)) throw error;
    warn(`${error.message}\nGoing on with ASM_URL alone.`);
    return [];
  }
  const { data, folder, refusal } = source;
  const section = configForm([]).shape.appliances.safeParse(valueAt(data, ['appliances']));
  const faults = faultsOf(section.error?.issues ?? [], data, ['appliances']);
  const appliances = readAppliances(data, folder, settings, faults);
  if (faults.length > 0) throw refusal(faults);
  return appliances;
}

import { dirname } from 'node:path';
import { z } from 'zod';
import { readAppliances } from '../../settings/config/appliances.js';
import { faultsOf } from '../../settings/config/faults.js';
import { applianceForm } from '../../settings/config/form.js';
import { parseYaml } from '../../settings/config/yaml.js';
import { type Config, NO_CONFIG } from '../../settings/config.js';
import type { Settings } from '../../settings/definitions.js';
import { readTextFile } from '../../settings/files.js';
import { SettingsError } from '../../settings/read.js';

const FORM = z.object({ appliances: z.array(applianceForm).nullish() });

/** Of the config file, a direct export needs only the appliances, and none of its other secrets. */
export function appliancesInConfig(settings: Settings): Config {
  const { config: path, asmUrl } = settings;
  if (typeof path !== 'string') return NO_CONFIG;
  let text: string;
  try {
    text = readTextFile('GATEWAY_CONFIG', path, String);
  } catch (error) {
    // Settings that are shared with a server may name a file that only the server has.
    if (asmUrl) return NO_CONFIG;
    throw error;
  }
  if (asmUrl && !text.includes('appliances')) return NO_CONFIG;
  const { data, faults: unparsed } = parseYaml(text);
  const faults = faultsOf(FORM.safeParse(data).error?.issues ?? [], data);
  const appliances = readAppliances(data, dirname(path), settings, faults);
  const lines = [...unparsed, ...faults].map(({ message }) => `  ${message}`);
  if (lines.length > 0)
    throw new SettingsError([`Cannot use GATEWAY_CONFIG (${path}):`, ...lines].join('\n'));
  return { ...NO_CONFIG, appliances };
}

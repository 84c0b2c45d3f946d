import { schema } from '../schema/index.js';
import { readConfig } from '../settings/config/read.js';
import type { Config } from '../settings/config.js';
import type { Settings } from '../settings/definitions.js';

export const MUTATION_NAMES = Object.keys(schema.getMutationType()?.getFields() ?? {}).sort();

/** Reads the config and its secrets anew at each call. A mistake is a `SettingsError`. */
export const loadConfig = (settings: Settings): Config => readConfig(settings, MUTATION_NAMES);

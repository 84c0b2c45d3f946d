import type { Resource } from '../asm/model/resource.js';
import { readRowFilter } from '../schema/derive/row-filter.js';
import { schema } from '../schema/index.js';
import { readConfig } from '../settings/config/read.js';
import type { Config } from '../settings/config.js';
import type { Settings } from '../settings/definitions.js';
import { preloadedResources } from '../settings/mirror.js';
import { recordedFieldsOf } from '../store/compare.js';

export const MUTATION_NAMES = Object.keys(schema.getMutationType()?.getFields() ?? {}).sort();

/** Reads the config and its secrets anew at each call. A mistake is a `SettingsError`. */
export const loadConfig = (
  settings: Settings,
  recorded: readonly Resource[] | undefined = settings.historyUrl
    ? preloadedResources(settings)
    : undefined,
): Config =>
  readConfig(settings, {
    mutations: MUTATION_NAMES,
    recorded,
    fieldsOf: recordedFieldsOf,
    filterOf: (...given) => readRowFilter(schema, ...given),
  });

import { DEFAULT_KEY } from '../asm/resources/appliance.js';
import { ENTRY_SETTINGS } from './appliance-definitions.js';
import type { Config } from './config.js';
import type { Settings } from './definitions.js';

/** One appliance, with the gateway's settings as they hold for it. */
export interface ApplianceSettings {
  key: string;
  settings: Settings;
}

const NOT_INHERITED = Object.fromEntries(
  ENTRY_SETTINGS.filter(({ isShared }) => !isShared).map(({ name, schema }) => [
    name,
    schema.parse(undefined),
  ]),
);

/** The appliance of `ASM_URL` first, then those of the config file in its order. */
export function appliancesOf(
  settings: Settings,
  { appliances }: Pick<Config, 'appliances'>,
): ApplianceSettings[] {
  const listed = appliances.map(({ key, own }) => ({
    key,
    settings: { ...settings, ...NOT_INHERITED, ...own },
  }));
  return settings.asmUrl || listed.length === 0
    ? [{ key: DEFAULT_KEY, settings }, ...listed]
    : listed;
}

/** The variables that are set for the appliance of `ASM_URL`, when there is none and no entry has their value. */
export function unusedSettings(
  settings: Settings,
  appliances: readonly ApplianceSettings[],
): string[] {
  return ENTRY_SETTINGS.filter(
    ({ name, isShared }) =>
      !isShared &&
      settings[name] !== NOT_INHERITED[name] &&
      !appliances.some((appliance) => appliance.settings[name] === settings[name]),
  ).map(({ env }) => env);
}

/** A message about `ASM_` settings, for someone who gave them in an entry of `appliances`. */
export const inEntryWords = (message: string) =>
  message.replace(/\bASM_[A-Z_]+(?:=(\S*[^\s.,]))?/g, (found, value?: string) => {
    const option = ENTRY_SETTINGS.find(({ env }) => env === found.split('=')[0])?.option;
    return option ? `\`${option}${value ? `: ${value}` : ''}\`` : found;
  });

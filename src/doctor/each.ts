import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseProfile } from '../asm/profile.js';
import { DEFAULT_KEY } from '../asm/resources/appliance.js';
import { toError } from '../base/errors.js';
import { type ApplianceSettings, inEntryWords } from '../settings/appliances.js';
import { applianceOrigin, SettingsError } from '../settings/read.js';
import { examine } from './examine.js';
import { Report, type ReportOutput } from './report.js';

export interface DoctorOptions {
  /** The key of the only one to check. */
  appliance?: string | undefined;
  output?: string | undefined;
  verbose?: boolean | undefined;
}

const profileOf = ({ key, settings }: ApplianceSettings) =>
  settings.asmProfile ??
  (key === DEFAULT_KEY ? 'asm-profile.json' : resolve(`asm-profile.${key}.json`));

function provenOn(path: string): string | undefined {
  try {
    return parseProfile(JSON.parse(readFileSync(path, 'utf8'))).appliance;
  } catch {
    return undefined;
  }
}

function refuseOthersProfile(path: string, others: ApplianceSettings[]): void {
  const origin = provenOn(path);
  const owner = others.find(
    (other) =>
      resolve(profileOf(other)) === resolve(path) || applianceOrigin(other.settings) === origin,
  );
  if (owner)
    throw new SettingsError(
      `${path} is the profile of ${owner.key}. Name another file, with ASM_PROFILE or --output.`,
    );
}

function choose(all: ApplianceSettings[], { appliance, output }: DoctorOptions) {
  const chosen = all.filter(({ key }) => appliance === undefined || key === appliance);
  const keys = all.map(({ key }) => key).join(', ');
  if (chosen.length === 0)
    throw new SettingsError(`There is no appliance "${appliance}". The appliances are ${keys}.`);
  if (chosen.length > 1 && output !== undefined)
    throw new SettingsError(`--output is for one appliance. Add --appliance with one of ${keys}.`);
  return chosen;
}

/** Checks one appliance after another, and tells whether all are ready. */
export async function examineEach(
  all: ApplianceSettings[],
  options: DoctorOptions,
  terminal: ReportOutput,
): Promise<boolean> {
  const chosen = choose(all, options);
  const failed: string[] = [];
  for (const appliance of chosen) {
    const { key, settings } = appliance;
    const reword = key === DEFAULT_KEY ? undefined : inEntryWords;
    const report = new Report(terminal, options.verbose ?? false, reword);
    const path = options.output ?? profileOf(appliance);
    const isAlone = all.length === 1 && key === DEFAULT_KEY;
    if (!isAlone) report.print(`Appliance ${key}`);
    try {
      refuseOthersProfile(
        path,
        all.filter((other) => other !== appliance),
      );
      await examine(settings, path, report);
    } catch (error) {
      if (isAlone) throw error;
      report.summarise('failure', toError(error).message);
      report.conclude();
    }
    if (report.failures > 0) failed.push(key);
    if (chosen.length > 1) report.print('');
  }
  if (chosen.length > 1) {
    const notReady = failed.length > 0 ? ` Not ready: ${failed.join(', ')}.` : '';
    terminal.write(
      `${chosen.length - failed.length} of ${chosen.length} appliances are ready.${notReady}\n`,
    );
  }
  return failed.length === 0;
}

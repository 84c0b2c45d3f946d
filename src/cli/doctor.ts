import { Command } from 'commander';
import type { DoctorOptions } from '../doctor/each.js';
import { appliancesOf } from '../settings/appliances.js';
import { readSettings } from '../settings/read.js';
import { type GivenSettings, givenSettings, isAsmSetting, withSettings } from './settings.js';

async function run(flags: GivenSettings & DoctorOptions): Promise<void> {
  const settings = readSettings(givenSettings(flags));
  const { readAppliancesSection } = await import('../settings/config/read.js');
  const { examineEach } = await import('../doctor/each.js');
  const appliances = readAppliancesSection(settings, (text) => console.error(`Warning: ${text}`));
  const areReady = await examineEach(appliancesOf(settings, { appliances }), flags, process.stdout);
  if (!areReady) process.exitCode = 1;
}

export const doctorCommand = () =>
  withSettings(
    new Command('doctor')
      .description(
        'check each appliance without changing it, and write a profile of what it can filter and sort',
      )
      .option('--appliance <key>', 'check only this appliance of the config file')
      .option(
        '--output <file>',
        'where to write the profile (default: ASM_PROFILE, or asm-profile.json)',
      )
      .option('--verbose', 'show every check, and not only a summary'),
    (name) => isAsmSetting(name) || name === 'config',
  ).action(run);

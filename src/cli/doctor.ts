import { Command } from 'commander';
import { Report } from '../doctor/report.js';
import { readSettings } from '../settings/read.js';
import { type GivenSettings, givenSettings, isAsmSetting, withSettings } from './settings.js';

async function run(flags: GivenSettings & { output?: string; verbose?: boolean }): Promise<void> {
  const settings = readSettings(givenSettings(flags));
  const report = new Report(process.stdout, flags.verbose ?? false);
  const { examine } = await import('../doctor/examine.js');
  await examine(settings, flags.output ?? settings.asmProfile ?? 'asm-profile.json', report);
  if (report.failures > 0) process.exitCode = 1;
}

export const doctorCommand = () =>
  withSettings(
    new Command('doctor')
      .description(
        'check an appliance without changing it, and write a profile of what it can filter and sort',
      )
      .option(
        '--output <file>',
        'where to write the profile (default: ASM_PROFILE, or asm-profile.json)',
      )
      .option('--verbose', 'show every check, and not only a summary'),
    isAsmSetting,
  ).action(run);

import { existsSync, renameSync, writeFileSync } from 'node:fs';
import { AsmClient } from '../asm/client.js';
import { type Profile, parseProfile } from '../asm/profile.js';
import { toError } from '../base/errors.js';
import { openAppliance, serviceAccount } from '../settings/appliance.js';
import type { Settings } from '../settings/definitions.js';
import { parseJson, readTextFile } from '../settings/files.js';
import { SettingsError } from '../settings/read.js';
import { checkConnection, checkLogin } from './connection.js';
import { adviseOnMirror } from './mirror.js';
import type { Report } from './report.js';
import { checkResources, checkSettings } from './resources.js';

function saveProfile(path: string, profile: Profile, report: Report): void {
  report.section('Profile');
  if (report.failures > 0 && existsSync(path)) {
    report.summarise('note', `${path} was left as it is, because a check failed.`);
    return;
  }
  try {
    const draft = `${path}.${process.pid}.tmp`;
    writeFileSync(draft, `${JSON.stringify(profile, null, 2)}\n`);
    renameSync(draft, path);
    report.summarise(
      'ok',
      `Wrote ${path}.`,
      `Set ASM_PROFILE=${path}, and the gateway sends the proven columns to ASM.`,
    );
  } catch (error) {
    report.add(
      'failure',
      `Cannot write ${path} (${toError(error).message}).`,
      'Name another file with --output.',
    );
  }
}

/** Runs every check, and writes what was proven to `output`. */
export async function examine(settings: Settings, output: string, report: Report): Promise<void> {
  // Only a profile may be overwritten.
  if (existsSync(output))
    readTextFile(
      'the file to overwrite',
      output,
      (text) => text.trim() === '' || parseProfile(parseJson(text)),
    );
  const appliance = openAppliance({ ...settings, asmProfile: undefined, cacheTtlMs: 0 });
  const account = serviceAccount(settings);
  report.print(`Checking ${appliance.options.origin}. Nothing is written to it.`);
  report.section('Connection');
  try {
    if (await checkConnection(appliance.options, report)) {
      if (!account)
        throw new SettingsError(
          'The other checks need an account. Set ASM_USERNAME and ASM_PASSWORD.',
        );
      const client = new AsmClient(appliance, appliance.sessions.of(account), { caller: 'doctor' });
      if (await checkLogin(client, report)) {
        const { proofs: resources, costs } = await checkResources(client, report);
        await checkSettings(client, report);
        if (report.failures === 0) adviseOnMirror(costs, settings, report);
        saveProfile(
          output,
          {
            formatVersion: 1,
            appliance: appliance.options.origin,
            createdAt: new Date().toISOString(),
            resources,
          },
          report,
        );
      }
    }
  } finally {
    await appliance.close();
  }
  report.conclude();
}

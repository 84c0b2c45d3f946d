import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { SettingsError } from '../settings/read.js';
import { demoCommand } from './demo.js';
import { doctorCommand } from './doctor.js';
import { exportCommand } from './export.js';
import { withGroupedOptions } from './help.js';
import { recordCommand } from './record.js';
import { serveCommand } from './serve.js';
import { simulateCommand } from './simulate.js';
import { webhookCommand } from './webhook.js';

const { version, description } = JSON.parse(
  readFileSync(new URL('../../package.json', import.meta.url), 'utf8'),
);

const program = new Command('asm-gateway').description(description).version(version);
for (const command of [
  serveCommand,
  demoCommand,
  simulateCommand,
  doctorCommand,
  recordCommand,
  exportCommand,
  webhookCommand,
]) {
  program.addCommand(
    withGroupedOptions(command()).showHelpAfterError('(--help lists the options)'),
  );
}

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof SettingsError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}

import { fileURLToPath } from 'node:url';
import type { Options } from '../options.js';
import { Child } from '../processes/child.js';
import { SERVICE_ACCOUNT } from '../simulator/accounts.js';
import type { Appliance } from '../simulator/start.js';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const NO_SETTINGS = fileURLToPath(new URL('no-settings.env', import.meta.url));

export const applianceEnv = ({ url }: Appliance) => ({
  ASM_URL: url,
  ASM_USERNAME: SERVICE_ACCOUNT.username,
  ASM_PASSWORD: SERVICE_ACCOUNT.password,
});

/** Runs the built command line against the simulator. */
export function runCommand(
  args: string[],
  appliance: Appliance,
  { profileDir }: Options,
  env: Record<string, string> = {},
): Child {
  const profiling = profileDir ? ['--cpu-prof', `--cpu-prof-dir=${profileDir}`] : [];
  return new Child('The gateway', [...profiling, MAIN, ...args, '--dotenv', NO_SETTINGS], {
    env: { ...applianceEnv(appliance), ...env },
  });
}

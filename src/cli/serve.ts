import { Command } from 'commander';
import { DEFAULT_KEY } from '../asm/resources/appliance.js';
import { toError } from '../base/errors.js';
import { limitHeapGrowth } from '../base/heap.js';
import type { Runtime } from '../engine/runtime.js';
import { type ApplianceSettings, appliancesOf, unusedSettings } from '../settings/appliances.js';
import type { Settings } from '../settings/definitions.js';
import { applianceOrigin, readSettings, SettingsError } from '../settings/read.js';
import { givenSettings, withSettings } from './settings.js';
import { backUpOnSignal, reloadOnSignal, stopOnSignal } from './signals.js';
import { listen, openRuntime } from './start.js';

function accessOf({ callers, settings, estates }: Runtime): string {
  if (callers.isOpen) return 'reads for anyone on loopback, and ASM logins';
  if (settings.oidcIssuer) return 'OIDC, tokens and ASM logins';
  return estates.some(({ account }) => account)
    ? 'tokens and ASM logins'
    : 'ASM logins only, as there is no service account';
}

/** A line for each appliance, unless there is only that of `ASM_URL`. */
function describe(appliances: ApplianceSettings[]): string[] {
  if (appliances.every(({ key }) => key === DEFAULT_KEY)) return [];
  return appliances.map(({ key, settings }) => {
    const login = settings.asmUsername ? `as ${settings.asmUsername}` : 'with no service account';
    return `Appliance ${key} is ${applianceOrigin(settings)}, ${login}`;
  });
}

const warningsOf = (settings: Settings, appliances: ApplianceSettings[]) =>
  unusedSettings(settings, appliances).map(
    (env) => `${env} has no effect: ASM_URL is not set, and \`appliances\` do not inherit it.`,
  );

async function check(settings: Settings): Promise<void> {
  const appliances = await (await import('../server/check.js')).checkStart(settings);
  for (const line of describe(appliances)) console.log(`${line}.`);
  for (const warning of warningsOf(settings, appliances)) console.error(`Warning: ${warning}`);
  console.log('The settings and their files are in order.');
}

/** A store that merely fails is tried again, but one that is not ours never will be. */
async function requireOwnHistory(runtime: Runtime): Promise<void> {
  try {
    await runtime.history?.opened;
  } catch (refusal) {
    await runtime.close();
    throw new SettingsError(`GATEWAY_HISTORY_URL cannot be used. ${toError(refusal).message}`);
  }
}

export const serveCommand = () =>
  withSettings(
    new Command('serve')
      .description('serve the graph over the appliance at ASM_URL, and those of the config file')
      .option('--check', 'check the settings and their files, connect to nothing, and exit'),
  ).action(async (flags) => {
    if (flags.check) return check(readSettings(givenSettings(flags)));
    const read = () => readSettings(givenSettings(flags));
    const runtime = await openRuntime(read());
    await requireOwnHistory(runtime);
    if (runtime.estates.some(({ store }) => store.mirror)) limitHeapGrowth();
    backUpOnSignal(runtime);
    const server = await listen(runtime, read);
    stopOnSignal(async () => {
      runtime.log.info('Draining');
      await server.close();
    });
    const appliances = appliancesOf(runtime.settings, runtime.config);
    for (const line of describe(appliances)) runtime.log.info(line);
    for (const warning of warningsOf(runtime.settings, appliances)) runtime.log.warn(warning);
    const url = `${server.url}/graphql`;
    runtime.log.info({ url, access: accessOf(runtime) }, `Listening on ${url}`);
    reloadOnSignal(server.reload);
  });

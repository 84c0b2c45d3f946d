import { Command } from 'commander';
import { toError } from '../base/errors.js';
import { limitHeapGrowth } from '../base/heap.js';
import type { Runtime } from '../engine/runtime.js';
import type { Settings } from '../settings/definitions.js';
import { readSettings, SettingsError } from '../settings/read.js';
import { givenSettings, withSettings } from './settings.js';
import { backUpOnSignal, reloadOnSignal, stopOnSignal } from './signals.js';
import { listen, openRuntime } from './start.js';

function accessOf({ callers, settings }: Runtime): string {
  if (callers.isOpen) return 'reads for anyone on loopback, and ASM logins';
  if (settings.oidcIssuer) return 'OIDC, tokens and ASM logins';
  return settings.asmUsername
    ? 'tokens and ASM logins'
    : 'ASM logins only, as there is no service account';
}

async function check(settings: Settings): Promise<void> {
  await (await import('../server/check.js')).checkStart(settings);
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
      .description('serve the graph over the appliance at ASM_URL')
      .option('--check', 'check the settings and their files, connect to nothing, and exit'),
  ).action(async (flags) => {
    if (flags.check) return check(readSettings(givenSettings(flags)));
    const read = () => readSettings(givenSettings(flags));
    const runtime = await openRuntime(read());
    await requireOwnHistory(runtime);
    if (runtime.estate.store.mirror) limitHeapGrowth();
    backUpOnSignal(runtime);
    const server = await listen(runtime, read);
    stopOnSignal(async () => {
      runtime.log.info('Draining');
      await server.close();
    });
    const url = `${server.url}/graphql`;
    runtime.log.info({ url, access: accessOf(runtime) }, `Listening on ${url}`);
    reloadOnSignal(server.reload);
  });

import { Command } from 'commander';
import type { Runtime } from '../engine/runtime.js';
import type { LogStream } from '../engine/telemetry/log-sink.js';
import type { Settings } from '../settings/definitions.js';
import { readSettings } from '../settings/read.js';
import type { Simulator } from '../simulator/index.js';
import { DEMO_MIRROR_MS, liveAMonth, temporaryHistory } from './demo/history.js';
import { simulate, withEstateOptions } from './estate-options.js';
import { type GivenSettings, givenSettings, isAsmSetting, withSettings } from './settings.js';
import { reloadOnSignal, stopOnSignal } from './signals.js';
import { listen, openRuntime } from './start.js';

const DEMO_POLL_MS = 500;

/** A demo allows writes and makes up its data, so it must never reach an appliance or its history. */
const isForDemo = (name: string) => !isAsmSetting(name) && !name.startsWith('historyUrl');

export function demoSettings(
  simulator: Simulator,
  given: GivenSettings,
  historyUrl?: string,
): Settings {
  const [admin] = simulator.accounts;
  return readSettings({
    ...Object.fromEntries(Object.entries(given).filter(([name]) => isForDemo(name))),
    ...(historyUrl && { historyUrl, mirrorIntervalMs: given.mirrorIntervalMs ?? DEMO_MIRROR_MS }),
    asmUrl: simulator.url,
    asmUsername: admin?.username,
    asmPassword: admin?.password,
    asmPollIntervalMs: DEMO_POLL_MS,
  });
}

export const demoRuntime = (
  simulator: Simulator,
  given: GivenSettings,
  logStream?: LogStream,
): Promise<Runtime> => openRuntime(demoSettings(simulator, given), { isDemo: true, logStream });

export const demoCommand = () =>
  withSettings(
    withEstateOptions(
      new Command('demo')
        .description('serve the graph over the built-in simulator, with writes allowed')
        .option('--history', 'begin with a month of simulated past, and go on changing'),
    ),
    isForDemo,
  ).action(async (flags) => {
    const read = () => {
      const given = givenSettings(flags);
      return { ...given, logLevel: given.logLevel ?? 'warn' };
    };
    const given = read();
    const simulator = await simulate(flags);
    try {
      // Until it serves, a signal just exits, which removes the history.
      let stop = async (): Promise<void> => process.exit();
      stopOnSignal(() => stop());
      const historyUrl = flags.history ? temporaryHistory() : undefined;
      const settings = demoSettings(simulator, given, historyUrl);
      if (historyUrl) await liveAMonth(simulator, settings);
      const server = await listen(await openRuntime(settings, { isDemo: true }), () =>
        demoSettings(simulator, read(), historyUrl),
      );
      stop = () => server.close().then(simulator.close);
      console.log(
        `asm-gateway demo: simulated data, no appliance. Writes are allowed, and last until you stop it.`,
      );
      console.log(`Open ${server.url}/graphql`);
      reloadOnSignal(server.reload);
    } catch (error) {
      await simulator.close();
      throw error;
    }
  });

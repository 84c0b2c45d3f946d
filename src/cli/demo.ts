import { Command } from 'commander';
import { DEFAULT_KEY } from '../asm/resources/appliance.js';
import type { Runtime } from '../engine/runtime.js';
import type { LogStream } from '../engine/telemetry/log-sink.js';
import type { Settings } from '../settings/definitions.js';
import { readSettings } from '../settings/read.js';
import type { Simulator } from '../simulator/index.js';
import { applianceCount, closeAll, type Simulators, simulateAll } from './demo/appliances.js';
import { DEMO_MIRROR_MS, liveAMonth, temporaryHistory } from './demo/history.js';
import { recordingNotice, withEstateOptions } from './estate-options.js';
import { type GivenSettings, givenSettings, isAsmSetting, withSettings } from './settings.js';
import { reloadOnSignal, stopOnSignal } from './signals.js';
import { listen, openRuntime } from './start.js';

const DEMO_POLL_MS = 500;
const EMPTY_CONFIG = { version: 1 };

/** A demo allows writes and makes up its data, so it must never reach an appliance or its history. */
const isForDemo = (name: string) => !isAsmSetting(name) && !name.startsWith('historyUrl');

const connectionTo = ({ url, accounts: [admin] }: Simulator) => ({
  asmUrl: url,
  asmUsername: admin?.username,
  asmPassword: admin?.password,
});

export function demoSettings(
  simulators: Simulators,
  given: GivenSettings,
  historyUrl?: string,
): Settings {
  const plain = simulators.get(DEFAULT_KEY);
  const settings = readSettings({
    ...Object.fromEntries(Object.entries(given).filter(([name]) => isForDemo(name))),
    ...(historyUrl && { historyUrl, mirrorIntervalMs: given.mirrorIntervalMs ?? DEMO_MIRROR_MS }),
    ...(plain
      ? connectionTo(plain)
      : { config: String(given.config ?? '').trim() || EMPTY_CONFIG }),
    asmPollIntervalMs: DEMO_POLL_MS,
  });
  const simulatedAppliances = [...simulators]
    .filter(([key]) => key !== DEFAULT_KEY)
    .map(([key, simulator]) => ({ key, own: connectionTo(simulator) }));
  return { ...settings, simulatedAppliances };
}

export const demoRuntime = (
  simulator: Simulator,
  given: GivenSettings,
  logStream?: LogStream,
): Promise<Runtime> =>
  openRuntime(demoSettings(new Map([[DEFAULT_KEY, simulator]]), given), {
    isDemo: true,
    logStream,
  });

export const demoCommand = () =>
  withSettings(
    withEstateOptions(
      new Command('demo')
        .description('serve the graph over the built-in simulator, with writes allowed')
        .option('--history', 'begin with a month of simulated past, and go on changing')
        .option(
          '--appliances <count>',
          'simulate several appliances, of which every third is a PowerFlex Manager',
          applianceCount,
        ),
    ),
    isForDemo,
  ).action(async (flags) => {
    const read = () => {
      const given = givenSettings(flags);
      return { ...given, logLevel: given.logLevel ?? 'warn' };
    };
    const given = read();
    const simulators = await simulateAll(flags, flags.appliances);
    try {
      // Until it serves, a signal just exits, which removes the history.
      let stop = async (): Promise<void> => process.exit();
      stopOnSignal(() => stop());
      const historyUrl = flags.history ? temporaryHistory() : undefined;
      const settings = demoSettings(simulators, given, historyUrl);
      if (historyUrl) await liveAMonth(simulators, settings);
      const server = await listen(await openRuntime(settings, { isDemo: true }), () =>
        demoSettings(simulators, read(), historyUrl),
      );
      stop = () => server.close().then(() => closeAll(simulators));
      console.log(
        `asm-gateway demo: ${flags.from ? 'recorded' : 'simulated'} data, no appliance. Writes are allowed, and last until you stop it.`,
      );
      for (const line of [...simulators.values()].flatMap(recordingNotice)) console.log(line);
      if (flags.appliances) console.log(`Appliances: ${[...simulators.keys()].join(', ')}`);
      console.log(`Open ${server.url}/graphql`);
      reloadOnSignal(server.reload);
    } catch (error) {
      await closeAll(simulators);
      throw error;
    }
  });

import { Command } from 'commander';
import type { Runtime } from '../engine/runtime.js';
import type { LogStream } from '../engine/telemetry/log-sink.js';
import type { Settings } from '../settings/definitions.js';
import { readSettings } from '../settings/read.js';
import type { Simulator } from '../simulator/index.js';
import { simulate, withEstateOptions } from './estate-options.js';
import { type GivenSettings, givenSettings, isAsmSetting, withSettings } from './settings.js';
import { reloadOnSignal, stopOnSignal } from './signals.js';
import { listen, openRuntime } from './start.js';

const DEMO_POLL_MS = 500;

/** Leaves every ASM_ setting out, so that a demo, which allows writes, can never reach an appliance. */
function demoSettings(simulator: Simulator, given: GivenSettings): Settings {
  const [admin] = simulator.accounts;
  return readSettings({
    ...Object.fromEntries(Object.entries(given).filter(([name]) => !isAsmSetting(name))),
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
      new Command('demo').description(
        'serve the graph over the built-in simulator, with writes allowed',
      ),
    ),
    (name) => !isAsmSetting(name),
  ).action(async (flags) => {
    const read = () => {
      const given = givenSettings(flags);
      return { ...given, logLevel: given.logLevel ?? 'warn' };
    };
    const given = read();
    const simulator = await simulate(flags);
    try {
      const server = await listen(await demoRuntime(simulator, given), () =>
        demoSettings(simulator, read()),
      );
      stopOnSignal(() => server.close().then(simulator.close));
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

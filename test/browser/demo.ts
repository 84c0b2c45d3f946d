import { expect } from 'vitest';
import { DEFAULT_KEY } from '../../src/asm/resources/appliance.js';
import { closeAll, type Simulators } from '../../src/cli/demo/appliances.js';
import { demoSettings } from '../../src/cli/demo.js';
import type { GivenSettings } from '../../src/cli/settings.js';
import { openRuntime } from '../../src/cli/start.js';
import { listen } from '../../src/server/listen.js';
import { type SimulatorOptions, startSimulator } from '../../src/simulator/index.js';

const STILL = { behaviour: { jobStepMs: null } };

/** What `asm-gateway demo` serves, with the simulator in reach. Jobs wait for `advanceJobs`. */
export async function startDemo(options: SimulatorOptions = {}, settings: GivenSettings = {}) {
  const simulator = await startSimulator({ ...STILL, ...options });
  return { simulator, ...(await serve(new Map([[DEFAULT_KEY, simulator]]), settings)) };
}

/** The same with `--appliances 3`, but the two ASMs have the same ids. */
export async function startDemoOfThree() {
  const simulators = {
    east: await startSimulator(STILL),
    west: await startSimulator(STILL),
    north: await startSimulator({ ...STILL, product: 'powerflex', size: { devices: 60 } }),
  };
  return { ...simulators, ...(await serve(new Map(Object.entries(simulators)))) };
}

async function serve(simulators: Simulators, settings: GivenSettings = {}) {
  const given = { port: '0', logLevel: 'silent', drainMs: '1000', ...settings };
  const server = await listen(await openRuntime(demoSettings(simulators, given), { isDemo: true }));
  return {
    url: server.url,
    /** Asks the gateway directly, for an answer to compare the page with. */
    async ask<Data>(query: string): Promise<Data> {
      const response = await fetch(`${server.url}/graphql`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ query }),
      });
      const { data, errors } = (await response.json()) as { data: Data; errors?: unknown };
      expect(errors).toBeUndefined();
      return data;
    },
    close: () => server.close().then(() => closeAll(simulators)),
  };
}

export type Demo = Awaited<ReturnType<typeof startDemo>>;

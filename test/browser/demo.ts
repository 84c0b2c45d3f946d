import { expect } from 'vitest';
import { demoRuntime } from '../../src/cli/demo.js';
import type { GivenSettings } from '../../src/cli/settings.js';
import { listen } from '../../src/server/listen.js';
import { type SimulatorOptions, startSimulator } from '../../src/simulator/index.js';

/** What `asm-gateway demo` serves, with the simulator in reach. Jobs wait for `advanceJobs`. */
export async function startDemo(options: SimulatorOptions = {}, settings: GivenSettings = {}) {
  const simulator = await startSimulator({ behaviour: { jobStepMs: null }, ...options });
  const server = await listen(
    await demoRuntime(simulator, { port: '0', logLevel: 'silent', drainMs: '1000', ...settings }),
  );
  return {
    simulator,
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
    close: () => server.close().then(simulator.close),
  };
}

export type Demo = Awaited<ReturnType<typeof startDemo>>;

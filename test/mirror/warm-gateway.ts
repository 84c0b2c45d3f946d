import { vi } from 'vitest';
import { AsmClient } from '../../src/asm/client.js';
import * as live from '../support/gateway.ts';
import { allLists, RESTING } from '../support/mirror.js';

// Stands in for support/gateway.ts, so that tests of live answers run against a warm mirror.

export * from '../support/gateway.ts';

export async function gatewayTo(asm, settings = {}) {
  const gateway = await live.gatewayTo(asm, { ...settings, ...RESTING });
  const estateNow = () => JSON.stringify(asm.estate ?? null);
  let estate: string;

  /** Loads every list. The simulator's log of calls stays as the test left it. */
  async function warmUp() {
    const logged = asm.calls?.length;
    await gateway.query(allLists(asm.product));
    if (logged === 0) asm.resetCalls();
    else asm.calls?.splice(logged);
    estate = estateNow();
  }

  const gets = vi.spyOn(AsmClient.prototype, 'get');
  await warmUp();
  const appliance = gets.mock.contexts.at(-1)?.appliance;
  gets.mockRestore();

  let running = 0;
  /** A test may change the estate behind the gateway's back. What the gateway wrote, it must find itself. */
  const through =
    (name) =>
    async (...args) => {
      running += 1;
      try {
        if (running === 1 && estate !== estateNow()) {
          appliance?.invalidate('all');
          await warmUp();
        }
        const answer = await gateway[name](...args);
        // Waits for the reloads after a write, which a test would take for the calls of its next step.
        if (name === 'mutate' && running === 1) await warmUp();
        return answer;
      } finally {
        running -= 1;
        estate = estateNow();
      }
    };
  return { ...gateway, data: through('data'), query: through('query'), mutate: through('mutate') };
}

export async function start(options = {}, settings = {}) {
  const asm = await live.simulate(options);
  return { asm, ...(await gatewayTo(asm, settings)) };
}

export const on = (product) => ({
  ...live.on(product),
  start: (options = {}, settings = {}) => start({ product, ...options }, settings),
});

import * as live from '../support/gateway.ts';
import { allLists, RESTING } from '../support/mirror.js';

// Stands in for support/gateway.ts, so that tests of live answers run against a warm mirror.

export * from '../support/gateway.ts';

export async function gatewayTo(asm, settings = {}) {
  let warm: { estate: string; gateway: Awaited<ReturnType<typeof live.gatewayTo>> } | undefined;

  /** A test may change the estate behind the gateway's back, and then gets a new one. */
  async function current() {
    const estate = JSON.stringify(asm.estate ?? null);
    if (warm?.estate === estate) return warm.gateway;
    const gateway = await live.gatewayTo(asm, { ...settings, ...RESTING });
    await gateway.query(allLists(asm.product));
    warm = { estate, gateway };
    return gateway;
  }

  const through =
    (name) =>
    async (...args) =>
      (await current())[name](...args);
  return {
    ...(await live.gatewayTo(asm, settings)),
    data: through('data'),
    query: through('query'),
  };
}

export async function start(options = {}, settings = {}) {
  const asm = await live.simulate(options);
  return { asm, ...(await gatewayTo(asm, settings)) };
}

export const on = (product) => ({
  ...live.on(product),
  start: (options = {}, settings = {}) => start({ product, ...options }, settings),
});

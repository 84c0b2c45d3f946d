import { gatewayTo, simulate } from './gateway.js';

/** The config file's entry for a simulator. */
export const entryOf = (key, asm, own = {}) => ({
  key,
  url: asm.url,
  username: asm.accounts[0].username,
  password: asm.accounts[0].password,
  pollIntervalMs: 10,
  ...own,
});

/** Simulators by key. Unless they are given seeds, all their ids collide. */
export async function simulateSeveral(optionsByKey) {
  const started = Object.entries(optionsByKey).map(async ([key, options]) => [
    key,
    await simulate(options),
  ]);
  return Object.fromEntries(await Promise.all(started));
}

/** One gateway to simulators by key. `own` has more for their entries, by key. */
export function gatewayToSeveral(asms, { config = {}, own = {}, ...settings } = {}) {
  const appliances = Object.entries(asms).map(([key, asm]) => entryOf(key, asm, own[key]));
  return gatewayTo(
    { accounts: [{}] },
    { asmPollIntervalMs: undefined, ...settings, config: { version: 1, appliances, ...config } },
  );
}

/** `startSeveral({ east: {}, west: { product: 'powerflex' } })` gives a client, and `asms.east`. */
export async function startSeveral(optionsByKey = { east: {}, west: {} }, settings = {}) {
  const asms = await simulateSeveral(optionsByKey);
  return { asms, ...(await gatewayToSeveral(asms, settings)) };
}

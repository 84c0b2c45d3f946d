import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { gatewayTo, simulate } from './gateway.js';
import { eventually } from './mirror.js';

/** The path of a history file that does not exist yet, and is removed after the test. */
export function historyPath() {
  const directory = mkdtempSync(join(tmpdir(), 'asm-history-'));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  return join(directory, 'history.db');
}

/**
 * A gateway with history on a simulator. `restart` closes it, runs `whileDown`, and gives the like
 * of this on the same simulator and store.
 */
export async function historyOn(asm, settings = {}) {
  const path = settings.historyUrl ?? historyPath();
  const started = await gatewayTo(asm, { ...settings, historyUrl: path });
  const restart = async (whileDown, changed = {}) => {
    await started.gateway.close();
    await whileDown?.();
    return historyOn(asm, { ...settings, historyUrl: path, ...changed });
  };
  return { ...started, asm, path, restart };
}

export const startWithHistory = async (simulatorOptions = {}, settings = {}) =>
  historyOn(await simulate(simulatorOptions), settings);

/** Waits until each of these lists has a stored reading, which began no earlier than `since`. */
export const recorded = ({ query }, types = ['DEVICE'], since = 0) =>
  eventually(async () => {
    const { data } = await query('{ history { lists { type readAt } } }');
    const fresh = data.history.lists.filter(({ readAt }) => Date.parse(readAt) >= since);
    expect(fresh.map(({ type }) => type)).toEqual(expect.arrayContaining(types));
  });

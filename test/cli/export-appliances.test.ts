// @module-tag heavy

import { expect, it } from 'vitest';
import { entryOf, simulateSeveral } from '../support/appliances.js';
import { folderWith, run } from '../support/command.js';

it("exports directly from the config file's appliances, without its other secrets", async () => {
  const asms = await simulateSeveral({ east: {}, west: {} });
  const config = {
    version: 1,
    tokens: [{ name: 'ci', role: 'read', secret: { env: 'NOT_SET' } }],
    appliances: Object.entries(asms).map(([key, asm]) => entryOf(key, asm)),
  };
  const cwd = folderWith({ 'config.yaml': JSON.stringify(config) });
  const query = '{ networks { nodes { appliance { key } } } }';
  const exported = (...flags) =>
    run(['export', query, '--config', 'config.yaml', ...flags], { cwd });
  const keysIn = ({ stdout, stderr }) => stderr || [...new Set(stdout.match(/east|west/g))].sort();
  expect(keysIn(await exported())).toEqual(['east', 'west']);
  expect(keysIn(await exported('--appliance', 'west'))).toEqual(['west']);
  expect((await exported('--partial')).stderr).toMatch(/never partial/);
});

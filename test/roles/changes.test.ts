// @module-tag heavy

import { expect, test } from 'vitest';
import { forEachRow } from '../../src/asm/wire/value.js';
import { PRODUCTS } from '../support/gateway.js';
import { historyPath, recorded } from '../support/history.js';
import { listsOn } from '../support/selections.js';
import { constantCase, markOf, startPlanted } from './planted.js';

const CHANGES = `{
  changes(first: 1000) { nodes { type name fields values { path before after } } }
  history { gaps { reason } }
}`;

test.each(PRODUCTS)(
  'on %s, no change shows what was planted in a hidden type or its copies',
  { timeout: 120_000 },
  async (product) => {
    const settings = { historyUrl: historyPath(), mirrorIntervalMs: 1000 };
    const { asm, all, hiding } = await startPlanted(product, settings);
    const types = listsOn(product)
      .map(({ type }) => type)
      .filter((type) => !/^Firmware(Bundle|Component)$/.test(type));
    await recorded(all, types.map(constantCase));
    forEachRow(asm.estate, (row) => {
      for (const [key, value] of Object.entries(row))
        if (typeof value === 'string') row[key] = value.replace(/~\w+~/g, '$&2');
    });
    await recorded(all, types.map(constantCase), Date.now());

    const shown = JSON.stringify(await all.data(CHANGES));
    for (const type of types) {
      expect(shown).toContain(markOf(type));
      const seen = JSON.stringify(await hiding(type).data(CHANGES));
      expect(seen.match(`.{0,120}${markOf(type)}`)?.[0], type).toBeUndefined();
    }
  },
);

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { shapeOfText } from '../../src/base/text-shape.js';
import { record } from '../../src/record/record.js';
import { readSettings } from '../../src/settings/read.js';
import { folderWith } from '../support/command.js';
import { gatewayTo, start } from '../support/gateway.js';
import { everyField, LACKED, listsOn, ROOMY, schema } from '../support/selections.js';

const SETTINGS = { ...ROOMY, asmRetries: 0 };

/** Records a simulator, and gives a gateway to it and one to the replay. */
export async function roundTrip(asm, settings = {}) {
  const folder = folderWith();
  const [from, map] = [join(folder, 'recording'), join(folder, 'map.json')];
  const [{ username, password }] = asm.accounts;
  await record(
    readSettings({
      asmUrl: asm.url,
      asmUsername: username,
      asmPassword: password,
      ...SETTINGS,
      ...settings,
    }),
    { directory: from, gatewayVersion: '0', perRow: 1000, map },
    { show() {}, say() {} },
  );
  return {
    original: await gatewayTo(asm, { ...SETTINGS, ...settings }),
    replay: await start({ from }, { ...SETTINGS, ...settings }),
    standIns: JSON.parse(readFileSync(map, 'utf8')),
  };
}

/** Every field and link of every list, and the settings. */
export function queriesOn(product) {
  const select = (type) => everyField(type, { skip: LACKED[product] });
  const settings = String(schema.getQueryType().getFields().settings.type).replace('!', '');
  return [
    ...listsOn(product).map(
      ({ name, type }) => `{ ${name} { totalCount nodes { ${select(type)} } } }`,
    ),
    `{ settings { ${select(settings)} } }`,
  ];
}

/** Tells whether one text is the other with stand-ins, or is its shape. */
function matcherFor(standIns) {
  const pairs = new Map();
  for (const [original, standIn] of Object.entries(standIns)) {
    const initial = original[0].toLowerCase();
    pairs.set(initial, [
      ...(pairs.get(initial) ?? []),
      [original.toLowerCase(), standIn.toLowerCase()],
    ]);
  }
  function follows(before, after, from = 0, to = 0, seen = new Set()) {
    if (from === before.length) return to === after.length;
    if (seen.size === seen.add(`${from} ${to}`).size) return false;
    return [[before[from], before[from]], ...(pairs.get(before[from]) ?? [])].some(
      ([original, standIn]) =>
        before.startsWith(original, from) &&
        after.startsWith(standIn, to) &&
        follows(before, after, from + original.length, to + standIn.length, seen),
    );
  }
  return (before, after) =>
    after === shapeOfText(before) || follows(before.toLowerCase(), after.toLowerCase());
}

const comparable = ({ data, errors = [] }) => ({
  data,
  errors: errors
    .map(
      ({ path, extensions }) => `${path?.join('.')} ${extensions.code} ${extensions.asm?.status}`,
    )
    .sort(),
});

/** One example for each field whose answers differ by more than stand-ins. */
export async function differences({ original, replay, standIns }, queries) {
  const matches = matcherFor(standIns);
  const found = {};
  function compare(before, after, field) {
    if (before === after) return;
    if (typeof before === 'string' && typeof after === 'string') {
      if (matches(before, after)) return;
      if (field.endsWith('.id') && matches(atob(before), atob(after))) return;
      if (/^[[{]/.test(before) && /^[[{]/.test(after))
        return compare(JSON.parse(before), JSON.parse(after), field);
    }
    if (before && after && typeof before === 'object' && typeof after === 'object') {
      for (const key of Object.keys({ ...before, ...after }))
        compare(before[key], after[key], Array.isArray(before) ? field : `${field}.${key}`);
    } else
      found[field] ??= [before, after].map((value) => String(value).slice(0, 100)).join(' became ');
  }
  for (const query of queries) {
    const [before, after] = [await original.query(query), await replay.query(query)];
    expect(before.codes).not.toContain('BAD_USER_INPUT');
    expect(before.calls).toBeGreaterThan(0);
    compare(comparable(before), comparable(after), /\w+/.exec(query)[0]);
  }
  return found;
}

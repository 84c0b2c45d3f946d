// @module-tag heavy

import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { forEachRow } from '../../src/asm/wire/value.js';
import { SECRET_MARKER } from '../../src/simulator/index.js';
import { openArchive } from '../../src/store/sql/open.js';
import { APPLIANCES, simulate, writes } from '../support/gateway.js';
import { historyOn, recorded } from '../support/history.js';
import { eventually, RESTING } from '../support/mirror.js';
import { everyField, LACKED, listsOn, ROOMY } from '../support/selections.js';

const LISTS = {
  DEVICE: 'devices',
  SERVER: 'servers',
  TEMPLATE: 'templates',
  DEPLOYMENT: 'deployments',
  NETWORK: 'networks',
  DEVICE_GROUP: 'deviceGroups',
  CREDENTIAL: 'credentials',
  FIRMWARE_REPOSITORY: 'firmwareRepositories',
  OS_REPOSITORY: 'osRepositories',
  USER: 'users',
};
const TYPES = Object.keys(LISTS);
const SIZE = { devices: 12, deployments: 2, templates: 2 };
const FREE_TEXT =
  /^(displayName|name|label|firstName|\w*description|(template|deployment|group)Name)$/i;

/** Gives every secret another value, and adds one to every object and to every name and description. */
function plant({ estate }, round, { inText = true } = {}) {
  const secret = `${SECRET_MARKER}-${round}`;
  forEachRow(Object.values(estate), (row) => {
    for (const [name, value] of Object.entries(row)) {
      if (typeof value !== 'string') continue;
      row[name] = value.replace(new RegExp(`${SECRET_MARKER}(-\\d)?`, 'g'), secret);
      if (inText && FREE_TEXT.test(name))
        row[name] = `r${round} ftp://me:${secret}@files/ pwd=${secret}`;
    }
    if ('id' in row || 'refId' in row)
      Object.assign(row, { chapSecret: secret, novel: JSON.stringify({ apiKey: secret }) });
  });
}

/** Every version that was ever stored, decompressed, with the log and the files' own bytes. */
async function allStored({ path, asm }) {
  const folder = dirname(path);
  const found = readdirSync(folder).map((name) => readFileSync(join(folder, name), 'latin1'));
  const archive = openArchive(path);
  try {
    await archive.open([{ key: 'default', origin: asm.url }]);
    for (const list of await archive.lists()) {
      const then = await archive.listsAt(list.since);
      const first = then.find(({ type }) => type === list.type).revision;
      for (let revision = first; revision <= list.revision; revision += 1)
        for await (const rows of archive.rows(
          list,
          revision,
          revision > first ? revision - 1 : undefined,
        ))
          found.push(JSON.stringify(rows));
    }
    return [...found, JSON.stringify(await archive.changes({}, 100_000))].join('\n');
  } finally {
    await archive.close();
  }
}

describe.each(APPLIANCES)('on %s in %s', (product, asmFormat) => {
  test('no secret is stored or told, however it changes', async () => {
    const asm = await simulate({ product, size: SIZE });
    plant(asm, 1);
    const settings = { asmFormat, mirrorIntervalMs: 200 };
    const first = await historyOn(asm, settings);
    await recorded(first, TYPES);
    const afresh = async (gateway) => recorded(gateway, TYPES, Date.now() + 1);

    plant(asm, 2, { inText: false });
    await afresh(first);
    const second = await first.restart(() => plant(asm, 3, { inText: false }));
    await afresh(second);
    expect(await second.data('{ changes { nodes { type fields } } }')).toEqual({
      changes: { nodes: [] },
    });

    plant(asm, 4);
    asm.estate.networks.pop();
    await afresh(second);
    const { changes } = await second.data(
      '{ changes(first: 1000) { nodes { type name values { path before after } } } }',
    );
    expect(changes.nodes.map(({ type }) => type)).toEqual(expect.arrayContaining(TYPES));
    await second.gateway.close();

    const all = JSON.stringify([changes, first.logs, second.logs]) + (await allStored(second));
    expect(all).toMatch(/templateName\\":\\"r1 ftp:\/\/files\/ pwd=\*\*\*/);
    expect(all.match(new RegExp(`.{0,80}${SECRET_MARKER}`))?.[0]).toBeUndefined();
  });

  test('fields, links, filters and search answer from disk as they did from ASM', async () => {
    const asm = await simulate({ product, size: SIZE });
    plant(asm, 1);
    // These take calls of their own, whose replies no stored list has.
    const skip = [
      ...LACKED[product],
      'changes',
      'sensorLog',
      'log',
      'wiring',
      'matchingServers',
      'defaultTemplate',
      'complianceReports',
      'complianceReport',
      'deploymentParameters',
    ];
    const lists = listsOn(product).filter(({ name }) => Object.values(LISTS).includes(name));
    // So does a comparison of firmware.
    const fieldsOf = (type) =>
      everyField(type, { skip: type === 'Device' ? [...skip, 'firmware'] : skip });
    const document = `{
      ${lists.map(({ name, type }) => `${name} { nodes { ${fieldsOf(type)} } }`).join(' ')}
      masked: networks(filter: { name: { endsWith: "pwd=***" } }) { totalCount }
      search(text: "${asm.estate.servers[0].serviceTag}") { path value node { id } } }`;
    const first = await historyOn(asm, { asmFormat, ...RESTING, ...ROOMY, asmRetries: 0 });
    await recorded(first, product === 'asm' ? [...TYPES, 'CHASSIS'] : TYPES);
    const live = await first.data(document);
    const second = await first.restart(() => asm.injectFault({ kind: 'status', status: 500 }));
    expect(await second.data(document)).toEqual(live);
    expect(live.masked.totalCount).toBe(asm.estate.networks.length);
  });

  test("a write after a restart sends ASM's own secrets back", async () => {
    const asm = await simulate({ product, size: SIZE });
    const first = await historyOn(asm, { asmFormat, ...RESTING });
    await recorded(first, TYPES);
    const { data } = await first.restart();
    await eventually(() => data('{ templates { totalCount } deployments { totalCount } }'));
    const secrets = () => JSON.stringify(asm.estate).split(SECRET_MARKER).length;
    const before = secrets();
    const { templates, osRepositories, credentials } = asm.estate;
    for (const [mutation, input] of [
      ['updateTemplate', `id: "${templates[0].id}", name: "renamed"`],
      ['updateOsRepository', `id: "${osRepositories[0].id}", name: "renamed"`],
      ['updateCredential', `id: "${credentials[0].credential.id}", label: "renamed"`],
    ]) {
      expect(
        await data(`mutation { done: ${mutation}(input: { ${input} }) { errors { message } } }`),
      ).toEqual({ done: { errors: [] } });
    }
    expect([writes(asm).length, secrets()]).toEqual([3, before]);
    expect(JSON.stringify(asm.estate)).not.toContain('withheld');
  });
});

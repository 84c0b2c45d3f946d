// @module-tag heavy

import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { openArchive } from '../../src/store/sql/open.js';
import { run } from '../support/command.js';
import { PRODUCTS, start } from '../support/gateway.js';
import { recorded, startWithHistory } from '../support/history.js';
import { basic } from '../support/http.js';
import { allLists, gauges, RESTING } from '../support/mirror.js';
import { everyField, LACKED, listsOn, ROOMY } from '../support/selections.js';
import { serveWithSockets, socketTo } from '../support/websocket.js';

const size = { devices: 8, deployments: 1 };
const NAMES = '{ devices { nodes { name } } }';
const NOT_STORED = `sensorLog log wiring matchingServers defaultTemplate complianceReports
  complianceReport deploymentParameters`.split(/\s+/);

async function now() {
  await delay(2);
  const time = new Date().toISOString();
  await delay(2);
  return time;
}

async function ask({ url }, body, path = '/graphql', headers = {}) {
  const response = await fetch(url + path, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify(body),
  });
  const text = await response.text();
  return { text, headers: response.headers, json: () => JSON.parse(text) };
}

const OPEN = { readTokens: [], writeTokens: [] };

test.each(PRODUCTS)(
  'on %s, `at` gives what the live answer was',
  async (product) => {
    let seed = 7;
    const pick = (items) => {
      seed = (seed * 48271) % 2147483647;
      return items[seed % items.length];
    };
    const lists = listsOn(product).filter(({ name }) =>
      /^(devices|servers|chassisList|networks|deployments|templates)$/.test(name),
    );
    const fieldsOf = (type) =>
      everyField(type, {
        skip: [...LACKED[product], ...NOT_STORED, ...(type === 'Device' ? ['firmware'] : [])],
      });
    const query = `{ ${lists.map(({ name, type }) => `${name} { nodes { ${fieldsOf(type)} } }`)}
    red: devices(filter: { health: { eq: RED } }, orderBy: { field: NAME }) { totalCount }
    search(text: "step") { value node { id } } }`;
    const types = lists.map(({ type }) => type.toUpperCase());
    let gateway = await startWithHistory({ product, size }, { mirrorIntervalMs: 500, ...ROOMY });
    const { estate } = gateway.asm;
    await gateway.data(allLists(product));
    const removed = [];
    const edits = [
      (step) => Object.assign(pick(estate.devices), { displayName: `step ${step}` }),
      (step) => Object.assign(pick(estate.networks), { description: `step ${step}` }),
      () => Object.assign(pick(estate.devices), { health: pick(['RED', 'GREEN']) }),
      () => removed.push(estate.devices.pop()),
      () => estate.devices.unshift(...removed.splice(0)),
    ];
    const model = [];
    for (let step = 0; step < 3; step += 1) {
      const since = Date.now();
      if (step > 0)
        gateway = await gateway.restart(() => {
          for (let count = 0; count < 5; count += 1) pick(edits)(step);
        });
      await recorded(gateway, types, step > 0 ? since : 0);
      const data = await gateway.data(query);
      await gateway.data('{ history { since } }');
      model.push({ data, at: await now() });
    }
    expect(model[0].data).not.toEqual(model[2].data);
    for (const { at, data } of [model[1], model[0], model[2], model[0]]) {
      const answer = await gateway.gateway.execute({ query, at });
      expect(answer.errors).toBeUndefined();
      expect(answer).toEqual({ data, extensions: { asm: { calls: 0, at } } });
    }
    expect(await gateway.data(query)).toEqual(model[2].data);

    const namesIn = ({ devices }) => new Map(devices.nodes.map(({ refId, name }) => [refId, name]));
    const names = namesIn(model[0].data);
    const { changes } = await gateway.data(
      '{ changes(filter: { type: { eq: DEVICE } }) { nodes { kind refId name } } }',
    );
    for (const { kind, refId, name } of changes.nodes)
      if (kind === 'REMOVED') names.delete(refId);
      else names.set(refId, name);
    expect(names).toEqual(namesIn(model[2].data));

    const pruned = await gateway.restart(async () => {
      const archive = openArchive(gateway.path);
      await archive.open([{ key: 'default', origin: new URL(gateway.asm.url).origin }]);
      await archive.lead();
      await archive.prune({ before: Date.parse(model[1].at), maxBytes: 2 ** 40 });
      await archive.close();
    });
    const [gone, ...kept] = await Promise.all(
      model.map(({ at }) => pruned.gateway.execute({ query, at })),
    );
    expect(gone.errors[0].message).toContain('begins at');
    expect(kept.map(({ data }) => data)).toEqual(model.slice(1).map(({ data }) => data));
  },
  60_000,
);

test('travels by URL, batch and export, and fails what was never stored', async () => {
  const settings = { ...OPEN, mirrorIntervalMs: 50, mirrorPreload: ['DEVICE'] };
  const gateway = await startWithHistory({ size }, settings);
  await recorded(gateway);
  const [device] = gateway.asm.estate.devices;
  const [old, at] = [device.displayName, await now()];
  device.displayName = 'renamed';
  await recorded(gateway, ['DEVICE'], Date.now() + 1);
  const query = NAMES;
  expect((await ask(gateway, { query })).text).toContain('renamed');
  const one = { query, extensions: { at } };
  const answers = [
    (await ask(gateway, { query }, `/graphql?at=${at.replace('Z', '+00:00')}`)).json(),
    ...(await ask(gateway, [one, one])).json(),
  ];
  for (const { data, extensions } of answers)
    expect([data.devices.nodes[0].name, extensions.asm]).toEqual([old, { calls: 0, at }]);
  expect((await ask(gateway, { query })).text).toContain('renamed');
  const file = await ask(gateway, { query }, `/export?at=${at}`);
  expect([file.text.split(/\r?\n/)[1], file.headers.get('x-asm-at')]).toEqual([old, at]);
  expect((await ask(gateway, [one, { query }])).text).toContain('must have the same `at`');

  const past = (text) => gateway.gateway.execute({ query: text, at });
  expect((await past('{ changes { totalCount } }')).data.changes.totalCount).toBe(0);
  expect(await past('{ device(id: "none") { name } }')).toEqual({
    data: { device: null },
    extensions: { asm: { calls: 0, at } },
  });
  for (const text of [
    '{ networks { totalCount nodes { name } } }',
    '{ network(id: "x") { name } }',
    '{ settings { wizardStatus { __typename } } }',
    '{ devices { nodes { server { model } } } }',
    '{ devices { nodes { complianceReport { __typename } } } }',
  ]) {
    await gateway.query(text);
    const { errors, extensions } = await past(text);
    expect(errors?.[0].message, text).toMatch(/has not stored|begins at/);
    expect(extensions.asm.calls).toBe(0);
  }
});

test('is refused with its reason', async () => {
  const gateway = await startWithHistory({ size }, { ...RESTING, mirrorPreload: ['DEVICE'] });
  await recorded(gateway);
  const refusal = async (at, query = NAMES, { gateway: of } = gateway) =>
    (await of.execute({ query, at })).errors[0].message;
  expect(await refusal('7d')).toMatch(/begins at \d{4}-/);
  expect(await refusal('2999-01-01T00:00:00Z')).toContain('in the future');
  for (const at of ['', '2020-01-01T00:00:00', '2020-02-30T00:00:00Z', '-1h', 5])
    expect(await refusal(at)).toContain('with its zone');
  expect(await refusal('0s', 'mutation { __typename }')).toContain('A mutation cannot');
  expect(await refusal('0s', NAMES, await start({ size }))).toContain('GATEWAY_HISTORY_URL');
  const [account] = gateway.asm.accounts;
  const own = await ask(gateway, { query: NAMES }, '/graphql?at=0s', basic(account));
  expect(own.json().errors[0].extensions.code).toBe('FORBIDDEN');
});

/** A time after each of several renamings of the first device. */
async function renamed(names, settings = {}) {
  const busy = { ...OPEN, mirrorIntervalMs: 20, mirrorPreload: ['DEVICE'], ...settings };
  const gateway = await startWithHistory({ size }, busy);
  const times = [];
  for (const name of names) {
    gateway.asm.estate.devices[0].displayName = name;
    await recorded(gateway, ['DEVICE'], Date.now() + 1);
    times.push(await now());
  }
  return { ...gateway, times };
}

test('works on a WebSocket, in parts, with cursors and from the command line', async () => {
  const { gateway, url, times } = await renamed(['then', 'now']);
  const [at] = times;
  const socket = socketTo(await serveWithSockets(gateway));
  const parts = await socket.all('{ devices(first: 1) { nodes { refId ... @defer { name } } } }', {
    extensions: { at },
  });
  expect(JSON.stringify(parts)).toContain('"name":"then"');
  await expect(
    socket.all('subscription { entitiesChanged(types: [DEVICE]) { __typename } }', {
      extensions: { at },
    }),
  ).rejects.toMatchObject([{ message: expect.stringContaining('A subscription cannot') }]);

  const page = async (args) =>
    (
      await gateway.execute({
        at,
        query: `{ devices(${args}) { edges { cursor node { name } } } }`,
      })
    ).data.devices.edges;
  const all = await page('first: 4');
  expect(await page(`last: 3, before: "${all[3].cursor}"`)).toEqual(all.slice(0, 3));

  const { stdout } = await run(['export', NAMES, '--gateway', url, '--at', at, '--limit', '1']);
  expect(stdout).toBe('name\nthen\n');
});

test('many times share their unchanged rows', async () => {
  const names = ['a', 'b', 'c', 'd'];
  const { gateway, url, times } = await renamed(names);
  const nameAt = async (at) =>
    (await gateway.execute({ query: NAMES, at })).data.devices.nodes[0].name;
  await nameAt(times[0]);
  const one = (await gauges({ url }, 'past_bytes')).all;
  expect(await Promise.all(times.map(nameAt))).toEqual(names);
  const four = (await gauges({ url }, 'past_bytes')).all;
  expect(four).toBeGreaterThan(one);
  expect(four).toBeLessThan(2.5 * one);
});

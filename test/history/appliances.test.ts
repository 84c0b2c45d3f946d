// @module-tag heavy

import { expect, test } from 'vitest';
import { openArchive } from '../../src/store/sql/open.js';
import { gatewayToSeveral, simulateSeveral } from '../support/appliances.js';
import { WRITE_TOKEN } from '../support/gateway.js';
import { historyPath } from '../support/history.js';
import { bearer, clientOf } from '../support/http.js';
import { eventually } from '../support/mirror.js';
import { receiver } from '../webhooks/receiver.js';

const SMALL = { size: { devices: 6 } };
const SETTINGS = { mirrorIntervalMs: 30, mirrorPreload: ['DEVICE'], asmRetries: 0 };
const CHANGE = 'name appliance { key } nodeId node { id ... on Device { name appliance { key } } }';
const feed = (more = '', types = 'DEVICE') =>
  `subscription { changes: entitiesChanged(types: [${types}] ${more}) { ${CHANGE} } }`;
const keysOf = (items) => items.map(({ appliance }) => appliance.key);
/** A client adds its path to the URL, which the `#` makes a fragment. */
const scoped = (url, scope) => clientOf(`${url}/graphql?${scope}#`, bearer(WRITE_TOKEN));
const simulateTwo = () => simulateSeveral({ east: SMALL, west: SMALL });

/** Waits until each of these appliances has a stored reading that began after now. */
async function recorded({ data }, keys) {
  const now = Date.now();
  await eventually(async () => {
    const { history } = await data('{ history { lists { readAt appliance { key } } } }');
    const fresh = history.lists.filter(({ readAt }) => Date.parse(readAt) > now);
    expect(keysOf(fresh)).toEqual(expect.arrayContaining(keys));
  });
}

async function open(asms, settings = {}) {
  const historyUrl = settings.historyUrl ?? historyPath();
  const started = await gatewayToSeveral(asms, { ...SETTINGS, ...settings, historyUrl });
  await recorded(started, Object.keys(asms));
  const rename = async (key, name) => {
    asms[key].estate.devices[0].displayName = name;
    await recorded(started, [key]);
  };
  return { ...started, historyUrl, rename };
}

async function take(stream, count) {
  const changes = [];
  while (changes.length < count) changes.push(...(await stream.next()).data.changes);
  return changes;
}

const expectOwn = (changes, expected) =>
  expect(changes).toEqual(
    expected.map(([key, name]) => {
      const id = expect.toSatisfy((given) => atob(given).startsWith(`${key}/Device:`));
      return { name, appliance: { key }, nodeId: id, node: { id, name, appliance: { key } } };
    }),
  );

const TOLD = [
  ['west', 'one'],
  ['east', 'two'],
  ['west', 'three'],
];

test('changes span the appliances in scope, and each keeps to its own', async () => {
  const token = 'a-token-for-the-west-alone';
  const { data, rename, url } = await open(await simulateTwo(), {
    config: {
      roles: { western: { appliances: ['west'] } },
      tokens: [{ name: 'west', role: 'western', secret: token }],
    },
  });
  for (const [key, name] of TOLD) await rename(key, name);
  const { changes } = await data(
    `{ changes { nodes { ${CHANGE} } counts(by: [APPLIANCE, KIND]) { appliance { key } kind count } } }`,
  );
  expectOwn(changes.nodes, TOLD);
  expect(changes.counts).toEqual([
    { appliance: { key: 'west' }, kind: 'CHANGED', count: 2 },
    { appliance: { key: 'east' }, kind: 'CHANGED', count: 1 },
  ]);

  const EAST = 'appliance: { key: { eq: "east" } }';
  for (const [filter, names] of [
    [EAST, ['two']],
    [`not: { ${EAST} }`, ['one', 'three']],
    [`or: [{ ${EAST} }, { name: { eq: "three" } }]`, ['two', 'three']],
    ['appliance: { key: { eq: "north" } }', []],
  ]) {
    const found = await data(`{ changes(filter: { ${filter} }) { nodes { name } }
      counted: changes(filter: { ${filter} }) { totalCount } }`);
    expect(found.changes.nodes.map(({ name }) => name)).toEqual(names);
    expect(found.counted.totalCount).toBe(names.length);
  }

  const ids = JSON.stringify(changes.nodes.slice(0, 2).map(({ nodeId }) => nodeId));
  const { nodes } = await data(
    `{ nodes(ids: ${ids}) { ... on Device { changes { nodes { ${CHANGE} } } } } }`,
  );
  expectOwn(nodes[0].changes.nodes, [TOLD[0], TOLD[2]]);
  expectOwn(nodes[1].changes.nodes, [TOLD[1]]);

  const ALL = '{ changes { nodes { appliance { key } } } history { lists { appliance { key } } } }';
  for (const { data: seen } of [
    await clientOf(url, bearer(token)).query(ALL),
    await scoped(url, 'appliance=west').query(ALL),
  ])
    expect(keysOf([...seen.changes.nodes, ...seen.history.lists])).toEqual([
      'west',
      'west',
      'west',
    ]);
});

test('a feed spans them, and resumes', async () => {
  const { subscribe, rename } = await open(await simulateTwo());
  const stream = await subscribe(feed());
  const { cursor } = (await stream.next()).extensions;
  for (const [key, name] of TOLD) await rename(key, name);
  expectOwn(await take(stream, 3), TOLD);
  expectOwn(await take(await subscribe(feed(`after: "${cursor}"`)), 3), TOLD);
});

test('a feed without history spans them, and a list that a product lacks adds nothing', async () => {
  const asms = await simulateSeveral({ east: SMALL, flex: { ...SMALL, product: 'powerflex' } });
  const { subscribe } = await gatewayToSeveral(asms, { mirrorIntervalMs: 30 });
  const stream = await subscribe(feed('', 'DEVICE, CHASSIS'));
  expect((await stream.next()).data).toEqual({ changes: [] });
  for (const key of ['flex', 'east']) {
    asms[key].estate.devices[0].displayName = key;
    expectOwn(await take(stream, 1), [[key, key]]);
  }
});

test.each([
  ['with', () => ({ historyUrl: historyPath() })],
  ['without', () => ({})],
])('%s history, a feed names an appliance that it cannot follow', async (_, more) => {
  const asms = await simulateTwo();
  const settings = { ...SETTINGS, mirrorMaxAgeMs: 1000, ...more() };
  const { subscribe, url } = await gatewayToSeveral(asms, settings);
  const partial = () => scoped(url, 'partial=true').subscribe(feed());
  const [whole, early] = [await subscribe(feed()), await partial()];
  for (const stream of [whole, early]) expect((await stream.next()).data).toEqual({ changes: [] });
  asms.west.injectFault({ kind: 'status' });
  expect((await whole.next()).errors[0].message).toMatch(/^Appliance west: /);
  const streams = [early, await partial()];
  const missing = (event) => event.extensions.asm.missing;
  for (const stream of streams)
    expect(JSON.stringify(missing(await stream.next()))).toMatch(/west/);
  asms.east.estate.devices[0].displayName = 'on';
  for (const stream of streams) {
    const event = await stream.next();
    expectOwn(event.data.changes, [['east', 'on']]);
    expect(missing(event)).toHaveLength(1);
  }
});

test('an appliance that is added begins its own history', async () => {
  const asms = await simulateTwo();
  const first = await open({ east: asms.east });
  const at = new Date().toISOString();
  await first.gateway.close();
  const { url } = await open(asms, { historyUrl: first.historyUrl });
  const ask = (document, more = '') => scoped(url, `at=${at}${more}`).query(document);
  for (const [list, totalCount] of [
    ['devices', asms.east.estate.devices.length],
    ['changes', 0],
  ]) {
    const all = `{ list: ${list} { totalCount } }`;
    expect((await ask(all)).errors[0].message).toMatch(
      /^Appliance west: `at` is before the history/,
    );
    const rest = await ask(all, '&partial=true');
    expect(rest.data).toEqual({ list: { totalCount } });
    expect(JSON.parse(rest.text).extensions.asm.missing).toHaveLength(1);
    const east = `{ list: ${list}(filter: { appliance: { key: { eq: "east" } } }) { totalCount } }`;
    expect((await ask(east)).data).toEqual({ list: { totalCount } });
  }
});

test('an appliance that is removed is not shown, and is pruned in time', async () => {
  const asms = await simulateTwo();
  const { historyUrl, ...first } = await open(asms);
  await first.rename('west', 'gone');
  await first.gateway.close();
  const second = await open({ east: asms.east }, { historyUrl });
  expect(
    await second.data('{ changes { totalCount } history { lists { appliance { key } } } }'),
  ).toEqual({
    changes: { totalCount: 0 },
    history: { lists: [{ appliance: { key: 'east' } }] },
  });
  await second.gateway.close();

  const archive = openArchive(historyUrl);
  const east = { key: 'east', origin: asms.east.url };
  const prune = async (before) => {
    await archive.prune({ before, maxBytes: Infinity });
    return (await archive.lists()).map(({ appliance }) => appliance).sort();
  };
  try {
    await archive.open([east]);
    expect(await prune(Date.now() - 60_000)).toEqual(['east', 'west']);
    const bytes = await archive.bytes();
    expect(await prune(Date.now())).toEqual(['east']);
    expect(await archive.bytes()).toBeLessThan(bytes);
    await archive.open([east, { key: 'west', origin: 'https://other.example.com' }]);
  } finally {
    await archive.close();
  }
});

test('a key with another origin is refused, unless that is its new address', async () => {
  const asms = await simulateTwo();
  const { historyUrl, ...first } = await open({ east: asms.east });
  await first.rename('east', 'before');
  await first.gateway.close();
  const moved = { east: asms.west };
  const refused = await gatewayToSeveral(moved, { ...SETTINGS, historyUrl });
  expect((await refused.query('{ changes { totalCount } }')).errors[0].message).toMatch(
    /history of east is that of another appliance.*`previousUrl`/,
  );
  await refused.gateway.close();
  asms.west.estate.devices[0].displayName = 'after';
  for (const own of [{ east: { previousUrl: asms.east.url } }, {}]) {
    const { data, gateway } = await open(moved, { historyUrl, own });
    const { changes } = await data('{ changes { nodes { name } } }');
    expect(changes.nodes).toEqual([{ name: 'before' }, { name: 'after' }]);
    await gateway.close();
  }
});

test('webhooks carry the key, can be limited by it, and watch each appliance', async () => {
  const asms = await simulateTwo();
  const [all, named, filtered] = [await receiver(), await receiver(), await receiver()];
  const filter = { appliance: { key: { eq: 'west' } } };
  const webhooks = [
    all.hook({ name: 'all' }),
    named.hook({ name: 'named', appliances: ['east'] }),
    filtered.hook({ name: 'filtered', types: ['DEVICE'], filter }),
  ];
  const { rename } = await open(asms, { mirrorMaxAgeMs: 2000, config: { webhooks } });
  for (const [key, name] of TOLD) await rename(key, name);
  const told = async (far, count) =>
    (await far.takes(count)).map(({ type, data }) => [data.appliance, data.name ?? type]);
  expect(await told(filtered, 2)).toEqual([TOLD[0], TOLD[2]]);
  asms.west.injectFault({ kind: 'status' });
  expect(await told(all, 4)).toEqual([...TOLD, ['west', 'appliance.stale']]);
  await rename('east', 'four');
  expect(await told(named, 2)).toEqual([TOLD[1], ['east', 'four']]);

  const config = { webhooks: [all.hook({ appliances: ['north'] })] };
  await expect(gatewayToSeveral(asms, { historyUrl: historyPath(), config })).rejects.toThrow(
    /north/,
  );
});

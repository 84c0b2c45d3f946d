// @module-tag heavy

import { expect, test, vi } from 'vitest';
import { History } from '../../src/store/history/history.js';
import { start } from '../support/gateway.js';
import { recorded, startWithHistory } from '../support/history.js';
import { basic, bearer } from '../support/http.js';
import { RESTING } from '../support/mirror.js';

const SMALL = { size: { devices: 12, deployments: 2 } };
const SETTINGS = { mirrorIntervalMs: 20, mirrorPreload: ['DEVICE', 'NETWORK', 'DEPLOYMENT'] };
const ALL = 'cursor kind type refId name fields seenAt';

async function withChanges(settings = {}) {
  const gateway = await startWithHistory(SMALL, { ...SETTINGS, ...settings });
  await recorded(gateway, SETTINGS.mirrorPreload);
  const change = async (edit) => {
    edit(gateway.asm.estate);
    await recorded(gateway, SETTINGS.mirrorPreload, Date.now() + 1);
  };
  const list = async (args = '', fields = ALL, client = gateway) =>
    (await client.data(`{ changes${args && `(${args})`} { nodes { ${fields} } } }`)).changes.nodes;
  return { ...gateway, change, list };
}

/** Three rounds of renaming five devices, a network's change, and a removal. */
async function busy() {
  const gateway = await withChanges();
  for (const round of [1, 2, 3])
    await gateway.change(({ devices }) => {
      for (const device of devices.slice(0, 5)) device.displayName = `round ${round}`;
    });
  await gateway.change(({ networks, devices }) => {
    networks[0].vlanId = 4000;
    devices.pop();
  });
  const all = await gateway.list();
  expect(all).toHaveLength(17);
  return { ...gateway, all };
}

test('gives each value before and after, and the entity as the change left it', async () => {
  const { asm, change, list } = await withChanges();
  const [device] = asm.estate.devices;
  const names = [device.displayName, 'one', 'two'];
  for (const name of names.slice(1)) await change(() => (device.displayName = name));
  const changes = await list(
    '',
    'name seenAt notBefore values { path before after } write { caller } node { ... on Device { name } }',
  );
  expect(changes).toMatchObject(
    names.slice(1).map((name, at) => ({
      name,
      values: [{ path: 'name', before: names[at], after: name }],
      write: null,
      node: { name },
    })),
  );
  for (const { notBefore, seenAt } of changes) expect(notBefore < seenAt).toBe(true);
});

test('pages both ways, filters, counts and exports as a plain list would', async () => {
  const { all, data, post, list } = await busy();
  const [{ refId }, { seenAt }] = [all[0], all[7]];
  const filters = [
    [{}, () => true],
    [{ type: { eq: 'NETWORK' } }, (each) => each.type === 'NETWORK'],
    [{ kind: { in: [] } }, () => false],
    [{ refId: { in: [refId, 'none'] } }, (each) => each.refId === refId],
    [{ seenAt: { gt: seenAt } }, (each) => each.seenAt > seenAt],
    [{ seenAt: { lt: seenAt } }, (each) => each.seenAt < seenAt],
    [{ seenAt: { gte: seenAt, lte: seenAt } }, (each) => each.seenAt === seenAt],
    [{ not: { fields: { some: { eq: 'name' } } } }, (each) => !each.fields.includes('name')],
    [
      { or: [{ name: { endsWith: 'nd 2' } }, { kind: { eq: 'REMOVED' } }] },
      (each) => each.name === 'round 2' || each.kind === 'REMOVED',
    ],
  ];
  const document = `query ($filter: EntityChangeFilter, $first: Int, $after: String, $last: Int, $before: String) {
    changes(filter: $filter, first: $first, after: $after, last: $last, before: $before) {
      totalCount nodes { ${ALL} } pageInfo { hasNextPage hasPreviousPage startCursor endCursor }
    }
  }`;
  for (const [filter, holds] of filters) {
    const expected = all.filter(holds);
    for (const isBackward of [false, true]) {
      let [seen, cursor, hasMore] = [[], undefined, true];
      while (hasMore) {
        const paging = isBackward ? { last: 4, before: cursor } : { first: 4, after: cursor };
        const { nodes, totalCount, pageInfo } = (await data(document, { filter, ...paging }))
          .changes;
        const hasBehind = isBackward ? pageInfo.hasNextPage : pageInfo.hasPreviousPage;
        expect([totalCount, hasBehind]).toEqual([expected.length, seen.length > 0]);
        seen = isBackward ? [...nodes, ...seen] : [...seen, ...nodes];
        cursor = isBackward ? pageInfo.startCursor : pageInfo.endCursor;
        hasMore = isBackward ? pageInfo.hasPreviousPage : pageInfo.hasNextPage;
      }
      expect(seen, JSON.stringify(filter)).toEqual(expected);
    }
  }
  expect(await list(`after: "${all[2].cursor}", before: "${all[6].cursor}"`)).toEqual(
    all.slice(3, 6),
  );
  expect(await data('{ changes { counts(by: [TYPE, KIND]) { type kind count } } }')).toEqual({
    changes: {
      counts: [
        { type: 'DEVICE', kind: 'CHANGED', count: 15 },
        { type: 'DEVICE', kind: 'REMOVED', count: 1 },
        { type: 'NETWORK', kind: 'CHANGED', count: 1 },
      ],
    },
  });

  const exported = async (query, rest) => (await post('/export', { query, ...rest })).text();
  const lines = await exported(`{ changes(first: 4) { nodes { ${ALL} } } }`, { format: 'ndjson' });
  expect(
    lines
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toEqual(all);
  const values = '{ changes { nodes { seenAt type values { path before after } } } }';
  expect(await exported(values, { format: 'csv', rows: 'values' })).toMatch(
    /NETWORK,vlanId,\d+,4000/,
  );
  expect(await exported(values, { format: 'parquet', rows: 'values' })).toMatch(/^PAR1.*PAR1$/s);
  expect(
    await exported('{ changes { counts(by: KIND) { kind count } } }', { format: 'csv' }),
  ).toMatch(/CHANGED,16/);
});

test('reads the changes of a page of entities together', async () => {
  const { all, data } = await busy();
  const read = vi.spyOn(History.prototype, 'read');
  await data('{ history { since } }');
  const archive = await read.mock.results[0].value;
  read.mockRestore();
  const scans = vi.spyOn(archive, 'changes');
  const { devices } = await data(`{ devices { nodes { refId
    changes(last: 2) { totalCount nodes { ${ALL} } pageInfo { hasPreviousPage } }
  } } }`);
  expect(devices.nodes).toHaveLength(11);
  for (const { refId, changes } of devices.nodes) {
    const own = all.filter((each) => each.refId === refId);
    expect(changes).toEqual({
      totalCount: own.length,
      nodes: own.slice(-2),
      pageInfo: { hasPreviousPage: own.length > 2 },
    });
  }
  // One for the pages, and one for the totals.
  expect(scans).toHaveBeenCalledTimes(2);
});

test('ends at the time that is asked for', async () => {
  const { all, post } = await busy();
  const query = '{ changes { totalCount } }';
  const answer = await post('/graphql', { query, extensions: { at: all[4].seenAt } });
  expect((await answer.json()).data).toEqual({ changes: { totalCount: 5 } });
});

test('an answer that reads the log is not kept', async () => {
  const { data, change } = await withChanges();
  const document = '{ networks { totalCount } changes { totalCount } }';
  for (const _ of [1, 2, 3]) await data(document);
  await change(({ devices }) => devices.pop());
  expect((await data(document)).changes.totalCount).toBe(1);
});

test('a role learns nothing of a hidden type or its copies', async () => {
  const secret = (role) => `a-long-secret-for-the-role-${role}`;
  const roles = { a: { hide: ['DEVICE', 'USER'] }, b: { hide: ['SERVER'] } };
  const tokens = ['a', 'b'].map((role) => ({ name: role, role, secret: secret(role) }));
  const { change, list, as } = await withChanges({ config: { roles, tokens } });
  const [noDevices, noServers] = ['a', 'b'].map((role) => as(bearer(secret(role))));
  await change(({ devices, deployments }) => {
    Object.assign(devices[0], { hostname: 'MARK', inventoryDate: '2031-01-01T00:00:00.000+0000' });
    Object.assign(devices[1], { hostname: 'MARK', displayName: 'renamed' });
    deployments[0].deploymentDevice[0].ipAddress = 'MARK';
    deployments[1].deploymentDevice[0].ipAddress = 'MARK';
    deployments[1].deploymentDescription = 'edited';
  });
  const shown = 'type fields values { path before after }';
  const marks = (changes) => JSON.stringify(changes).match(/"after":"MARK"/g) ?? [];
  expect(marks(await list('', shown))).toHaveLength(4);
  const seen = await list('', shown, noDevices);
  expect([seen, marks(seen)]).toMatchObject([
    [{ type: 'DEPLOYMENT', fields: ['description'] }],
    [],
  ]);
  const ofDevices = await list('filter: { type: { eq: DEVICE } }', shown, noServers);
  expect([ofDevices, marks(ofDevices)]).toMatchObject([[{ fields: ['name'] }], []]);

  const { history, ...totals } = await noDevices.data(`{
    all: changes { totalCount counts(by: TYPE) { count } }
    members: changes(filter: { fields: { some: { eq: "members" } } }) { totalCount }
    history { lists { type } }
  }`);
  expect(totals).toEqual({
    all: { totalCount: 1, counts: [{ count: 1 }] },
    members: { totalCount: 0 },
  });
  expect(history.lists).not.toContainEqual({ type: 'DEVICE' });
  for (const filter of ['type: { eq: DEVICE }', 'write: { caller: { eq: "someone" } }']) {
    const { codes } = await noDevices.query(`{ changes(filter: { ${filter} }) { totalCount } }`);
    expect(codes).toEqual(['FORBIDDEN']);
  }
});

test('says why it cannot answer', async () => {
  const documents = [
    '{ changes { totalCount } }',
    '{ history { since } }',
    '{ devices(first: 1) { nodes { changes { totalCount } } } }',
  ];
  const without = await start(SMALL, RESTING);
  const { asm, as, query } = await withChanges();
  for (const document of documents) {
    expect((await without.query(document)).errors[0].message).toContain('GATEWAY_HISTORY_URL');
    expect((await as(basic(asm.accounts[0])).query(document)).codes).toEqual(['FORBIDDEN']);
  }
  for (const args of ['after: "nonsense"', 'before: ""', 'first: 1001', 'first: 1, last: 1'])
    expect((await query(`{ changes(${args}) { totalCount } }`)).codes).toEqual(['BAD_USER_INPUT']);
});

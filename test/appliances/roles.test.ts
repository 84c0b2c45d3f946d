// @module-tag heavy

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { entryOf, simulateSeveral, startSeveral } from '../support/appliances.js';
import { folderWith } from '../support/command.js';
import { gatewayTo, NO_TOKENS, writes } from '../support/gateway.js';
import { historyPath } from '../support/history.js';
import { bearer } from '../support/http.js';
import { AUDIENCE, mockIssuer } from '../support/issuer.js';
import { eventually } from '../support/mirror.js';
import { serveWithSockets, socketTo } from '../support/websocket.js';

const SECRET = 'the-secret-of-the-job';
const NTP = 'mutation { disableNtp { errors { code } } }';
const tokens = [{ name: 'ci', role: 'job', secret: SECRET }];
const THREE = { east: {}, west: {}, north: {} };

const sender =
  (client) =>
  async (query, search = '') =>
    (await client.post(`/graphql${search}`, { query })).json();
const codeOf = ({ errors }) => errors?.[0].extensions.code;

test.each([[['east']], [['east', 'north']]])(
  'a role for %j reaches no other',
  async (appliances) => {
    const roles = { job: { mutations: 'all', appliances } };
    const { asms, as, logs } = await startSeveral(THREE, { config: { roles, tokens } });
    const client = as(bearer(SECRET));
    const send = sender(client);
    const { data } = await send(
      '{ viewer { appliances } appliances { key } networks { nodes { appliance { key } } } }',
    );
    expect(data.viewer.appliances).toEqual(appliances);
    expect(data.appliances.map(({ key }) => key)).toEqual(appliances);
    expect(new Set(data.networks.nodes.map((row) => row.appliance.key))).toEqual(
      new Set(appliances),
    );
    const exported = await client.post('/export', {
      query: '{ networks { nodes { appliance { key } } } }',
    });
    expect(await exported.text()).toMatch(/^(?!.*west).*east/s);

    const real = asms.west.estate.networks[0].id;
    const messages = new Set();
    for (const [key, refId] of [
      ['west', real],
      ['west', 'none'],
      ['nowhere', real],
    ]) {
      const id = btoa(`${key}/Network:${refId}`);
      for (const answer of [
        await send(`{ node(id: "${id}") { id } }`),
        await send(`{ nodes(ids: ["${id}"]) { id } }`),
        await send(`{ network(id: "${id}") { id } }`),
        await send(`mutation { deleteNetwork(input: { id: "${id}" }) { deletedId } }`),
        await send('{ networks { totalCount } }', `?appliance=${key}`),
        await send(NTP, `?appliance=${key}`),
      ]) {
        expect(codeOf(answer), JSON.stringify(answer)).toBe('FORBIDDEN');
        messages.add(answer.errors[0].message.split('. ')[0].replace(/\.$/, ''));
      }
    }
    const audited = logs.filter(({ msg }) => msg === 'write').map(({ outcome }) => outcome);
    expect(audited).toEqual(Array(6).fill('FORBIDDEN'));
    expect(messages.size).toBe(1);
    expect(asms.west.calls).toEqual([]);
  },
);

test("roles add up on each appliance, and none lends its rights to another's", async () => {
  const issuer = await mockIssuer();
  const roles = {
    ops: { mutations: ['disableNtp'], appliances: ['east'] },
    wall: { hide: ['USER'], appliances: ['west'] },
  };
  const { asms, as } = await startSeveral(THREE, {
    oidcIssuer: issuer.url,
    oidcAudience: AUDIENCE,
    config: { roles, oidc: { roles: { Ops: 'ops', Wall: 'wall' } } },
  });
  const send = sender(as(await issuer.token({ roles: ['Ops', 'Wall'] })));
  expect(
    (await send('{ viewer { appliances mutations } }', '?appliance=west')).data.viewer,
  ).toEqual({
    appliances: ['east', 'west'],
    mutations: [],
  });
  expect((await send(NTP, '?appliance=west')).errors[0].message).toContain('`disableNtp` on west');
  expect(codeOf(await send('{ users { totalCount } }', '?appliance=west'))).toBe('FORBIDDEN');
  expect(codeOf(await send(NTP, '?appliance=east'))).toBeUndefined();
  expect([writes(asms.east).length, asms.west.calls.length]).toEqual([1, 0]);
});

test('a reload that takes an appliance away ends streams, and kept answers do not bring it back', async () => {
  const asms = await simulateSeveral(THREE);
  const appliances = Object.entries(asms).map(([key, asm]) => entryOf(key, asm));
  const configFor = (keys) =>
    JSON.stringify({ version: 1, appliances, tokens, roles: { job: { appliances: keys } } });
  const config = join(folderWith({ config: configFor(['east', 'west', 'north']) }), 'config');
  const { gateway, as } = await gatewayTo(
    { accounts: [{}] },
    { ...NO_TOKENS, asmPollIntervalMs: undefined, mirrorIntervalMs: 60_000, config },
  );
  const count = async () =>
    (await as(bearer(SECRET)).data('{ networks { totalCount } }')).networks.totalCount;
  const each = asms.east.estate.networks.length;
  const socket = socketTo(await serveWithSockets(gateway), bearer(SECRET));
  await socket.all('{ __typename }');
  for (const _ of [1, 2, 3]) expect(await count()).toBe(3 * each);
  writeFileSync(config, configFor(['east', 'west']));
  await gateway.reload();
  expect((await socket.closed).reason).toContain('allows less');
  expect(await count()).toBe(2 * each);
});

test('the feed, the log of changes, the past and search leave out what a role does not reach', async () => {
  const roles = { job: { appliances: ['east', 'north'] } };
  const { asms, as, data, mutate } = await startSeveral(THREE, {
    config: { roles, tokens },
    historyUrl: historyPath(),
    mirrorIntervalMs: 1000,
  });
  const client = as(bearer(SECRET));
  await data('{ networks { totalCount } }');
  const feed = await client.subscribe(
    'subscription { entitiesChanged(types: [NETWORK]) { appliance { key } } }',
  );
  expect((await feed.next()).data.entitiesChanged).toEqual([]);
  const LOG =
    '{ changes(filter: { type: { eq: NETWORK } }) { totalCount nodes { appliance { key } } } }';
  for (const [index, key] of ['west', 'east'].entries()) {
    const id = btoa(`${key}/Network:${asms[key].estate.networks[0].id}`);
    await mutate('updateNetwork', { id, name: `renamed-${key}` }, 'network { name }');
    await eventually(async () => expect((await data(LOG)).changes.totalCount).toBe(index + 1));
  }
  const east = [{ appliance: { key: 'east' } }];
  expect((await client.data(LOG)).changes).toEqual({ totalCount: 1, nodes: east });
  let event = await feed.next();
  while (event.data.entitiesChanged.length === 0) event = await feed.next();
  expect(event.data.entitiesChanged).toEqual(east);
  const send = sender(client);
  for (const answer of [
    await send('{ networks { nodes { name appliance { key } } } }', '?at=0s'),
    await send(
      '{ search(text: "renamed", types: [NETWORK]) { node { ... on Network { name } } } }',
    ),
  ]) {
    expect(JSON.stringify(answer)).toContain('renamed-east');
    expect(JSON.stringify(answer)).not.toContain('west');
  }
});

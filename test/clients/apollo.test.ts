import { createHash } from 'node:crypto';
import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { BatchHttpLink } from '@apollo/client/link/batch-http';
import { PersistedQueryLink } from '@apollo/client/link/persisted-queries';
import { expect, onTestFinished, test, vi } from 'vitest';
import { reads, start, WRITE_TOKEN } from '../support/gateway.js';
import { bearer } from '../support/http.js';
import { deployHost } from '../writes/host-template.js';
import { setUpAs } from './from-docs.js';

const COUNT = gql`query Count { devices { totalCount } }`;
const PROGRESS = gql`subscription ($id: ID!) { deploymentChanged(id: $id) { id status } }`;

/** A client over a link, with the requests that it makes. */
function over(Link, { url }, wrap = (link) => link) {
  const sent = [];
  const recording = (address, init) => {
    sent.push(`${init.method} ${decodeURIComponent(address)} ${init.body}`);
    return fetch(address, init);
  };
  const link = new Link({ uri: `${url}/graphql`, headers: bearer(WRITE_TOKEN), fetch: recording });
  return { sent, client: new ApolloClient({ link: wrap(link), cache: new InMemoryCache() }) };
}

async function expectToFollowADeployment(client, rig) {
  const id = await deployHost(rig);
  const statuses = [];
  await client.subscribe({ query: PROGRESS, variables: { id } }).forEach(({ data }) => {
    statuses.push(data.deploymentChanged.status);
    rig.asm.advanceJobs(10);
  });
  expect([statuses[0], statuses.at(-1)]).toEqual(['PENDING', 'COMPLETE']);
}

test('subscribes over a WebSocket', async () => {
  const rig = await setUpAs('Apollo Client');
  await expectToFollowADeployment(rig.client, rig);
});

test('subscribes by multipart', async () => {
  const rig = await start();
  await expectToFollowADeployment(over(HttpLink, rig).client, rig);
});

test('shows the first part of a query while a deferred one is still being read', async () => {
  const { client, asm } = await setUpAs('Apollo Client', { behaviour: { latencyMs: 50 } });
  const query = gql`{ devices(first: 1) { nodes { id ... @defer { defaultTemplate { name } } } } }`;
  const seen = [];
  const watching = client.watchQuery({ query }).subscribe(({ data, dataState }) => {
    if (data) seen.push([dataState, 'defaultTemplate' in data.devices.nodes[0]]);
  });
  onTestFinished(() => watching.unsubscribe());
  await vi.waitFor(
    () =>
      expect(seen).toEqual([
        ['streaming', false],
        ['complete', true],
      ]),
    10_000,
  );
  expect(reads(asm).at(-1)).toContain('/ServiceTemplate');
});

test('with the cache policies, queries of settings and members keep what others have read', async () => {
  const { client, asm } = await setUpAs('Apollo Client');
  const { id } = asm.estate.deployments.find(({ deploymentDevice }) => deploymentDevice.length > 1);
  const members = (field) =>
    gql`{ deployment(id: "${id}") { id members { deviceRefId componentId ${field} } } }`;
  const ntp = gql`{ settings { ntp { preferredServer } } }`;
  const queries = [
    ntp,
    gql`{ settings { ntp { secondaryServer } timeZone { name } } }`,
    members('health'),
    members('status'),
  ];
  const answers = [];
  for (const query of queries) answers.push((await client.query({ query })).data);
  expect(queries.map((query) => client.readQuery({ query }))).toEqual(answers);
  await client.mutate({
    mutation: gql`mutation { updateNtp(input: { preferredServer: "192.0.2.9" }) { settings { ntp { preferredServer } } } }`,
  });
  expect(client.readQuery({ query: ntp }).settings.ntp.preferredServer).toBe('192.0.2.9');
});

test.each([false, true])(
  'sends a persisted query once, and then its hash (GET: %s)',
  async (useGETForHashedQueries) => {
    const sha256 = (text) => createHash('sha256').update(text).digest('hex');
    const { client, sent } = over(HttpLink, await start(), (link) =>
      new PersistedQueryLink({ sha256, useGETForHashedQueries }).concat(link),
    );
    for (let round = 0; round < 2; round += 1)
      expect(
        (await client.query({ query: COUNT, fetchPolicy: 'no-cache' })).data.devices.totalCount,
      ).toBe(120);
    expect(sent.map((request) => request.includes('totalCount'))).toEqual([false, true, false]);
    expect(sent[2].startsWith('GET')).toBe(useGETForHashedQueries);
  },
);

test('batches queries, whose lookups become one call', async () => {
  const rig = await start();
  const { client, sent } = over(BatchHttpLink, rig);
  const query = gql`query ($id: ID) { device(id: $id) { refId } }`;
  const ids = rig.asm.estate.devices.slice(0, 5).map(({ refId }) => refId);
  const answers = await Promise.all(ids.map((id) => client.query({ query, variables: { id } })));
  expect(answers.map(({ data }) => data.device.refId)).toEqual(ids);
  expect([sent.length, reads(rig.asm).length]).toEqual([1, 1]);
});

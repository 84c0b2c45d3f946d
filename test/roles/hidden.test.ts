import { expect, test } from 'vitest';
import { READ_TOKEN, reads } from '../support/gateway.js';
import { bearer } from '../support/http.js';
import { BUSY, RESTING } from '../support/mirror.js';
import { markOf, secretOf, startPlanted } from './planted.js';

const globalId = (type, refId) => Buffer.from(`${type}:${refId}`).toString('base64');
const pathsOf = ({ errors }) => errors.map(({ path }) => path.join('.'));

test('a hidden field fails alone, names its cause, and costs no call', async () => {
  const { asm, hiding } = await startPlanted();
  const answer = await hiding('Credential').query(
    '{ devices(first: 1) { nodes { refId credentialRefId credential { label } } } }',
  );
  expect(answer.data.devices.nodes).toEqual([
    { refId: expect.any(String), credentialRefId: expect.any(String), credential: null },
  ]);
  expect(answer.errors).toMatchObject([
    {
      message: 'Your role hides Credential, which `Device.credential` could show.',
      extensions: { code: 'FORBIDDEN' },
    },
  ]);
  expect(reads(asm).join()).not.toContain('/Credential');
});

test('an id gives the same answer whether or not a hidden row has it', async () => {
  const { asm, all, hiding } = await startPlanted();
  const [{ id }] = asm.estate.networks;
  const document = 'query ($id: ID!) { node(id: $id) { id } network(id: $id) { id } }';
  expect((await all.data(document, { id })).node.id).toBe(globalId('Network', id));
  asm.calls.length = 0;
  const ask = async (given) => {
    const { data, errors, codes } = await hiding('Network').query(document, { id: given });
    expect([data, codes, errors.length]).toEqual([{ node: null, network: null }, ['FORBIDDEN'], 2]);
    return errors;
  };
  expect(await ask(id)).toEqual(await ask('none'));
  expect(await ask(globalId('Network', id))).toEqual(await ask(globalId('Network', 'none')));
  expect(reads(asm).join()).not.toContain('/Network');

  const { refId } = asm.estate.devices[0];
  const ids = [refId, globalId('Network', id), globalId('Device', 'none')];
  const answer = await hiding('Network').query(`{ nodes(ids: ${JSON.stringify(ids)}) { refId } }`);
  expect([answer.data.nodes, pathsOf(answer)]).toEqual([[{ refId }, null, null], ['nodes.1']]);
});

test('filters are checked through visible links, on inner lists and in variables', async () => {
  const { hiding } = await startPlanted();
  const answer = await hiding('User').query(
    `query ($filter: ChassisFilter, $by: [DeviceCountField!]!) {
      chassisList(filter: $filter) { totalCount }
      devices(first: 1) {
        counts(by: $by) { count }
        nodes { groups(filter: { users: { some: {} } }) { name } }
      }
    }`,
    {
      by: ['HEALTH'],
      filter: { devices: { some: { deployments: { every: { assignedUsers: { none: {} } } } } } },
    },
  );
  expect(answer.codes).toEqual(['FORBIDDEN']);
  expect(pathsOf(answer).sort()).toEqual(['chassisList', 'devices.nodes.0.groups']);
});

test('search refuses a hidden type by name, and still finds the rest of a row', async () => {
  const { all, hiding } = await startPlanted();
  const search = (text, types) => `{ search(text: "${text}", types: [${types}]) { path } }`;
  const named = await hiding('User').query(search('a', 'DEVICE, USER'));
  expect([named.codes, named.calls]).toEqual([['FORBIDDEN'], 0]);
  const inSlots = search(markOf('Server'), 'CHASSIS');
  expect((await all.data(inSlots)).search).toEqual([{ path: 'slots.model' }]);
  expect((await hiding('Server').data(inSlots)).search).toEqual([]);
  expect(await hiding('Server').data(search(markOf('Chassis'), 'CHASSIS'))).toEqual({
    search: [{ path: 'assetTag' }],
  });
});

test('fields that take arguments obey too', async () => {
  const { all, hiding } = await startPlanted();
  const document = `{ templates(first: 1) { nodes {
    matchingServers { numberSelectedServers }
  } } }`;
  await all.data(document);
  expect((await hiding('Server').query(document)).codes).toEqual(['FORBIDDEN']);
});

test('a write to a hidden type is done, and its payload is withheld', async () => {
  const { asm, hiding } = await startPlanted();
  const [network] = asm.estate.networks;
  const answer = await hiding('Network').query(
    `mutation { updateNetwork(input: { id: "${network.id}", description: "new" }) {
      network { name } errors { code }
    } }`,
  );
  expect(answer.data.updateNetwork).toEqual({ network: null, errors: [] });
  expect(answer.codes).toEqual(['FORBIDDEN']);
  expect(asm.estate.networks.find(({ id }) => id === network.id).description).toBe('new');
});

test('a deferred part obeys', async () => {
  const { hiding } = await startPlanted();
  const response = await hiding('Server').post(
    '/graphql',
    { query: '{ devices { nodes { refId ... @defer { hostName server { assetTag } } } } }' },
    { headers: { accept: 'multipart/mixed' } },
  );
  const text = await response.text();
  expect(text).toMatch(/"incremental".*FORBIDDEN/);
  expect(text).not.toContain(markOf('Server'));
});

test('an export is refused even if no row would reach the hidden field', {
  tags: 'heavy',
}, async () => {
  const { hiding } = await startPlanted();
  const statusOf = async (selection) => {
    const query = `{ devices(filter: { name: { eq: "none" } }) { nodes { refId ${selection} } } }`;
    return (await hiding('User').post('/export', { query })).status;
  };
  expect(await statusOf('groups { users { email } }')).toBe(403);
  expect(await statusOf('groups { ... @defer { users { email } } }')).toBe(403);
  expect(await statusOf('groups(filter: { users: { some: {} } }) { name }')).toBe(403);
  expect(await statusOf('groups { name users @skip(if: true) { email } }')).toBe(200);
});

test('a kept answer, a compiled query and an ETag are no way round a role', async () => {
  const { all, hiding } = await startPlanted('asm', { ...RESTING, compile: 'always' });
  const document = '{ users { counts(by: [EMAIL]) { email } } }';
  await all.data(document);
  const get = (headers) =>
    fetch(`${all.url}/graphql?${new URLSearchParams({ query: document })}`, { headers });
  const kept = await get(bearer(READ_TOKEN));
  expect(await kept.text()).toContain(markOf('User'));
  const known = { 'if-none-match': kept.headers.get('etag') };
  expect((await get({ ...bearer(READ_TOKEN), ...known })).status).toBe(304);
  const refused = await get({ ...bearer(secretOf('User')), ...known });
  expect(await refused.json()).toMatchObject({ data: { users: null } });
  expect(await hiding('Network').data(document)).toEqual(await all.data(document));
});

test.each([
  ['Device', 'deviceHealthChanged { refId }'],
  ['Server', 'deviceHealthChanged { device { hostName } }'],
  ['Deployment', 'deploymentChanged(id: "none") { name }'],
  ['User', 'deploymentChanged(id: "none") { assignedUsers { email } }'],
  ['Discovery', 'discoveryChanged(id: "none") { status }'],
  ['User', 'entitiesChanged(types: [DEVICE, USER]) { refId }'],
  ['Server', 'entitiesChanged(types: [CHASSIS]) { node { ... on Chassis { slots { name } } } }'],
])('with %s hidden, %s is refused at the start', async (type, field) => {
  const { asm, hiding } = await startPlanted('asm', RESTING);
  const events = await (await hiding(type).subscribe(`subscription { ${field} }`)).rest();
  expect(events).toMatchObject([{ errors: [{ extensions: { code: 'FORBIDDEN' } }] }]);
  expect(reads(asm)).toEqual([]);
});

test('the feed leaves out hidden fields, and changes to nothing else', async () => {
  const { asm, all, hiding } = await startPlanted('asm', BUSY);
  const document = `subscription {
    entitiesChanged(types: [DEVICE]) { fields node { ... on Server { assetTag } } }
  }`;
  const [full, limited] = [
    await all.subscribe(document),
    await hiding('Server').subscribe(document),
  ];
  const fieldsOf = async (stream) =>
    (await stream.next()).data.entitiesChanged.map(({ fields }) => fields);
  const change = (properties) => {
    asm.estate.devices[0] = { ...asm.estate.devices[0], ...properties };
  };
  expect([await fieldsOf(full), await fieldsOf(limited)]).toEqual([[], []]);
  change({ hostname: 'one' });
  expect(await fieldsOf(full)).toEqual([['hostName']]);
  change({ hostname: 'two', displayName: 'two' });
  expect(await fieldsOf(full)).toEqual([['name', 'hostName']]);
  expect(await fieldsOf(limited)).toEqual([['name']]);
});

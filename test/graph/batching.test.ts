import { describe, expect, test } from 'vitest';
import { DeploymentsToChassisDocument } from '../generated/operations.js';
import { FORMATS, PRODUCTS, reads, refIds, start } from '../support/gateway.js';
import { json, stubbed } from '../support/stub.js';

const LARGE = {
  size: { devices: 5000, chassis: 300, deployments: 200 },
  behaviour: { staticEstate: true },
};

describe.each(FORMATS)('on 5,000 devices, in %s', (asmFormat) => {
  test('50 deployments, their templates, 500 devices and their chassis take at most 12 calls', {
    tags: 'heavy',
  }, async () => {
    const { asm, data } = await start(LARGE, { asmFormat });
    const { deployments } = await data(DeploymentsToChassisDocument);
    const devices = deployments.nodes.flatMap((deployment) => deployment.devices);
    expect(new Set(refIds(devices)).size).toBe(500);
    expect(devices.filter((device) => device.chassis).length).toBeGreaterThan(100);
    expect(asm.callCount).toBeLessThanOrEqual(12);
  });

  test('1,000 devices with their chassis and deployments take at most 15 calls', {
    tags: 'heavy',
  }, async () => {
    const { asm, data } = await start(LARGE, { asmFormat });
    const { devices } = await data(
      '{ devices(first: 1000) { nodes { chassis { name } deployments { name } } } }',
    );
    expect(devices.nodes).toHaveLength(1000);
    expect(devices.nodes.some((device) => device.deployments.length > 0)).toBe(true);
    expect(asm.callCount).toBeLessThanOrEqual(15);
  });
});

test.each([
  'devices(first: 300) { nodes { server { model } groups { name } credential { label } discoveries { status } complianceReport { compliance } } }',
  'chassisList { nodes { devices { name } servers { model } device { name } ioms { device { name } } } }',
  'servers(first: 300) { nodes { device { name } chassis { name } } }',
  'networks { nodes { templates { totalCount } deployments { totalCount } } }',
  'credentials { nodes { devices { totalCount } chassisList { totalCount } } }',
  'templates { nodes { deployments { totalCount } components { resources { name } } } }',
  'users { nodes { deviceGroups { name } templates { totalCount } deployments { totalCount } } }',
  'deviceGroups { nodes { devices { totalCount } users { username } } }',
])('takes no call for each row in %s', async (field) => {
  const { asm, data } = await start({
    size: { devices: 600, chassis: 30, deployments: 30, templates: 20 },
  });
  await data(`{ ${field} }`);
  expect(reads(asm).length).toBeLessThanOrEqual(15);
});

test('asks for one device by id, and finds its deployments as it would for many', async () => {
  const { asm, data } = await start();
  const { refId } = asm.estate.devices[0];
  await data(`{ device(id: "${refId}") { deployments { name } } }`);
  expect(reads(asm)).toEqual([`/ManagedDevice/${refId}`, expect.stringMatching(/^\/Deployment\?/)]);
});

test('asks for whole templates only when the selection reaches parameters', async () => {
  const { asm, data } = await start();
  await data('{ templates { nodes { components { name } } } }');
  await data(
    '{ templates { nodes { ...Parts } } } fragment Parts on Template { components { resources { name } } }',
  );
  expect(asm.calls.slice(1).map(({ query }) => query.get('full'))).toEqual([null, 'true']);
});

const NESTED =
  '{ deployments { nodes { devices { refId chassis { refId } server { refId } } components { resources { parameters { value } } } } } }';

test.each(
  [
    { ignoreFilter: true },
    { firstValueOnly: true },
    { refusedColumns: ['refId', 'serviceTag'] },
    { ignoreFull: true },
    { maxUrlLength: 300 },
    { maxLimit: 10 },
  ].flatMap((behaviour) => PRODUCTS.map((product) => [product, behaviour])),
)('gives the same links when %s has %j', { tags: 'heavy' }, async (product, behaviour) => {
  const [usual, odd] = [await start({ product }), await start({ product, behaviour })];
  const slots = product === 'asm' ? ['{ chassisList { nodes { servers { refId } } } }'] : [];
  for (const document of [NESTED, ...slots])
    expect(await odd.data(document)).toEqual(await usual.data(document));
});

test('confirms by a single GET that an id missing from a batch is absent', async () => {
  const { asm, data } = await start();
  const { refId } = asm.estate.devices[0];
  expect(
    await data(`{ a: device(id: "${refId}") { refId } b: device(id: "gone") { refId } }`),
  ).toEqual({ a: { refId }, b: null });
  expect(reads(asm)).toEqual([
    `/ManagedDevice?filter=eq,refId,${refId},gone&offset=0&limit=2`,
    '/ManagedDevice/gone',
  ]);
});

test('fails only the field of an id that fails', async () => {
  const ids = Array.from({ length: 12 }, (_, index) => `d${index}`);
  const { query } = await stubbed({
    ...Object.fromEntries(ids.map((refId) => [`/ManagedDevice/${refId}`, json({ refId })])),
    '/ManagedDevice': { status: 500 },
    '/ManagedDevice/d5': { status: 500 },
  });
  const { data, errors } = await query(
    `{ ${ids.map((id) => `${id}: device(id: "${id}") { refId }`).join(' ')} }`,
  );
  expect(errors).toMatchObject([{ path: ['d5'], extensions: { code: 'ASM_ERROR' } }]);
  expect(Object.values(data)).toEqual(ids.map((refId) => (refId === 'd5' ? null : { refId })));
});

test("never takes a deployment's filled-in copy for its template", async () => {
  const { asm, data } = await start();
  const [deployment] = asm.estate.deployments;
  deployment.serviceTemplate.templateName = 'the copy';
  const query = `{ deployment(id: "${deployment.id}") { templateName template { name } } }`;
  const source = asm.estate.templates.find(({ id }) => id === deployment.serviceTemplate.id);
  expect((await data(query)).deployment).toEqual({
    templateName: 'the copy',
    template: { name: source.templateName },
  });
  asm.estate.templates = [];
  expect((await data(query)).deployment.template).toBeNull();
});

test('finds the devices of a deployment whose list entry has no components', async () => {
  const whole = { id: 'd', serviceTemplate: { components: [{ asmGUID: 's' }] } };
  const { data } = await stubbed({
    '/Deployment': json([{ id: 'd' }]),
    '/Deployment/d': json(whole),
    '/ManagedDevice/s': json({ refId: 's' }),
  });
  expect(
    (await data('{ deployments { nodes { devices { refId deployments { refId } } } } }'))
      .deployments.nodes,
  ).toEqual([{ devices: [{ refId: 's', deployments: [{ refId: 'd' }] }] }]);
});

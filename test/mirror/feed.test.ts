import { expect, test } from 'vitest';
import { startGated } from '../support/gate.js';
import { reads, start } from '../support/gateway.js';
import { basic } from '../support/http.js';
import { BUSY, eventually, RESTING } from '../support/mirror.js';
import { json, stubbed } from '../support/stub.js';

const SMALL = { size: { devices: 12 } };
const feedOf = (types, selection = 'kind type refId fields') =>
  `subscription { changes: entitiesChanged(types: [${types}]) { ${selection} } }`;

async function following(document, settings = {}) {
  const gateway = await startGated(SMALL, { ...BUSY, ...settings });
  const stream = await gateway.subscribe(document);
  expect((await stream.next()).data).toEqual({ changes: [] });
  return { ...gateway, stream, next: async () => (await stream.next()).data.changes };
}

test('reports what is added, changed and removed, in the types asked for', {
  tags: 'heavy',
}, async () => {
  const { asm, next, data } = await following(
    feedOf('DEVICE', 'kind type refId nodeId fields node { ... on Device { name } }'),
  );
  const [changed, removed, unseen] = asm.estate.devices;
  const { id } = (await data(`{ device(id: "${removed.refId}") { id } }`)).device;
  asm.estate.networks.pop();
  Object.assign(changed, { displayName: 'renamed', health: 'SOMETHING' });
  Object.assign(unseen, { facts: 'other', unknownProperty: 1 });
  asm.estate.devices.splice(1, 1);
  asm.estate.devices.push({ refId: 'new', displayName: 'newcomer' });
  expect(await next()).toMatchObject([
    {
      kind: 'CHANGED',
      type: 'DEVICE',
      refId: changed.refId,
      fields: ['name', 'health', 'rawHealth'],
      node: { name: 'renamed' },
    },
    { kind: 'ADDED', refId: 'new', fields: [], node: { name: 'newcomer' } },
    { kind: 'REMOVED', nodeId: id, node: null },
  ]);
});

test('names the parts of a deployment that a list leaves out', { tags: 'heavy' }, async () => {
  const { asm, next } = await following(feedOf('DEPLOYMENT, NETWORK'));
  const [deployment] = asm.estate.deployments;
  deployment.serviceTemplate.components[0].resources[0].parameters[0].value = 'other';
  expect(await next()).toEqual([
    { kind: 'CHANGED', type: 'DEPLOYMENT', refId: deployment.id, fields: ['components'] },
  ]);
});

test('a failed refresh removes nothing, and what changed meanwhile still comes', {
  tags: 'heavy',
}, async () => {
  const { asm, next, logs } = await following(feedOf('NETWORK'), { asmRetries: 0 });
  asm.injectFault({ kind: 'status', status: 404, body: 'html' });
  await eventually(() => expect(logs.some(({ msg }) => msg === 'mirror not refreshed')).toBe(true));
  asm.estate.networks[0].vlanId = 4000;
  asm.clearFaults();
  expect(await next()).toMatchObject([{ kind: 'CHANGED', fields: ['vlanId'] }]);
});

test('it ends with an error when its list grows too old', { tags: 'heavy' }, async () => {
  const { asm, stream } = await following(feedOf('NETWORK'), {
    asmRetries: 0,
    mirrorMaxAgeMs: 1000,
  });
  asm.injectFault({ kind: 'status', status: 503 });
  expect(await stream.rest()).toMatchObject([
    { errors: [{ extensions: { code: 'ASM_UNAVAILABLE' } }] },
  ]);
});

test('so it does when a refresh never ends', { tags: 'heavy' }, async () => {
  const { hold, stream } = await following(feedOf('NETWORK'), { mirrorMaxAgeMs: 1000 });
  hold(/Network/);
  expect(await stream.rest()).toMatchObject([
    { errors: [{ extensions: { limit: { name: 'GATEWAY_MIRROR_MAX_AGE_MS' } } }] },
  ]);
});

test('a slow subscriber gets every refresh in order, with the entity as it then was', {
  tags: 'heavy',
}, async () => {
  const slow = 'node { ... on Device { name defaultTemplate { name } } }';
  const { asm, next, data, hold } = await following(feedOf('DEVICE', slow));
  const gate = hold(/ServiceTemplate\/device/);
  const [device] = asm.estate.devices;
  const names = ['a', 'b', 'c', 'd'];
  for (const name of names) {
    device.displayName = name;
    await eventually(async () =>
      expect((await data(`{ device(id: "${device.refId}") { name } }`)).device.name).toBe(name),
    );
  }
  gate.open();
  for (const name of names) expect(await next()).toMatchObject([{ node: { name } }]);
});

test('parts that change places are no change, and one that changes is', {
  tags: 'heavy',
}, async () => {
  const { asm, next } = await following(feedOf('SERVER, DEPLOYMENT, DEVICE_GROUP'));
  const reverseLists = (value) => {
    if (Array.isArray(value) && typeof value[0] === 'object') value.reverse();
    if (typeof value === 'object' && value) Object.values(value).forEach(reverseLists);
  };
  const { servers, deployments, deviceGroups } = asm.estate;
  for (const row of [...servers, ...deployments, ...deviceGroups]) reverseLists(row);
  asm.resetCalls();
  await eventually(() =>
    expect(reads(asm).filter((call) => call.startsWith('/Deployment?')).length).toBeGreaterThan(2),
  );
  servers[0].networkInterfaceList[1].productName = 'other';
  expect(await next()).toEqual([
    { kind: 'CHANGED', type: 'SERVER', refId: servers[0].refId, fields: ['nics'] },
  ]);
});

test.each(['DEVICE', 'SERVER', 'NETWORK'])(
  'a %s that one scan misses is not removed',
  { tags: 'heavy' },
  async (type) => {
    const { asm, next, edit } = await following(feedOf(type, 'kind'));
    const [path, rows] = {
      DEVICE: ['ManagedDevice', asm.estate.devices],
      SERVER: ['Server', asm.estate.servers],
      NETWORK: ['Network', asm.estate.networks],
    }[type];
    let scans = 0;
    let hidden = null;
    edit(new RegExp(`/${path}\\?offset=0&`), (body) => {
      scans += 1;
      // It is away for just one scan.
      if (scans === 1) hidden = rows.pop();
      if (scans === 2) rows.unshift(hidden);
      if (scans === 6) rows.push({ refId: 'new', id: 'new' });
      return body;
    });
    expect(await next()).toEqual([{ kind: 'ADDED' }]);
  },
);

test('a row that ASM gives by id but no longer lists is removed', async () => {
  const rows = [{ id: 'a' }, { id: 'b' }];
  const routes = { '/Network': () => json(rows), '/Network/b': json({ id: 'b' }) };
  const stream = await (await stubbed(routes, BUSY)).subscribe(feedOf('NETWORK', 'kind refId'));
  await stream.next();
  rows.pop();
  expect((await stream.next()).data.changes).toEqual([{ kind: 'REMOVED', refId: 'b' }]);
});

test('a write is told without waiting for a refresh', async () => {
  const { asm, next, mutate } = await following(feedOf('NETWORK', 'refId fields'), RESTING);
  const [{ id }] = asm.estate.networks;
  await mutate('updateNetwork', { id, name: 'renamed' });
  expect(await next()).toEqual([{ refId: id, fields: expect.arrayContaining(['name']) }]);
});

test.each([
  ['the mirror is off', {}, 'DEVICE', 'GATEWAY_MIRROR_INTERVAL_MS'],
  ['no type is named', BUSY, '', 'at least one'],
  ['a type has no list', BUSY, 'FIRMWARE_BUNDLE', 'no list'],
  ['a list does not fit', { ...BUSY, mirrorMaxBytes: 100 }, 'DEVICE', 'GATEWAY_MIRROR_MAX_BYTES'],
])('it is refused when %s', async (_, settings, types, reason) => {
  const { subscribe } = await start(SMALL, settings);
  expect((await (await subscribe(feedOf(types))).next()).errors[0].message).toContain(reason);
});

test('it is refused to a caller who acts as an ASM user', async () => {
  const { asm, as } = await start(SMALL, BUSY);
  const stream = await as(basic(asm.accounts[0])).subscribe(feedOf('DEVICE'));
  expect((await stream.next()).errors[0].extensions.code).toBe('FORBIDDEN');
});

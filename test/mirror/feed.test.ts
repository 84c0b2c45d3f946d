import { expect, test } from 'vitest';
import { MAX_WAITING_REFRESHES } from '../../src/store/feed.js';
import { reads, start } from '../support/gateway.js';
import { basic } from '../support/http.js';
import { BUSY, eventually } from '../support/mirror.js';

const SMALL = { size: { devices: 12 } };
const feedOf = (types, selection = 'kind type refId fields') =>
  `subscription { changes: entitiesChanged(types: [${types}]) { ${selection} } }`;

async function following(document, settings = {}) {
  const gateway = await start(SMALL, { ...BUSY, ...settings });
  const stream = await gateway.subscribe(document);
  expect((await stream.next()).data).toEqual({ changes: [] });
  return { ...gateway, stream, next: async () => (await stream.next()).data.changes };
}

test('reports what is added, changed and removed, in the types asked for', async () => {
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

test('names the parts of a deployment that a list leaves out', async () => {
  const { asm, next } = await following(feedOf('DEPLOYMENT, NETWORK'));
  const [deployment] = asm.estate.deployments;
  deployment.serviceTemplate.components[0].resources[0].parameters[0].value = 'other';
  expect(await next()).toEqual([
    { kind: 'CHANGED', type: 'DEPLOYMENT', refId: deployment.id, fields: ['components'] },
  ]);
});

test('a failed refresh removes nothing, and what changed meanwhile still comes', async () => {
  const { asm, next, logs } = await following(feedOf('NETWORK'), { asmRetries: 0 });
  asm.injectFault({ kind: 'status', status: 404, body: 'html' });
  await eventually(() => expect(logs.some(({ msg }) => msg === 'mirror not refreshed')).toBe(true));
  asm.estate.networks[0].vlanId = 4000;
  asm.clearFaults();
  expect(await next()).toMatchObject([{ kind: 'CHANGED', fields: ['vlanId'] }]);
});

test('it ends with an error when its list grows too old', async () => {
  const { asm, stream } = await following(feedOf('NETWORK'), {
    asmRetries: 0,
    mirrorMaxAgeMs: 100,
  });
  asm.injectFault({ kind: 'status', status: 503 });
  expect(await stream.rest()).toMatchObject([
    { errors: [{ extensions: { code: 'ASM_UNAVAILABLE' } }] },
  ]);
});

test('a subscriber that falls behind gets an error, and no gap', async () => {
  const slow = 'refId node { ... on Device { defaultTemplate { name } } }';
  const { asm, stream, data } = await following(feedOf('DEVICE', slow), {
    deadlineMs: 60_000,
    asmTimeoutMs: 60_000,
    asmRetries: 0,
  });
  asm.injectFault({ kind: 'hang', path: '/ServiceTemplate/device', times: 1 });
  const [device] = asm.estate.devices;
  for (let step = 0; step <= MAX_WAITING_REFRESHES + 2; step += 1) {
    device.displayName = `step ${step}`;
    await eventually(async () =>
      expect((await data(`{ device(id: "${device.refId}") { name } }`)).device.name).toBe(
        `step ${step}`,
      ),
    );
  }
  expect(reads(asm).filter((path) => path.startsWith('/ServiceTemplate'))).toHaveLength(1);
  await asm.close();
  const events = await stream.rest();
  expect(events).toHaveLength(2);
  expect(events[1].errors).toMatchObject([
    { message: expect.stringContaining('behind'), extensions: { code: 'LIMIT_EXCEEDED' } },
  ]);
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

import { expect, onTestFinished, test, vi } from 'vitest';
import { logins, reads, start } from '../support/gateway.js';

import { bearer } from '../support/http.js';

const deviceQuery = 'query ($id: ID) { device(id: $id) { refId } }';
const fiftyDevices = ({ asm, data }) =>
  Promise.all(asm.estate.devices.slice(0, 50).map(({ refId }) => data(deviceQuery, { id: refId })));

test('logs in once for many requests, and counts every call in the answer', async () => {
  const { asm, query } = await start();
  const first = await query('{ devices(first: 1) { nodes { name } } }');
  const second = await query('{ devices(first: 1) { nodes { name } } }');
  expect([first.calls, second.calls, asm.callCount]).toEqual([2, 1, 3]);
});

test('shares one new login among fifty requests whose key was forgotten', {
  tags: 'heavy',
}, async () => {
  const rig = await start({ behaviour: { latencyMs: 5 } });
  await fiftyDevices(rig);
  rig.asm.forgetKeys();
  rig.asm.resetCalls();
  await fiftyDevices(rig);
  expect(logins(rig.asm)).toHaveLength(1);
});

test('shares one new login among fifty requests whose key expired', { tags: 'heavy' }, async () => {
  const rig = await start({ behaviour: { latencyMs: 5, keyLifetimeMs: 60_000 } });
  await fiftyDevices(rig);
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 61_000 });
  onTestFinished(() => void vi.useRealTimers());
  rig.asm.resetCalls();
  await fiftyDevices(rig);
  expect(logins(rig.asm)).toHaveLength(1);
});

test.each(['empty', 'html', 'xml', 'json'])(
  'retries once after a 401 with an %s body, and gives up at the second',
  async (body) => {
    const { asm, query, data } = await start();
    asm.injectFault({ kind: 'status', status: 401, body, times: 1 });
    await data('{ settings { ntp { preferredServer } } }');
    asm.injectFault({ kind: 'status', status: 401, body });
    asm.resetCalls();
    expect((await query('{ settings { ntp { preferredServer } } }')).codes).toEqual([
      'ASM_AUTH_FAILED',
    ]);
    expect([reads(asm).length, logins(asm).length]).toEqual([2, 1]);
  },
);

test('caps the calls in flight across requests', { tags: 'heavy' }, async () => {
  const rig = await start({ behaviour: { latencyMs: 10 } }, { asmMaxConcurrency: 3 });
  await fiftyDevices(rig);
  expect(rig.asm.peakInFlight).toBe(3);
});

test('lets identical requests share their calls', { tags: 'heavy' }, async () => {
  const { asm, data, url } = await start();
  await data('{ settings { ntp { preferredServer } } }');
  asm.resetCalls();
  asm.behaviour.latencyMs = 1500;
  await Promise.all(
    Array.from({ length: 100 }, () => data('{ devices(first: 5) { nodes { name } } }')),
  );
  expect(asm.callCount).toBeLessThanOrEqual(2);
  await vi.waitFor(async () =>
    expect(await (await fetch(`${url}/metrics`)).text()).toContain('asm_calls_in_flight 0'),
  );
});

test('keeps nothing between requests', async () => {
  const { asm, data } = await start();
  const [device] = asm.estate.devices;
  const name = async () => (await data(`{ device(id: "${device.refId}") { name } }`)).device.name;
  await name();
  device.displayName = 'renamed';
  expect(await name()).toBe('renamed');
});

const ODD_IDS = [
  '..',
  '.',
  'a/b',
  'count',
  'COUNT',
  'withcompliance',
  'a?b=c',
  'a#b',
  '%2e%2e',
  'a;b',
  '../Network',
  'a b',
  'é',
  'a,b',
];

test.each([...ODD_IDS, ''])(
  'finds nothing under the id %j, and asks no other resource',
  async (id) => {
    const { asm, data } = await start();
    expect(await data(deviceQuery, { id })).toEqual({ device: null });
    const allowed = ['/ManagedDevice', `/ManagedDevice/${encodeURIComponent(id)}`];
    for (const call of reads(asm)) expect(allowed).toContain(call.split('?')[0]);
    expect(reads(asm).join()).not.toMatch(/\/(count|withcompliance|\.\.?)($|,)|%2F/i);
  },
);

test('finds devices whose real ids are odd, alone and together', async () => {
  const { data } = await start({ estate: { devices: ODD_IDS.map((refId) => ({ refId })) } });
  for (const id of ODD_IDS)
    expect(await data(deviceQuery, { id })).toEqual({ device: { refId: id } });
  const { nodes } = await data('query ($ids: [ID!]!) { nodes(ids: $ids) { refId } }', {
    ids: ODD_IDS,
  });
  expect(nodes.map((node) => node.refId)).toEqual(ODD_IDS);
});

test('lets the linked calls of identical requests be shared across tokens', {
  tags: 'heavy',
}, async () => {
  const readTokens = Array.from({ length: 20 }, (_, index) => `one-of-many-read-tokens-${index}`);
  const { asm, as, data } = await start({}, { readTokens });
  const nested = '{ deployments(first: 5) { nodes { devices { name } } } }';
  await data(nested);
  const alone = reads(asm).length;
  asm.resetCalls();
  asm.behaviour.latencyMs = 1000;
  await Promise.all(readTokens.map((token) => as(bearer(token)).data(nested)));
  expect(asm.callCount).toBeLessThanOrEqual(2 * alone);
});
